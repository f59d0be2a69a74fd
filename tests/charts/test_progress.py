import math
from dataclasses import replace

import pytest

from irp import charts
from irp.charts.runs.earlier_runs import EarlierRun, earlier_curves
from irp.model import Contribution, Cost, Parameters, Plan, Snapshot, Solution

SEARCH = Parameters(generations=100)


def history(costs, bounds=None):
    return [
        Snapshot(
            generation=generation,
            seconds=0.01 * (generation + 1),
            progress=generation / 100,
            best=cost and Solution(Plan(()), Cost(cost, 0, 0), generation),
            mean_cost=cost and cost + 10,
            bound=bounds and bounds[generation],
        )
        for generation, cost in enumerate(costs)
    ]


def curves(chart):
    return {trace["name"]: trace["y"] for trace in chart["data"] if "lines" in trace["mode"]}


@pytest.mark.parametrize("by_time", [False, True])
def test_convergence_shows_the_best_the_mean_and_the_best_known(by_time):
    chart = charts.convergence(
        history([None, 100, 80]), SEARCH, by_time=by_time, levels=[("Best known", 70)], start=120
    )
    assert curves(chart) == {"Best": [None, 100, 80], "Mean": [None, 110, 90], "Best known": [70, 70]}
    left, right = (10**end for end in chart.to_plotly().layout.xaxis.range)
    assert all(left <= x <= right for x in chart["data"][0]["x"])


def test_each_restart_is_marked_on_the_mean():
    run = [replace(s, restarts=n) for s, n in zip(history([100, 90, 80, 70, 60]), [0, 0, 1, 1, 2], strict=True)]
    marks = [trace for trace in charts.convergence(run, SEARCH)["data"] if trace["name"] == "Restart"]
    assert [(trace["x"], trace["y"]) for trace in marks] == [([2, 4], [90, 70])]


@pytest.mark.parametrize("magnified", [False, True])
def test_the_axes_stay_put_while_a_run_falls_to_the_best_known(magnified):
    run = history([100, 90, 75, 70])
    layouts = [
        charts.convergence(run[:length], SEARCH, levels=[("Optimum", 70)], magnified=magnified)["layout"]
        for length in (1, 2, 4)
    ]
    summaries = [layout["meta"].pop("summary") for layout in layouts]
    assert layouts[0] == layouts[1] == layouts[2]
    assert summaries[2].startswith("The best cost went from 100.00 to 70.00")


def test_without_a_best_known_cost_the_axis_has_room_for_any_fall():
    early, late = (charts.convergence(history(costs), SEARCH)["layout"]["yaxis"] for costs in ([100], [100, 90, 20]))
    assert early == late
    assert late["range"][0] == 0


def test_each_drop_is_marked_by_the_operators_that_made_it():
    makers = [("seeding",), ("crossover", "vns"), ("crossover", "vns"), ("vns",)]
    run = history([100, 90, 90, 85])
    run = [replace(s, best=replace(s.best, made_by=made_by)) for s, made_by in zip(run, makers, strict=True)]
    chart = charts.convergence(run, SEARCH)
    marks = {trace["name"]: trace for trace in chart["data"] if "hovertext" in trace}
    costs = {name: trace["y"] for name, trace in marks.items()}
    assert costs == {"New plan": [100], "Crossover": [90], "Mutation": [None], "Local search": [90, 85]}
    assert marks["Local search"]["hovertext"][0] == "<b>90.00</b>, down 10.00<br>Generation 1: by crossover, then VNS"
    assert len({trace.marker.symbol for trace in chart.to_plotly().data if trace.name in marks}) == 4


def test_a_run_that_names_no_operators_has_no_marks():
    assert not any("hovertext" in trace for trace in charts.convergence(history([100, 90]), SEARCH)["data"])


def finished(costs, **settings):
    *before, last = history(costs)
    return EarlierRun.of(SEARCH.replace(**settings), [*before, replace(last, progress=1)])


def test_earlier_runs_are_told_apart_by_settings_that_the_current_one_does_not_read():
    runs = [finished([9]), finished([9], pvns=0.5), finished([9], pvns=0.5, population=10)]
    names = [trace["name"] for trace in earlier_curves(runs, SEARCH.replace(algorithm="ga"), False, 0.5)]
    assert len(set(names)) == 3


def test_an_earlier_run_keeps_only_its_drops_and_is_named_by_what_differs():
    earlier = finished([None, 100, 100, 90, 90, 90], pvns=0.5, seed=2)
    assert (earlier.generations, earlier.costs) == ((1, 3, 5), (100, 90, 90))
    assert earlier.difference(SEARCH) == "Pvns 0.5, seed 2"
    assert finished([9], algorithm="ga", pvns=0.5).difference(SEARCH) == "GA"
    assert finished([9], threads=2).difference(SEARCH) == "Same settings"
    assert finished([9], threads=2, time_limit=1).difference(SEARCH.replace(time_limit=1)) == "2 threads"
    assert EarlierRun.of(SEARCH, history([9])).difference(SEARCH) == "stopped"
    assert EarlierRun.of(SEARCH, history([None])) is None


@pytest.mark.parametrize("levels", [[], [("Optimum", 1000)], [("Optimum", 990)], [("Optimum", 700)]])
@pytest.mark.parametrize("end", [995, 1005])
def test_half_a_per_cent_between_two_ends_can_be_seen_however_high_the_runs_began(levels, end):
    earlier_runs = [finished([3000, 1000], pc=0)]
    chart = charts.convergence(history([3000, end]), SEARCH, levels=levels, earlier_runs=earlier_runs, magnified=True)
    low, high = chart.to_plotly().layout.yaxis.range
    ends = [curves(chart)[name][-1] for name in ("Best", "Pc 0 (1,000)")]
    assert all(low < place < high for place in ends)
    assert abs(ends[0] - ends[1]) > 0.04 * (high - low)


def test_the_axis_reaches_the_end_of_a_longer_earlier_run():
    chart = charts.convergence(history([9]), SEARCH, earlier_runs=[finished([9] * 500)])
    assert 10 ** chart["layout"]["xaxis"]["range"][1] > 499


def test_a_proof_shows_its_bound_closing_in():
    exact = Parameters(algorithm="exact", time_limit=60)
    chart = charts.convergence(history([100, 100, 100], bounds=[0.0, 92, 100]), exact)
    assert curves(chart)["Bound"] == [None, 92, 100]
    assert chart["layout"]["yaxis"]["range"][0] < 92
    assert curves(charts.convergence(history([None], bounds=[math.inf]), exact))["Bound"] == [None]


def test_a_run_that_has_not_begun_has_empty_charts():
    assert curves(charts.convergence([], SEARCH)) == {"Best": [], "Mean": []}
    assert curves(charts.diversity([], SEARCH)) == {"Diversity": [], "Feasible": []}


def test_only_operators_that_were_tried_get_a_bar():
    chart = charts.operator_contributions([Contribution("crossover", 10, 3, 42.0), Contribution("vns", 0, 0, 0.0)])
    assert chart.to_plotly().layout.yaxis.ticktext == ("Crossover",)
    assert (chart["data"][0]["x"], chart["data"][0]["text"]) == ([42], ["helped 3 of 10 times"])
