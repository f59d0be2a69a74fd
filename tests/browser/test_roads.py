"""A real network in the browser: fetching roads, the street map, closing stock, and the drivers' sheets."""

import base64
import re

import pytest
from playwright.sync_api import expect

import irp
from irp.osrm import SERVER_VARIABLE
from tests.browser.support import button, caption, chart, download, metric, more_controls, serving, watched_page
from tests.osrm.support import ISLAND, town

PIXEL = base64.b64decode("R0lGODlhAQABAIAAAMzMzAAAACwAAAAAAQABAAACAkQBADs=")


@pytest.fixture(scope="module")
def road_server(browser, osrm, tmp_path_factory):
    settings = {SERVER_VARIABLE: osrm, "IRP_TILES": "/tiles/{z}/{x}/{y}.png", "IRP_TILES_CREDIT": "<b>Our</b> tiles"}
    with serving(tmp_path_factory.mktemp("server") / "log.txt", **settings) as address:
        yield address


@pytest.fixture
def visitor(browser, road_server):
    with watched_page(browser, road_server) as page:
        yield page


def upload(page, instance, path):
    irp.save_instance(instance, path)
    page.goto("/instances?view=Upload")
    page.locator('input[type="file"]').first.set_input_files(path)
    page.get_by_text(f"{path.name} was read, and is now on every page").wait_for()  # a reload keeps the last file's
    expect(page.get_by_role("combobox", name="Instance")).to_have_value(re.compile(instance.name))


def test_the_sample_shows_its_roads_and_labels_with_no_network(page):
    page.goto("/?sample=helsinki-cafes&period=2&osrm=http://127.0.0.1:1")
    expect(chart(page, "routes")).to_contain_text("OpenStreetMap contributors")
    expect(caption(page, "routes")).to_contain_text("Tue")
    expect(metric(page, "Best cost (€)")).to_be_visible()
    expect(page.locator(".scale-bar")).to_have_text(re.compile(r"\d00 m"))
    expect(page.get_by_label("Street map")).not_to_be_checked()
    page.get_by_role("button", name="Play").click()
    expect(caption(page, "routes")).to_contain_text("Tue: the van delivers")
    page.goto("/?sample=olive-oil&osrm=http://127.0.0.1:1")
    chart(page, "routes")
    expect(page.get_by_text("Fetch roads")).to_have_count(0)


def test_tiles_come_only_when_asked_for_and_cover_the_places(visitor):
    asked = []
    visitor.route("**/tiles/**", lambda route: (asked.append(route.request.url), route.fulfill(body=PIXEL)))
    visitor.goto("/?sample=helsinki-cafes&tiles=1")  # a link is not the visitor asking
    chart(visitor, "routes")
    assert asked == []
    visitor.get_by_label("Street map").check()
    expect(visitor.locator(".tile-credit")).to_have_text("<b>Our</b> tiles · © OpenStreetMap contributors, ODbL")
    # The roastery, at 60.17826 N and 24.94689 E, lies 0.72 across and 0.28 down this tile.
    tile = visitor.locator('img[src$="/15/18654/9483.png"]').bounding_box()
    roastery = chart(visitor, "routes").locator(".trace:not([class*=traceplan]) .point").first.bounding_box()
    shares = [
        (roastery[at] + roastery[size] / 2 - tile[at]) / tile[size] for at, size in (("x", "width"), ("y", "height"))
    ]
    assert shares == pytest.approx([0.72, 0.28], abs=0.02)
    assert len(asked) == len(set(asked)) <= 25


def test_without_its_tiles_the_map_says_so_and_still_works(visitor):
    visitor.route("**/tiles/**", lambda route: route.fulfill(body="no picture"))
    visitor.goto("/?sample=helsinki-cafes")
    chart(visitor, "routes")
    visitor.get_by_label("Street map").check()
    expect(visitor.get_by_text("The street map could not be loaded")).to_be_visible()
    visitor.get_by_role("button", name=re.compile("^Wed")).click()
    expect(caption(visitor, "routes")).to_contain_text("Wed")


def test_fetching_roads_and_taking_the_plan_away(visitor, tmp_path):
    upload(visitor, town((1.5, 0), (ISLAND + 2.5, 3)), tmp_path / "island.csv")
    button(visitor, "Fetch roads").click()
    expect(visitor.get_by_text("knows no route")).to_be_visible()
    upload(visitor, town().replace(name="Mainland"), tmp_path / "town.csv")
    button(visitor, "Fetch roads").click()
    expect(visitor.locator(".st-key-selected_instance")).to_contain_text(
        re.compile(r"\(roads\).*road distances", re.DOTALL)
    )
    button(visitor, "Solve it").click()
    visitor.get_by_text("Finished", exact=True).wait_for()
    button(visitor, "Export").click()
    assert irp.load_run(download(visitor, button(visitor, "Run (.json)")).path()).instance.directed
    assert b"LineString" in download(visitor, button(visitor, "Map (.geojson)")).path().read_bytes()
    visitor.set_content(download(visitor, button(visitor, "Drivers (.html)")).path().read_text(encoding="utf-8"))
    expect(visitor.get_by_role("heading")).to_have_text(re.compile(r"Period \d, vehicle 1"))


def test_a_matrix_is_uploaded_beside_its_instance(page, tmp_path):
    upload(page, town((1, 1), (2, 2)), tmp_path / "town.csv")
    page.get_by_text("Your own distances").click()
    matrix = page.get_by_test_id("stExpander").locator('input[type="file"]').last
    matrix.set_input_files(
        {"name": "km.csv", "mimeType": "text/csv", "buffer": b",Depot,Shop 1\nDepot,0,-3\nShop 1,4,0"}
    )
    expect(page.get_by_text("must be at least 0, not -3")).to_be_visible()
    matrix.set_input_files(
        {"name": "km.csv", "mimeType": "text/csv", "buffer": b",Depot,Shop 1\nDepot,0,3\nShop 1,4,0"}
    )
    expect(page.locator(".st-key-selected_instance")).to_contain_text("its own distances")


def test_closing_stock_is_explained_and_one_click_away(page):
    page.goto("/?sample=village-bakery")
    line = page.locator(".st-key-closing")
    expect(line).to_contain_text("leaves the bill to the days that follow")
    more_controls(page)
    button(page, "Costs").click()
    for choice in ("As at the start", "None"):  # so that the closed menu has a value of its own to send back
        page.get_by_test_id("stPopoverBody").get_by_text(choice, exact=True).click()
        expect(line).to_contain_text("Each must end" if choice != "None" else "leaves the bill")
    page.keyboard.press("Escape")
    button(page, "End as they began").click()
    page.get_by_text("Finished", exact=True).wait_for()
    button(page, "Pin").click()
    button(page, "Pinned").wait_for()
    expect(line).to_contain_text("Each must end with at least its starting stock")
    expect(page).to_have_url(re.compile("closing_stock=start"))
