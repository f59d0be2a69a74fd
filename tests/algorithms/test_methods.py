"""What holds for every registered algorithm, and so for a new one too."""

import re
from pathlib import Path

import pytest

from irp import charts
from irp.algorithms import METHODS
from irp.algorithms.labels import describe_settings
from irp.formats import parse_run, run_bytes
from irp.model import Algorithm, Parameters, evaluate
from irp.model.neighbourhoods import Neighbourhoods
from irp.model.parameters import SETTINGS
from irp.reports import html_report
from irp.solving import solve
from tests.support import triangle


def test_each_name_has_its_object_and_a_colour_of_its_own():
    assert list(METHODS) == list(Algorithm)
    assert len({method.colour for method in METHODS.values()}) == len(METHODS)


@pytest.mark.parametrize("algorithm", Algorithm)
def test_its_dials_are_settings_that_it_reads(algorithm):
    assert all(SETTINGS[name].is_read_by(algorithm) for name in METHODS[algorithm].dials)


@pytest.mark.parametrize("algorithm", Algorithm)
def test_its_run_is_priced_by_the_evaluator_and_can_be_saved_and_shown(algorithm):
    result = solve(triangle(), algorithm=algorithm, generations=3)
    assert evaluate(result.instance, result.plan).feasible
    assert evaluate(result.instance, result.plan).cost == result.cost
    opened = parse_run(run_bytes(result))
    assert (opened.plan, opened.parameters) == (result.plan, result.parameters)
    assert describe_settings(result.parameters).startswith(algorithm.label)
    assert algorithm.label in html_report(result)


@pytest.mark.parametrize("algorithm", Algorithm)
def test_resolving_fills_in_only_what_it_reads(algorithm):
    asked = Parameters(algorithm=algorithm)
    resolved = asked.resolved(triangle())
    assert {name for name in SETTINGS if getattr(resolved, name) != getattr(asked, name)} <= set(asked.in_use)
    assert resolved.resolved(triangle()) == resolved


@pytest.mark.parametrize(("settings", "has_vns"), [({}, True), ({"algorithm": "ga"}, False), ({"pvns": 0}, False)])
def test_the_legend_lists_vns_only_where_it_runs(settings, has_vns):
    result = solve(triangle(), generations=3, **settings)
    names = [trace["name"] for trace in charts.convergence(result.history, result.parameters)["data"]]
    assert ("Crossover" in names, "Local search" in names) == (True, has_vns)


def test_no_page_or_command_asks_whether_it_has_hair():
    root = Path(__file__).parents[2] / "irp"
    asks = re.compile(r"(is|is not|==|!=) (Algorithm\.HAIR|.hair.)")
    assert [path for path in root.rglob("*.py") if asks.search(path.read_text("utf-8"))] == []


@pytest.mark.parametrize("text", ["all", "none", "swap", "swap+2-opt", "without-group"])
def test_neighbourhoods_are_written_as_they_are_read(text):
    assert str(Neighbourhoods.of(text)) == text
    for separator in (",", " ", ", "):
        assert Neighbourhoods.of(text.upper().replace("+", separator)) == Neighbourhoods.of(text)
