import pytest

from irp.formats import load_instance, load_run
from tests.browser.support import button, chart, click_at, metric
from tests.formats.support import LIST

expect = pytest.importorskip("playwright.sync_api").expect

HOSTILE = "<img src=x onerror=alert(1)> [a](b)"
TABLE = f"""Tournée du lundi
Name;X;Y;Initial stock;Max;Demand;Holding;Production
Dépôt;0;0;300;;;0,03;60
Café de l'Été;30,5;0;20;40;20;0,02;
Crêperie;30;40;10;30;10;0,05;
{HOSTILE};-20;25;30;60;30;0,01;
"""
START, MAXIMUM = 4, 5  # columns of the editor


def fill(page, label, value):
    field = page.get_by_role("spinbutton", name=label, exact=True).filter(visible=True)
    field.fill(str(value))
    field.press("Enter")


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    expect(page.get_by_role("tab", name=name)).to_have_attribute("aria-selected", "true")


def upload_table(page):
    page.goto("/instances?view=Upload")
    file = {"name": "tournée.csv", "mimeType": "text/csv", "buffer": TABLE.encode("cp1252")}
    page.locator('input[type="file"]').set_input_files(file)
    fill(page, "Periods", 3)
    expect(page.get_by_text("fill in the capacity")).to_be_visible()
    fill(page, "Vehicle capacity", 120)
    chart(page, "upload_map")
    open_tab(page, "Edit")
    chart(page, "editor_map")


def type_in_cell(page, row, column, text):
    """The table is a canvas, so the cell is reached with the keyboard."""
    table = page.locator('[class*="st-key-editor_customers"] [data-testid="stDataFrame"]')
    table.click(position={"x": 110, "y": 33 * row + 16})
    for key in (*["ArrowRight"] * column, "Enter"):
        page.wait_for_timeout(100)
        page.keyboard.press(key)
    cell = page.locator(".gdg-input")
    cell.fill(text)
    page.wait_for_timeout(100)
    cell.press("Enter")


def download(page, label, folder):
    with page.expect_download() as event:
        button(page, label).click()
    event.value.save_as(folder / event.value.suggested_filename)
    return folder / event.value.suggested_filename


def test_upload_edit_solve_download_and_open_again(page, tmp_path):
    upload_table(page)
    type_in_cell(page, 2, MAXIMUM, "45")
    expect(page.locator(".st-key-selected_instance")).to_contain_text("tournée (edited)")
    button(page, "Solve it").click()
    page.locator(".st-key-pace").get_by_role("combobox").click()
    page.get_by_role("option", name="Full speed").click()
    button(page, "Run").click()
    expect(page.locator(".st-key-pin button").first).to_be_enabled()
    button(page, "Export").click()
    path = download(page, "Run (.json)", tmp_path)

    run = load_run(path)
    assert run.instance.names == ("Dépôt", "Café de l'Été", "Crêperie", HOSTILE)
    assert (run.instance.customers[0].x, run.instance.customers[1].maximum) == (30.5, 45)
    best_cost = metric(page, "Best cost")
    expect(best_cost).to_contain_text(f"{run.cost.total:,.2f}")

    page.goto("/")  # a new session, which knows nothing of the upload
    button(page, "Open").click()
    page.locator('input[type="file"]').set_input_files(path)
    expect(best_cost).to_contain_text(f"{run.cost.total:,.2f}")


def test_a_bad_cell_is_pointed_out_and_clicks_add_and_move(page, tmp_path):
    upload_table(page)
    type_in_cell(page, 3, START, "99")
    fault = page.get_by_text(f"The starting stock of {HOSTILE} must be at most its maximum of 60, not 99.")
    expect(fault).to_be_visible()

    click_at(page, "editor_map", 30, 40)
    expect(page.get_by_text("Now click the new place for")).to_be_visible()
    click_at(page, "editor_map", 10, 30)
    expect(page.get_by_text("Click an empty spot")).to_be_visible()
    click_at(page, "editor_map", -10, 10)
    expect(chart(page, "editor_map")).to_contain_text("Customer 4")

    open_tab(page, "Check-up")
    chart(page, "run_out_map")
    open_tab(page, "Edit")
    expect(fault).to_be_visible()
    type_in_cell(page, 3, START, "55")
    expect(page.locator(".st-key-selected_instance")).to_contain_text("4 customers")

    button(page, "Download").click()
    _, moved, mended, added = load_instance(download(page, "Excel table", tmp_path)).customers
    assert (moved.x, moved.y, added.x, added.y) == pytest.approx((10, 30, -10, 10), abs=0.6)
    assert (mended.name, mended.start) == (HOSTILE, 55)


def test_a_plain_list_gets_assumptions_and_a_way_out(page):
    page.goto("/instances?view=Upload")
    file = {"name": "shops.csv", "mimeType": "text/csv", "buffer": LIST.replace("Phone", HOSTILE).encode()}
    page.locator('input[type="file"]').set_input_files(file)
    page.get_by_text("Fill in what is missing with assumptions").click()
    expect(page.locator(".st-key-upload_notes")).to_contain_text("'<img src=x onerror=alert(1)> [")
    fill(page, "Periods", 5)
    expect(page.locator(".st-key-selected_instance")).to_contain_text("5 periods")
    fill(page, "Vehicle capacity", 5)
    button(page, "Apply").click()
    expect(page.get_by_text("Feasible: a plan exists.")).to_be_visible()
    expect(page.locator(".st-key-selected_instance")).to_contain_text("5 periods")


def test_a_file_that_is_too_large_is_refused_with_the_limit_in_sight(page, tmp_path):
    page.goto("/instances?view=Upload")
    (file := tmp_path / "large.csv").write_bytes(bytes(21 * 2**20))
    page.locator('input[type="file"]').set_input_files(file)
    reason = page.get_by_test_id("stFileChip").get_by_role("alert")
    expect(reason).to_contain_text("20.0MB or smaller")
    assert reason.bounding_box()["width"] > 100  # text for screen readers alone is one pixel wide
