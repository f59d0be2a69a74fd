from dataclasses import replace

import pytest

from irp.charts.experiments.rivals import gap_against_time
from irp.experiments.benchmark.recordings import Recording
from irp.experiments.benchmark.rivals import contests, standings_table
from irp.experiments.benchmark.suites import SUITES
from irp.experiments.running.records import Job, Point, record_failure
from irp.model import Algorithm, Parameters
from tests.support import triangle


def run(algorithm, capacity, *points):
    blank = record_failure(Job(triangle(capacity=capacity), Parameters(algorithm=algorithm, time_limit=30)), "")
    curve = tuple(Point(0, *point) for point in points)
    return replace(blank, status="feasible", cost=curve[-1].cost, curve=curve)


def recorded(**suites):
    return {(name := key.replace("_", "-")): Recording(SUITES[name], runs, [], "", "") for key, runs in suites.items()}


RUNS = [
    run("ma", 80, (1, 120), (5, 102)),
    run("ma", 90, (2, 220)),
    run("hair", 80, (0.1, 101)),
    run("hair", 90, (0.1, 400), (20, 200)),
]
(CONTEST,) = contests(recorded(rivals_large=RUNS, ma_large_low=[run("ma", 80, (1, 100))]), {})


@pytest.mark.parametrize(("seconds", "gap"), [(1.5, None), (2, 15), (4.9, 15), (5, 6), (30, 6)])
def test_the_mean_gap_is_of_the_best_plans_so_far_once_every_file_has_one(seconds, gap):
    assert CONTEST.mean_gap(Algorithm.MA, seconds) == (gap and pytest.approx(gap))


def test_the_winner_comes_first_whoever_it_is():
    assert CONTEST.verdict == "The mean gap to our cheapest plan after 30 s: HAIR 0.500% and MA 6.000%."
    assert [(row["Method"], row["Hits"]) for row in standings_table([CONTEST]).rows] == [("MA", "0/2"), ("HAIR", "1/2")]


def test_the_chart_has_a_line_for_each_method_that_ends_at_its_gap():
    ends = {trace["name"]: (trace["x"][-1], trace["customdata"][-1]) for trace in gap_against_time(CONTEST)["data"]}
    assert ends == {"MA": (30, pytest.approx(6)), "HAIR": (30, pytest.approx(0.5))}
