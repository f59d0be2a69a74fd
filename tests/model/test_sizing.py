import pytest

from irp.model import PRESETS, Parameters
from irp.model.generator import generate

FLEET = generate(customers=60, periods=6, vehicles=3, policy="ml", seed=1)
SHORT = {"effort": 0.25}


def sizes(parameters, instance=FLEET):
    resolved = parameters.resolved(instance)
    return resolved.population, resolved.vns_depth


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({}, (100, 180)),
        ({"effort": 10}, (100, 180)),
        ({"effort": 1}, (14, 1285)),
        ({"effort": 0.25}, (10, 1800)),
        ({"effort": 0.25, "threads": 4}, (10, 1800)),
        ({"time_limit": 0.25}, (10, 1800)),
        ({"time_limit": 0.25, "threads": 2}, (20, 900)),
        ({"time_limit": 0.25, "threads": 64}, (100, 180)),
        ({"time_limit": 0.25, "generations": 5}, (100, 180)),
    ],
)
def test_a_short_run_has_fewer_plans_and_a_deeper_search(limits, expected):
    assert sizes(Parameters(**limits)) == expected


@pytest.mark.parametrize(
    "parameters",
    [
        PRESETS["Shallow"],
        PRESETS["Paper's settings"],
        PRESETS["As printed"],
        Parameters(algorithm="ga"),
        Parameters(pvns=0),
    ],
)
def test_the_ga_shallow_and_the_papers_presets_do_not_follow_the_budget(parameters):
    assert sizes(parameters.replace(**SHORT))[0] == 100
    assert sizes(parameters.replace(**SHORT)) == sizes(parameters)


def test_only_an_easy_instance_gets_a_shallower_search_and_only_for_a_number_of_generations():
    easy = generate(customers=50, periods=3, seed=1)
    assert sizes(Parameters(), easy) == (50, 100)
    assert sizes(Parameters(time_limit=10), easy) == sizes(PRESETS["Paper's settings"], easy) == (50, 208)
    assert sizes(Parameters(), easy.replace(policy="ml")) == (50, 208)
    assert sizes(Parameters(), easy.replace(vehicles=2)) == (50, 150)


@pytest.mark.parametrize("limits", [{}, SHORT, {"time_limit": 1, "threads": 2}, {"generations": 7}])
@pytest.mark.parametrize("chosen", [{}, {"population": 10}, {"population": 10, "vns_depth": 0}, {"vns_depth": 1800}])
def test_what_can_be_left_unset_gives_the_same_run(limits, chosen):
    resolved = Parameters(**limits, **chosen).resolved(FLEET)
    brief = resolved.unresolved(FLEET)
    assert brief.resolved(FLEET) == resolved
    assert brief.changed.keys() - {"population"} <= (limits | chosen).keys()
