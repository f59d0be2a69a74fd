import json
import re

import pytest

from irp.algorithms.labels import describe_settings
from irp.formats import load_run
from irp.model import PRESETS
from irp.reports import html_report
from irp.reports.words import gap
from irp.solving import solve
from tests.formats.support import FIXTURES, detailed_run
from tests.support import triangle
from tests.ui.support import hostile_triangle


def test_the_report_has_the_cost_the_replay_and_names_as_text():
    result = solve(hostile_triangle(), generations=5)
    page = html_report(result).split("<script>")[0]
    replay, drive, *_ = map(json.loads, re.findall(r'<script type="application/json">(.*?)</script>', page))
    assert f"<dd>{result.cost.total:,.2f}</dd>" in page
    assert f"{result.cost.total:,.2f}" in replay["frames"][-1]["layout"]["title"]["text"]
    assert len(drive["frames"]) > result.instance.periods
    assert "<img" not in page
    assert page.count("<script") == page.count("</script>")


def test_a_report_without_a_plan_gives_the_reason():
    result = solve(triangle(capacity=1))
    assert result.reason in html_report(result)


@pytest.mark.parametrize(
    ("cost", "reference", "words"),
    [
        (110, 100, "10.00%"),
        (100.001, 100, "0.00%"),
        (100_001, 100_000, "0.0010%"),
        (99, 100, "-1.00%"),
        (0, 0, "0.00%"),
    ],
)
def test_gap(cost, reference, words):
    assert gap(cost, reference) == words


def test_the_settings_name_whatever_is_unusual():
    assert describe_settings(PRESETS["As printed"].resolved(triangle())).endswith(
        "scope routes · VNS moves swap · no restarts · VNS depth 6 · 200 generations · seed 1"
    )


def test_the_report_names_the_operators_and_what_made_each_plan():
    page = html_report(detailed_run()).split("<script>")[0]
    assert "Operators: your own &lt;b&gt;mix, neighbour mutation, tournament selection, family replacement." in page
    assert "From the paper: family replacement and" in page
    assert "<td>3</td><td>70.00</td><td>crossover + VNS</td>" in page
    assert "<b>mix" not in page


def test_a_run_of_the_first_release_is_not_given_todays_depth():
    words = describe_settings(load_run(FIXTURES / "run-v1.json").parameters)
    assert "VNS depth not set · order crossover · swap mutation" in words
