import json
import math
from dataclasses import replace

import pytest

from irp.catalogue import Reference
from irp.charts.experiments import settings as charts
from irp.charts.experiments.findings import groups_of
from irp.charts.figure import to_json
from irp.charts.gap_scale import GapScale
from irp.experiments.running.records import Point
from irp.experiments.summary import Run
from irp.model import Measure
from tests.experiments.fakes import record
from tests.experiments.sweeps import findings_from

CHARTS = [
    charts.gaps_by_set,
    lambda groups: charts.box_plot(groups, "Pvns"),
    lambda groups: charts.median_convergence(groups, "Pvns", against=Measure.GENERATIONS),
    lambda groups: charts.median_convergence(groups, "Pvns", against=Measure.TIME),
    lambda groups: charts.cost_against_time(groups, "Pvns"),
    lambda groups: charts.time_to_target(groups, "Pvns"),
    lambda groups: charts.heat_map(groups, ["Pvns", "Pc"], [["0", "1"], ["0.5"]]),
]


def trial(*curve, generations=10, name="A run"):
    """Each point of the curve has a gap for its cost."""
    points = tuple(Point(generation, seconds, 100 + gap) for generation, seconds, gap in curve)
    made = record(cost=points[-1].cost, label=name, generations_run=generations)
    return Run(replace(made, curve=points), Reference(100, True, ""))


@pytest.mark.parametrize("chart", CHARTS)
@pytest.mark.parametrize("costs", [{0: [], 1: []}, {0: [None], 1: [100]}, {0: [5, 5], 1: [5, 5]}, {0: [9], 1: [1, 2]}])
def test_every_chart_is_valid_plotly_with_titled_axes_whatever_has_finished(chart, costs):
    figure = chart(groups_of(findings_from(costs)))
    layout = figure.to_plotly().layout
    assert layout.xaxis.title.text and layout.yaxis.title.text
    assert json.loads(to_json(figure)) == json.loads(json.dumps(figure, allow_nan=False))


def test_the_box_plot_has_a_point_for_every_run_with_a_plan():
    figure = charts.box_plot(groups_of(findings_from({0: [102, None, 104], 1: [100]})), "Pvns")
    assert [box["y"] for box in figure["data"]] == [[2, 4], [0]]


def test_the_median_counts_runs_that_have_no_plan_yet_and_runs_that_have_ended():
    trials = [trial((0, 0, 9), (2, 0, 1), generations=2), trial((1, 0, 5)), trial((8, 0, 3))]
    x, (low, middle, high) = charts.quartile_curves(trials, against=Measure.GENERATIONS)
    assert x == list(range(11))
    assert middle == [math.inf, 9, 5, 5, 5, 5, 5, 5, 3, 3, 3]
    assert (low[-1], high[-1], high[7]) == (2, 4, math.inf)


def test_runs_that_never_reach_the_target_keep_the_curve_below_100():
    line = charts.time_to_target(groups_of(findings_from({0: [100, 100.5, 150, None]})), "Pvns")["data"][0]
    assert (line["x"][:3], line["y"]) == ([0, 0.5, 0.5], [0, 25, 50, 50])


def test_the_heat_map_marks_the_best_and_those_not_clearly_worse():
    costs = {0: [200] * 6, 0.1: [100, 101] * 3, 0.5: [100] * 6, 1: []}
    cells, texts = charts.heat_map(groups_of(findings_from(costs)), ["Pvns", "Pc"], [list("abcd"), ["e"]])["data"]
    assert cells["z"] == [[100, 0.5, 0, None]]
    assert texts["text"] == ["100.00%", "≈ 0.50%", "<b>★ 0.00%</b>", "…"]


def test_a_name_stays_text():
    group = charts.Group(name="0", colour="#000000", runs=[trial((0, 0, 1), name="<a href='x'>Shop</a>")])
    assert "&lt;a href" in charts.box_plot([group], "Pvns")["data"][0]["hovertext"][0]


def test_a_wide_range_of_gaps_is_stretched_so_that_small_ones_can_be_told_apart():
    wide = GapScale.of([-0.5, 80, math.inf])
    assert wide.place(-0.5) < wide.place(0) == 0
    assert wide.place(1) > wide.place(80) / 4
    assert GapScale.of([20, 60]) == GapScale(20, 60) and not GapScale(20, 60).stretched
    assert GapScale.of([0.5, 2]).place(2) == 2
