import pytest

from irp.algorithms.labels import describe_settings, paper_parts, settings_in_use, short_labels, unusual_in_words
from irp.experiments.sweeps.axes import parse_axis
from irp.model import PRESETS, Crossover, InputError, Parameters
from irp.model.parameters import DEFAULT_OPERATORS, PAPER_OPERATORS
from tests.support import triangle

MA, ROUTES = Parameters(), Parameters(scope="routes")


@pytest.mark.parametrize("prepare", [lambda run: run, lambda run: run.resolved(triangle())], ids=["asked", "resolved"])
def test_an_operator_is_named_only_where_it_is_not_the_scopes(prepare):
    runs = [prepare(run) for run in (MA, ROUTES, MA.replace(crossover="ox"), ROUTES.replace(crossover="region"))]
    assert short_labels(runs) == [
        "MA",
        "MA (scope routes)",
        "MA (order crossover)",
        "MA (scope routes, region crossover)",
    ]
    assert [settings_in_use(run)["mutation"] for run in runs[:2]] == [DEFAULT_OPERATORS["mutation"], "swap"]
    assert ["crossover" in unusual_in_words(run) for run in runs] == [False, False, True, True]


def test_the_ga_reads_no_depth_and_no_threads():
    deep = Parameters(vns_depth=7, threads=2)
    assert unusual_in_words(deep) == "VNS depth 7, 2 threads"
    assert unusual_in_words(deep.replace(algorithm="ga")) == "default parameters"


def test_a_stored_run_without_a_depth_is_not_given_one():
    old = Parameters(**PAPER_OPERATORS).resolved(triangle()).replace(vns_depth=None)
    assert settings_in_use(old)["vns_depth"] == "not set"
    assert "VNS depth not set" in describe_settings(old)


def test_which_parts_are_the_papers():
    assert paper_parts(PRESETS["As printed"]) == (
        "From the paper: the fixed schedule, order crossover, swap mutation, uniform selection, family replacement "
        "and the VNS's swap move. Not from the paper: the length of the VNS, which it does not state."
    )
    ga = Parameters(algorithm="ga", **PAPER_OPERATORS | {"mutation": "own:Shuffle", "replacement": "crowding"})
    assert paper_parts(ga) == (
        "From the paper: order crossover (extended to carry the schedule) and uniform selection. "
        "Not from the paper: the evolving schedule, your own Shuffle, crowding and restarts."
    )
    assert paper_parts(Parameters(algorithm="exact")) == ""


def test_the_new_settings_can_be_varied():
    assert parse_axis("vns-depth=0,10") == parse_axis("VNS_depth=0, 10")
    assert parse_axis("vns-depth=0,10").values == (0, 10)
    assert parse_axis("crossover=OX,region").values == (Crossover.OX, Crossover.REGION)
    with pytest.raises(InputError, match=r"selection must be one of uniform, .* not 'best'"):
        parse_axis("selection=best")
