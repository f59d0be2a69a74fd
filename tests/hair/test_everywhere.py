"""HAIR in files, commands, sweeps and charts."""

import csv
import io
import json

import pytest

import irp as lab
from irp import charts
from irp.algorithms import METHODS
from irp.algorithms.labels import settings_in_use, short_labels
from irp.charts.figure import to_json
from irp.experiments.running.records import Job
from irp.experiments.running.run_log import parse_records, records_csv
from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.sweep import Sweep
from irp.formats import history_csv, parse_run, run_bytes
from irp.model import InputError, Parameters
from irp.model.parameters import BUDGET
from irp.reports import html_report
from tests.cli.support import error_of, irp

HAIR_SETTINGS = METHODS["hair"].dials
HAIR = Parameters(algorithm="hair", generations=60, tabu_tenure=7, jump_after=1500)
VAN = lab.load_sample("small-van")


@pytest.fixture(scope="module")
def result():
    return lab.solve(VAN, HAIR)


def traces(chart):
    return {trace["name"]: trace for trace in reversed(json.loads(to_json(chart))["data"])}


def test_a_run_is_stored_whole(result):
    opened = parse_run(run_bytes(result))
    assert (opened.parameters, opened.history) == (result.parameters, result.history)


def test_a_run_without_hairs_settings_opens_with_their_defaults():
    run = lab.solve(VAN, generations=1)
    document = json.loads(run_bytes(run))
    document["parameters"] = {
        name: value for name, value in document["parameters"].items() if name not in HAIR_SETTINGS
    }
    assert parse_run(json.dumps(document).encode()).parameters == run.parameters


def test_the_history_and_the_report_tell_of_the_current_solution(result):
    last = list(csv.DictReader(io.StringIO(history_csv(result).decode("utf-8-sig"))))[-1]
    assert float(last["current_cost"]) == pytest.approx(result.history[-1].current.cost)
    report = html_report(result)
    assert "HAIR · tabu tenure 7 · penalty after 10 · jump after 1,500 · 100 MIP nodes" in report
    assert "Penalties" in report
    assert "Operators:" not in report


def test_a_row_of_a_table_answers_its_own_job_and_no_other():
    job = Job(VAN, HAIR.replace(generations=2, jump_after=None))
    (record,) = parse_records(records_csv([job.perform()[0]]), "runs.csv")
    assert (record.key, record.parameters) == (job.key, job.parameters)
    assert record.key == Job(VAN, job.parameters.replace(pc=0.9)).key
    assert record.key != Job(VAN, job.parameters.replace(tabu_tenure=8)).key
    assert Job(VAN, Parameters()).key == Job(VAN, Parameters(tabu_tenure=8)).key


def test_each_algorithm_is_described_by_the_settings_that_it_reads():
    assert set(settings_in_use(HAIR)) == {"algorithm", *BUDGET, *HAIR_SETTINGS}
    assert not set(settings_in_use(Parameters())) & set(HAIR_SETTINGS)
    plain = Parameters(algorithm="hair")
    assert short_labels([plain, plain.replace(mip_nodes=0), Parameters()]) == [
        "HAIR",
        "HAIR (no integer programs)",
        "MA",
    ]


def test_the_units_of_an_instance_change_only_the_scale(result):
    customers = tuple(
        type(c)(
            **vars(c)
            | {f: getattr(c, f) * 1000 for f in ("start", "maximum", "minimum", "demand")}
            | {"holding": c.holding / 1000}
        )
        for c in VAN.customers
    )
    s = VAN.supplier
    supplier = type(s)(
        **vars(s) | {"start": s.start * 1000, "production": s.production * 1000, "holding": s.holding / 1000}
    )
    grams = lab.solve(VAN.replace(customers=customers, supplier=supplier, capacity=VAN.capacity * 1000), HAIR)
    for one, other in zip(result.history, grams.history, strict=True):
        expected = one.current.cost, 1000 * one.current.overload, one.current.overload_penalty / 1000
        assert (other.current.cost, other.current.overload, other.current.overload_penalty) == pytest.approx(expected)


def test_the_convergence_marks_the_walk_the_broken_rules_and_the_programs(result):
    drawn = traces(charts.convergence(result.history, result.parameters))
    by_generation = {max(each.generation, 0.5): each for each in result.history}
    assert "Mean" not in drawn
    assert drawn["Breaks a rule"]["x"] == [x for x in drawn["Current"]["x"] if not by_generation[x].current.feasible]
    assert all(by_generation[x].best.made_by[-1] in ("reassign", "merge", "revisit") for x in drawn["By program"]["x"])
    assert len(drawn["Jump"]["x"]) == result.history[-1].restarts > 0


@pytest.mark.parametrize("magnified", [False, True])
def test_the_whole_walk_fits_on_the_convergence_chart(result, magnified):
    chart = charts.convergence(
        result.history, result.parameters, levels=[("Best", result.cost.total)], magnified=magnified
    )
    low, high = chart["layout"]["yaxis"]["range"]
    assert all(low <= place <= high for place in traces(chart)["Current"]["y"])


def test_the_recent_walk_ends_at_the_generation_on_show(result):
    assert traces(charts.recent_walk(result.history, HAIR, result.history[20]))["Current"]["x"] == list(range(21))
    assert "Press Run" in to_json(charts.recent_walk([], HAIR))


def test_the_recent_walk_marks_jumps_and_a_last_solution_that_breaks_a_rule(result):
    jump = next(each for each in result.history if each.restarts)
    assert traces(charts.recent_walk(result.history, HAIR, jump))["Jump"]["x"] == [jump.generation]
    for at in result.history[10:30]:
        assert (
            "triangle" in charts.recent_walk(result.history, HAIR, at)["data"][-1]["marker"]["symbol"]
        ) != at.current.feasible


def test_solve_names_its_settings(capsys):
    status, out, _ = irp(capsys, "solve", "village-bakery", "--algorithm", "hair", "--generations", 5, "--mip-nodes", 0)
    assert status == 0
    assert "Settings: tabu tenure 10, penalty after 10, jump after 1,500, no integer programs" in out


@pytest.mark.parametrize(("algorithm", "flag"), [("hair", "--population"), ("ma", "--tabu-tenure")])
def test_a_flag_of_the_other_kind_of_search_is_not_ignored_in_silence(capsys, algorithm, flag):
    status, _, err = irp(capsys, "solve", "village-bakery", "--algorithm", algorithm, "--generations", 1, flag, 5)
    assert (status, err) == (0, f"Note: --algorithm {algorithm} does not read {flag}.\n")


@pytest.mark.parametrize("command", [("solve",), ("sweep", "--vary", "tabu-tenure=1,2")])
def test_the_commands_refuse_a_fleet(capsys, command):
    assert error_of(capsys, *command, "two-vans", "--algorithm", "hair").startswith("HAIR plans for one vehicle, not 2")


def test_a_sweep_varies_its_parameters(capsys):
    arguments = "sweep village-bakery --algorithm hair --vary mip-nodes=0,10 --runs 2 --generations 3 --workers 1"
    status, out, _ = irp(capsys, *arguments.split())
    assert (status, "2 settings × 2 seeds = 4 runs" in out, "MIP nodes" in out) == (0, True, True)


@pytest.mark.parametrize(
    ("algorithm", "vary", "fault"),
    [("hair", "pc=0,1", "Pc is not a setting of HAIR"), ("ma", "tabu-tenure=0,1", "so choose HAIR")],
)
def test_a_sweep_refuses_a_setting_that_its_algorithm_does_not_read(algorithm, vary, fault):
    with pytest.raises(InputError, match=fault):
        Sweep(instances=(VAN,), axes=(parse_axis(vary),), runs=1, base=Parameters(algorithm=algorithm))
