import json
import math
from dataclasses import fields, replace

import numpy as np
import pytest

from irp.formats import instance_bytes, load_instance, load_run, parse_instance, parse_run, run_bytes
from irp.formats.runs import run_json
from irp.model import Members, Parameters, Snapshot, Status
from irp.model.parameters import PAPER_OPERATORS
from tests.formats.support import FIRST_MOVES, FIXTURES, detailed_run, refusal, triangle_run
from tests.support import triangle

INSTANCE = instance_bytes(triangle(), ".json").decode()


def test_an_instance_file_of_version_1_still_loads():
    instance = load_instance(FIXTURES / "instance-v1.json")
    assert instance.names == ("Dépôt", "Harbour", "=1+1")
    assert (instance.periods, instance.capacity, instance.vehicles, instance.policy) == (3, 80, 2, "ml")
    assert (instance.initial_holding, instance.round_distances, instance.cost_per_km) == (False, True, 1.5)
    assert instance.production.tolist() == [30, 40, 50]
    assert instance.demand[:, 1:].tolist() == [[10, 20], [12.5, 20], [5, 20]]
    assert instance.minimum.tolist() == [0, 0, 5]


def test_a_run_file_of_version_1_still_opens():
    run = load_run(FIXTURES / "run-v1.json")
    used = triangle_run().parameters.replace(vns_depth=None, threads=1, neighbourhoods=FIRST_MOVES, **PAPER_OPERATORS)
    assert run == replace(triangle_run(), parameters=used)
    assert run.cost.total == pytest.approx(70)
    assert parse_run(run_bytes(run)) == run


def test_a_run_file_of_version_2_still_opens():
    used = detailed_run().parameters.replace(neighbourhoods=FIRST_MOVES)
    assert load_run(FIXTURES / "run-v2.json") == replace(detailed_run(), parameters=used)


def test_an_own_operator_is_stored_as_its_name():
    run = replace(detailed_run(), parameters=Parameters(mutation=lambda child, rng: child))
    mutation = parse_run(run_bytes(run)).parameters.mutation
    assert (mutation, mutation.function) == ("own:<lambda>", None)


def test_members_read_back_bit_for_bit_from_short_numbers():
    rng = np.random.default_rng(1)
    members = Members.of(10 ** rng.uniform(-3, 20, 1000), rng.random(1000), rng.random(1000) < 0.5)
    run = detailed_run()
    assert b'"costs": [95, 96.13, 51180.62, 61.5], "distances": [0, 0.1, 0.33333334, 1]' in run_bytes(run)
    run = replace(run, history=(replace(run.history[-1], members=members),))
    assert parse_run(run_bytes(run)) == run


def test_only_the_essentials_are_required():
    document = json.loads(INSTANCE)
    for key in ("name", "description", "vehicles", "policy", "initial_holding", "round_distances", "cost_per_km"):
        del document[key]
    del document["customers"][0]["minimum"]
    assert parse_instance(json.dumps(document).encode("utf-16"), "Triangle.JSON") == triangle()


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('"periods": 3,', '"periods": 3', "Line 7, column 3: this is not valid JSON"),
        ('"version": 1', '"version": 99', "The file has format version 99, but this IRP Lab reads up to"),
        ('"version": 1', '"version": "1"', "The JSON's 'version' must be a whole number"),
        ("irp-lab-instance", "geojson", "The JSON's 'format' must be 'irp-lab-instance', not 'geojson'."),
        ('"capacity": 80,', "", "The JSON has no 'capacity'."),
        ('"minimum": 5', '"minumum": 5', "The JSON has 'customers[1].minumum', which is not a key of this format."),
        ('"periods": 3', '"periods": 3, "periods": 4', "The key 'periods' appears twice"),
        ('"periods": 3', '"periods": 1e9', "The number of periods must be between 1 and 60"),
        ('"start": 40', '"start": "40"', "In the JSON, 'customers[1].start' must be a number, not \"40\"."),
        ('"start": 40', '"start": NaN', "In the JSON, 'customers[1].start' must be a finite number, not NaN."),
        ('"start": 40', '"start": 70', "At customers[1]: the starting stock of Mill must be at most"),
        ('"demand": 20', '"demand": [1, 2]', "The demand of Mill covers 2 periods, not 3."),
        ('"demand": 20', '"demand": {}', "In the JSON, 'customers[1].demand' must be a number"),
        ('"round_distances": false', '"round_distances": "no"', "In the JSON, 'round_distances' must be true or false"),
        ("Mill", "\\ud800", "The JSON has a \\u escape that is only half a character."),
        (INSTANCE, "[1]", "The JSON must be an object"),
        pytest.param(INSTANCE, "[" * 100_000, "The JSON is nested too deeply", id="deep"),
    ],
)
def test_a_fault_in_an_instance_is_named(old, new, expected):
    assert refusal(parse_instance, INSTANCE.replace(old, new).encode(), "t.json").startswith(expected)


def test_a_run_reads_back_equal_and_stores_each_plan_once():
    data = run_bytes(triangle_run())
    run = parse_run(data)
    assert run == triangle_run()
    assert len(json.loads(data)["solutions"]) == 2
    assert run.history[1].best is run.history[2].best


def test_the_file_covers_every_field_of_a_run():
    run = triangle_run()
    document = json.loads(
        run_bytes(replace(run, history=tuple(replace(each, uncompiled=True) for each in run.history)))
    )
    assert set(document["history"][0]) == {field.name for field in fields(Snapshot)}
    assert set(run_json._Parameters.model_fields) == {field.name for field in fields(Parameters)}


def test_proofs_read_back_equal():
    run = replace(triangle_run(), parameters=Parameters(algorithm="exact", time_limit=5))
    first, *_, last = run.history
    optimal = replace(run, status=Status.OPTIMAL, history=(replace(last, bound=last.best.cost.total),))
    infeasible = replace(run, status=Status.INFEASIBLE, reason="No.", history=(replace(first, bound=math.inf),))
    for result in (optimal, infeasible, replace(infeasible, history=())):
        assert parse_run(run_bytes(result)) == result
        assert b"Infinity" not in run_bytes(result)


def test_a_run_file_also_serves_as_its_instance():
    assert parse_instance(run_bytes(triangle_run()), "run.json") == triangle()


def test_a_replay_too_large_to_open_is_thinned_to_its_ends(monkeypatch):
    run = triangle_run()
    monkeypatch.setattr(run_json, "MAX_FILE_BYTES", len(run_bytes(run)) - 1)
    assert [snapshot.generation for snapshot in parse_run(run_bytes(run)).history] == [0, 2, 3]


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        (("solutions", 0, "total"), 1, "At solutions[0]: the file says that the plan costs 1, but it costs"),
        (("solutions", 1, "plan", 1), [], "At solutions[1]: in period 2, Harbour runs out"),
        (("solutions", 1, "plan", 1), [[[9, 1]]], "At solutions[1]: in period 2 the plan visits customer 9"),
        (("instance", "capacity"), 50, "At solutions[1]: in period 2, vehicle 1 carries 70 but holds 50."),
        (("cost", "total"), 1, "The file says that the plan costs 1, but it costs 70.00."),
        (("plan", 1), [], "The run's plan is not the one with which its replay ends."),
        (("history", 3, "best"), 2, "Generation 3 refers to solutions[2], which is not there."),
        (("history", 3, "contributions", 0, 0), "<b>", "In the JSON, 'history[3].contributions[0][0]'"),
        (("status",), "optimal", "The run's status is optimal, but its bound does not reach"),
        (("status",), "infeasible", "The run's status is infeasible, but it ends with a plan."),
        (("parameters", "pc"), 2, "Pc must be between 0 and 1, not 2."),
        (("parameters", "threads"), "2", "In the JSON, 'parameters.threads' must be a whole number"),
        (("parameters", "selection"), "own:best", "The selection must be one of"),
        (("solutions", 0, "made_by"), ["<b>"], "In the JSON, 'solutions[0].made_by[0]'"),
        (("history", 1, "members", "distances"), [0], "In generation 1: the members' costs and distances differ"),
        (("history", 1, "members", "infeasible"), [4], "In generation 1: the members have no index 4"),
        (("history", 1, "members", "costs", 0), 1e39, "In the JSON, 'history[1].members.costs[0]' cannot be"),
        (("version",), 3, "The file has format version 3"),
        (("format",), "irp-lab-instance", "The file holds an instance, not a run"),
    ],
)
def test_an_altered_run_is_refused(path, value, expected):
    document = inner = json.loads(run_bytes(detailed_run()))
    for step in path[:-1]:
        inner = inner[step]
    inner[path[-1]] = value
    assert refusal(parse_run, json.dumps(document).encode()).startswith(expected)
