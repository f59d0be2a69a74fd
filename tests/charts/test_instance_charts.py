import re
from dataclasses import replace
from xml.etree import ElementTree

from irp.charts.figure import to_json
from irp.charts.maps.editor_map import Place, View, editor_map
from irp.charts.maps.thumbnail import HEIGHT, WIDTH, plan_thumbnail, thumbnail
from irp.charts.palette import ACCENT, period_colour
from irp.charts.plans.checkup import demand_chart, needs_chart, run_out_map
from irp.model import order_up_to
from irp.model.checkup import check_up
from tests.support import random_instance, triangle

PLACES = [Place(0, "Depot", 0, 0, False), Place(1, "Mill", 100, 40, False), Place(3, "Inn", 50, 80, True)]


def test_the_check_up_s_charts_show_its_numbers():
    report = check_up(triangle())
    assert [trace["name"] for trace in run_out_map(triangle(), report)["data"]] == ["Period 2 (2)", "Supplier"]
    assert [trace["y"] for trace in demand_chart(triangle(), report)["data"]] == [[30, 30, 30], [80, 80]]
    assert [trace["y"][-1] for trace in needs_chart(triangle(), report)["data"]] == [45, 240, 190]


def test_a_faulty_row_is_a_cross_that_can_still_be_picked():
    chart = editor_map(PLACES, View().showing(PLACES), geographic=False)
    assert [trace["customdata"] for trace in chart["data"] if trace["marker"].get("symbol") == "x"] == [[3]]


def test_the_view_stays_put_until_a_place_leaves_it():
    view = View().showing(PLACES)
    assert view.showing([*PLACES, Place(4, "Near", 105, 0, False)]) is view
    assert view.showing([*PLACES, Place(4, "Far", 300, 0, False)]).width > 300
    assert (view.snapped(12.345), View(width=4, height=3).snapped(12.3456)) == (12, 12.35)
    assert View().showing([]).width > 0


def test_names_stay_text():
    name = "<img src=x onerror=alert(1)>"
    instance = triangle(supplier=replace(triangle().supplier, name=name))
    places = [Place(0, name, 0, 0, False)]
    for chart in (run_out_map(instance, check_up(instance)), editor_map(places, View(), geographic=False)):
        assert "&lt;img" in to_json(chart) and "<img" not in to_json(chart)


def drawn(svg, colour):
    """The points of each line or dot in this colour."""
    paths = [
        path.get("d") for path in ElementTree.fromstring(svg).findall(".//{*}path") if path.get("stroke") == colour
    ]
    return [
        [(float(x), float(y)) for x, y in re.findall(r"([\d.-]+),([\d.-]+)", part)]
        for part in "".join(paths).split("M")[1:]
    ]


def test_a_thumbnail_has_every_customer_within_its_frame():
    dots = drawn(thumbnail(random_instance(1, customers=12)), ACCENT)
    assert len(dots) == 12
    assert all(0 < x < WIDTH and 0 < y < HEIGHT for ((x, y),) in dots)


def test_a_plans_thumbnail_has_each_periods_route_in_its_colour():
    svg = plan_thumbnail(triangle(), order_up_to(triangle(), [[[1, 2]], [], [[2]]]))
    (route, *stops), idle, (short, _) = (drawn(svg, period_colour(period)) for period in range(3))
    assert (len(route), idle, len(short)) == (4, [], 3)
    assert route[0] == route[-1] != short[0]
    assert [[point] for point in route[1:-1]] == stops
