from functools import partial

import pytest

from irp.formats import load_instance, load_run
from tests.browser.support import button, chart, choose, click_at, enter, metric, more_controls, watched_page, widget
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
START, MAXIMUM = 4, 5  # columns of the editor, counted from the name
FIRST_COLUMN = 2  # the name comes after a tick box and the row's number


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    expect(page.get_by_role("tab", name=name)).to_have_attribute("aria-selected", "true")


def upload_table(page):
    page.goto("/instances?view=Upload")
    file = {"name": "tournée.csv", "mimeType": "text/csv", "buffer": TABLE.encode("cp1252")}
    page.locator('input[type="file"]').set_input_files(file)
    enter(page, "Periods", 3)
    expect(page.get_by_text("fill in the capacity")).to_be_visible()
    enter(page, "Vehicle capacity", 120)
    chart(page, "upload_map")
    open_tab(page, "Edit")
    chart(page, "editor_map")


def customers_table(page):
    return page.locator('[class*="st-key-editor_customers"] [data-testid="stDataFrame"]')


def go_to_cell(page, row, column):
    """The table is a canvas, so the cell is reached with the keyboard. A copy for screen readers shows the focus."""
    table = customers_table(page)
    table.click(position={"x": 110, "y": 33 * row + 16})
    for place in range(column + 1):
        if place:
            page.keyboard.press("ArrowRight")
        expect(table.get_by_test_id(f"glide-cell-{FIRST_COLUMN + place}-{row - 1}")).to_be_focused()


def fill_open_cell(page, text, leave_by="Enter"):
    """Enter goes on to the cell below, and Tab to the one on the right."""
    cell = page.locator(".gdg-input")
    cell.fill(text)
    cell.press(leave_by)
    expect(cell).to_have_count(0)


def type_here(page, text, leave_by="Enter"):
    page.keyboard.press("Enter")
    fill_open_cell(page, text, leave_by)


def type_in_cell(page, row, column, text):
    go_to_cell(page, row, column)
    type_here(page, text)


def download(page, label, folder):
    with page.expect_download() as event:
        button(page, label).click()
    event.value.save_as(folder / event.value.suggested_filename)
    return folder / event.value.suggested_filename


def test_upload_edit_solve_download_and_open_again(page, browser, server, tmp_path):
    upload_table(page)
    type_in_cell(page, 2, MAXIMUM, "45")
    expect(page.locator(".st-key-selected_instance")).to_contain_text("tournée (edited)")
    button(page, "Solve it").click()
    more_controls(page)
    choose(page, "Pace", "Full speed")
    button(page, "Run").click()
    expect(button(page, "Pin")).to_be_enabled()
    button(page, "Export").click()
    path = download(page, "Run (.json)", tmp_path)

    run = load_run(path)
    assert run.instance.names == ("Dépôt", "Café de l'Été", "Crêperie", HOSTILE)
    assert (run.instance.customers[0].x, run.instance.customers[1].maximum) == (30.5, 45)
    expect(metric(page, "Best cost")).to_contain_text(f"{run.cost.total:,.2f}")

    with watched_page(browser, server) as other:  # who has neither the upload nor the run
        other.goto("/")
        more_controls(other)
        button(other, "Open").click()
        other.locator('input[type="file"]').set_input_files(path)
        expect(metric(other, "Best cost")).to_contain_text(f"{run.cost.total:,.2f}")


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


def test_quick_edits_a_new_row_and_a_deletion_all_arrive(page, tmp_path):
    def saved_customers():
        button(page, "Download").click()
        path = download(page, "JSON", tmp_path)
        page.keyboard.press("Escape")
        expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)
        return load_instance(path).customers

    upload_table(page)
    selected, table = page.locator(".st-key-selected_instance"), customers_table(page)
    go_to_cell(page, 1, MAXIMUM)
    for text in ("41", "42", "63"):  # with no wait for the server, though the first edit makes a copy of the instance
        type_here(page, text)
    table.click(position={"x": 110, "y": 33 * 4 + 16})  # the empty row at the bottom
    fill_open_cell(page, "Kiosk", "Tab")
    for coordinate in ("7", "8"):
        type_here(page, coordinate, "Tab")
    expect(selected).to_contain_text("4 customers")
    *edited, added = saved_customers()
    assert ([each.maximum for each in edited], added.name, added.x, added.y) == ([41, 42, 63], "Kiosk", 7, 8)

    table.click(position={"x": 16, "y": 33 * 2 + 16})
    table.get_by_role("button", name="Delete row(s)").click()
    expect(selected).to_contain_text("3 customers")
    assert [(each.x, each.maximum) for each in saved_customers()] == [(30.5, 41), (-20, 63), (7, added.maximum)]


def test_decimal_commas_are_read_in_a_pasted_block_and_in_a_number_field(page, tmp_path):
    def paste(row, column, text):
        go_to_cell(page, row, column)
        page.evaluate("text => navigator.clipboard.writeText(text)", text)
        page.keyboard.press("ControlOrMeta+v")

    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    upload_table(page)
    paste(3, MAXIMUM, "1,250")
    expect(page.get_by_text("could be 1.25 or 1250")).to_be_visible()
    page.reload()
    chart(page, "editor_map")
    expect(customers_table(page).get_by_test_id(f"glide-cell-{FIRST_COLUMN + MAXIMUM}-2")).to_have_text("1,250")
    paste(1, MAXIMUM, "1 250,5\t0\t0,05\r\n1.250\t-\t7,25 €\r\n70\t0\t1,250")
    expect(page.get_by_text("Mend this")).to_have_count(0)

    enter(page, "Vehicle capacity", "120,05")
    expect(page.locator(".st-key-selected_instance")).to_contain_text("capacity 120.05")
    button(page, "Download").click()
    customers = load_instance(download(page, "JSON", tmp_path)).customers
    assert [(each.maximum, each.holding) for each in customers] == [(1250.5, 0.05), (1250, 7.25), (70, 1.25)]


def test_a_plain_list_gets_assumptions_and_a_way_out(page):
    page.goto("/instances?view=Upload")
    file = {"name": "shops.csv", "mimeType": "text/csv", "buffer": LIST.replace("Phone", HOSTILE).encode()}
    page.locator('input[type="file"]').set_input_files(file)
    page.get_by_text("Fill in what is missing with assumptions").click()
    expect(page.locator(".st-key-upload_notes")).to_contain_text("'<img src=x onerror=alert(1)> [")
    enter(page, "Periods", 5)
    expect(page.locator(".st-key-selected_instance")).to_contain_text("5 periods")
    enter(page, "Vehicle capacity", 5)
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


def test_a_question_on_a_file_is_answered_with_one_click(page):
    page.goto("/instances?view=Upload")
    table = "periods,3\ncapacity,120\nname,x,y,start,max,Sales,Forecast,holding,production\n"
    table += "Yard,0,0,90,,,,0,9\nInn,3,4,9,30,7,8,0,"
    page.locator('input[type="file"]').set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": table.encode()}
    )
    expect(page.get_by_text("Which column is the demand?")).to_be_visible()
    button(page, "Sales").dblclick()
    chart(page, "upload_map")
    expect(widget(page, "upload_column_demand")).to_contain_text("Sales")


def test_a_table_offers_no_csv_of_its_own_and_a_link_can_be_copied(page):
    page.goto("/instances?view=Check-up")
    page.get_by_test_id("stDataFrame").hover()
    expect(page.get_by_role("button", name="Search")).to_be_visible()
    expect(page.get_by_role("button", name="Download as CSV")).to_be_hidden()
    page.goto("/simulate?days=2")
    expect(page.get_by_text("After the same 2 days")).to_be_visible()  # until then, Export may still be redrawn
    button(page, "Export").click()
    expect(page.get_by_label("Copy to clipboard")).to_have_count(2)


def test_thousands_are_read_in_a_field_for_whole_numbers_whether_typed_or_pasted(page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto("/instances?view=Generate")
    field = widget(page, "recipe_seed").locator("input")
    for text, read in {"1,250": 1250, "1.250": 1250, "1.250.000": 1250000, "1.250,5": 1250, "2,5": 2}.items():
        page.evaluate("text => navigator.clipboard.writeText(text)", text)
        for give in (partial(field.press_sequentially, text), partial(field.press, "ControlOrMeta+v")):
            field.select_text()
            give()
            field.press("Enter")
            expect(field).to_have_value(str(read))


def test_a_file_arrives_although_its_uploader_was_replaced_meanwhile(page):
    def file(name):
        return {"name": name, "mimeType": "text/csv", "buffer": f"Periods;3\nCapacity;90\n{TABLE}".encode()}

    page.goto("/instances?view=Upload")
    uploader = widget(page, "instance_file").filter(visible=True)
    for round_ in range(3):
        in_use = uploader.locator("input").element_handle()
        for name in (f"first{round_}.csv", f"second{round_}.csv"):
            in_use.set_input_files(file(name))
            expect(page.get_by_text(f"{name} was read")).to_be_visible()
        expect(uploader).to_have_count(1)
        expect(uploader.get_by_test_id("stFileChip")).to_have_count(0)
