import json
import shlex
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from irp.catalogue import sample
from irp.cli import main
from irp.model import InputError, Parameters
from irp.model.generator import Recipe, generate
from irp.model.parameters import DEFAULT_OPERATORS, PAPER_OPERATORS
from irp.solving import solve
from irp.ui.presets import ALL_THREADS, OPENING
from irp.ui.state.choice import Entry
from irp.ui.state.link import command, link_query, read_instance, read_solve_settings
from tests.support import triangle

OWN = Entry("", triangle())
RECIPE = Recipe(customers=7, periods=4, seed=9, layout="ring", vehicles=2, holding_high=0.123456789012, policy="ml")
ENTRIES = [
    Entry("road-salt", sample("road-salt").instance, sample="road-salt").changed(policy="ml", initial_holding=False),
    Entry("", generate(RECIPE), recipe=RECIPE).changed(vehicles=3, round_distances=False),
]
SETTINGS = [
    Parameters(algorithm="ga", pc=1 / 3, seed=2**32 - 1, generations=3, neighbourhoods=(), threads=ALL_THREADS),
    Parameters(population=6, generations=4, time_limit=500, neighbourhoods=("swap", "2-opt"), restart_after=0),
    Parameters(generations=3, vns_depth=2, **PAPER_OPERATORS),
    Parameters(generations=3, vns_depth=0, scope="routes", **DEFAULT_OPERATORS),
]
CASES = list(zip(ENTRIES * 2, SETTINGS, strict=True))


def read_link(query):
    return read_instance(query, OWN), read_solve_settings(query)


@pytest.mark.parametrize(("entry", "parameters"), CASES)
def test_a_link_restores_the_instance_and_every_setting(entry, parameters):
    linked, settings = read_link(link_query(entry, parameters))
    assert (linked, settings.in_use) == (entry, parameters.in_use)


@pytest.mark.parametrize(("entry", "parameters"), CASES)
def test_the_command_makes_the_same_run(entry, parameters, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for line in f"{command(entry, parameters.resolved(entry.instance))} --json".splitlines():
        capsys.readouterr()
        assert main(shlex.split(line)[1:]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["cost"]["total"] == pytest.approx(solve(entry.instance, parameters).cost.total, abs=0.005)


def test_a_link_with_settings_but_no_depth_is_not_shallow_and_one_without_settings_is():
    assert read_link({"sample": "two-vans", "pvns": "0.3"})[1] == Parameters(pvns=0.3, threads=ALL_THREADS)
    assert read_link({"sample": "two-vans"})[1] == OPENING
    assert OPENING.vns_depth == 0


def test_a_link_leaves_all_threads_to_the_server_and_gets_no_more_than_it_has():
    assert "threads" not in link_query(ENTRIES[0], OPENING)
    assert read_link({"threads": "256"})[1].threads == ALL_THREADS


def test_no_link_holds_an_instance_of_ones_own():
    assert link_query(OWN, Parameters()) is None


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"sample": "nowhere"}, "The sample must be one of"),
        ({"pc": "banana"}, "Pc must be a number"),
        ({"pm": "nan"}, "Pm must be a finite number"),
        ({"customers": "1e9"}, "number of customers must be between"),
        ({"vehicles": ""}, "number of vehicles must be a number"),
        ({"round_distances": "perhaps"}, "true or false"),
        ({"neighbourhoods": "swap,jump"}, "A neighbourhood must be one of"),
        ({"algorithm": "exact"}, "Prove optimum"),
        ({"selection": "luck"}, "The selection must be one of"),
        ({"crossover": "own:mine"}, "cannot hold an operator of your own"),
    ],
)
def test_nonsense_gets_a_sentence(query, cause):
    with pytest.raises(InputError, match=cause):
        read_link(query)


@pytest.mark.parametrize(
    ("version", "added", "second"),
    [
        (1, {}, {"scope": "routes", "pvns": 0.3, "time_limit": 2.5}),
        (2, {"crossover": "ox", "vns_depth": 3}, {"algorithm": "hair", "tabu_tenure": 4, "mip_nodes": 0}),
    ],
)
def test_the_links_of_each_release_open_whole(version, added, second):
    links = (Path(__file__).with_name("fixtures") / f"links-v{version}.txt").read_text().split()
    (ring, first), (salt, other) = (read_link(dict(parse_qsl(urlsplit(link).query))) for link in links)
    assert ring.instance == generate(customers=7, periods=4, seed=9, layout="ring", vehicles=2, policy="ml")
    assert salt.instance == sample("road-salt").instance.replace(policy="ml")
    settings = {"pc": 0.8, "pm": 0.25, "population": 20, "generations": 30, "seed": 5, "restart_after": 0, **added}
    assert first.replace(threads=1) == Parameters(algorithm="ga", neighbourhoods=("swap", "2-opt"), **settings)
    assert other.replace(threads=1) == Parameters(**second)
