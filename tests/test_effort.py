"""A limit of effort, everywhere above the search itself."""

import json
from dataclasses import replace

import pytest

import irp
from irp.charts.experiments.settings import quartile_curves
from irp.experiments.conclusion import conclusion
from irp.experiments.findings import findings_of
from irp.experiments.race import Race
from irp.experiments.running.estimate import time_runs
from irp.experiments.running.records import Job
from irp.experiments.running.run_log import parse_records, records_csv
from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.named import parse_named
from irp.experiments.sweeps.sweep import Sweep
from irp.formats import parse_run, run_bytes
from irp.keeping.content import digested
from irp.keeping.searches import KeptRace, settings_digest
from irp.model import InputError, Measure, Parameters, Snapshot
from irp.reports.commands import sweep_command
from irp.solving import solve
from tests.cli.support import irp as command
from tests.support import random_instance, triangle

INSTANCE = random_instance(3, customers=8)
HAIR = Parameters(algorithm="hair", mip_nodes=0)


@pytest.mark.parametrize("effort", [0, -1, float("nan"), float("inf"), 1e7, "much"])
def test_an_effort_must_be_a_positive_number(effort):
    with pytest.raises(InputError, match="The effort must"):
        Parameters(effort=effort)


def test_irp_solve_takes_it_and_gives_the_same_plan_on_any_threads(capsys):
    arguments = ("solve", "market-towns", "--effort", 0.05)
    one, two = (json.loads(command(capsys, *arguments, "--threads", threads, "--json").out) for threads in (1, 2))
    assert (one["plan"], one["generations"]) == (two["plan"], two["generations"])
    assert (one["parameters"]["effort"], one["parameters"]["generations"]) == (0.05, None)
    assert "and an effort of 0.05 in" in command(capsys, *arguments).out


@pytest.mark.parametrize(("time_limit", "seconds"), [(None, 0.05), (60, 0.05), (0.02, 0.02)])
def test_hair_gets_as_many_seconds(time_limit, seconds):
    parameters = HAIR.replace(effort=0.05, time_limit=time_limit)
    result = solve(INSTANCE, parameters)
    assert result.parameters.most_seconds == seconds
    assert result.history[-2].seconds < seconds <= result.seconds


def test_so_does_the_exact_method_and_the_command_says_so(capsys):
    status, out, err = command(capsys, "solve", "village-bakery", "--algorithm", "exact", "--effort", 2, "--json")
    assert (status, json.loads(out)["parameters"]["time_limit"]) == (0, 2)
    assert "The exact method counts no effort, so it gets 2 s" in err


def test_a_stored_run_keeps_its_effort():
    result = solve(INSTANCE, effort=0.02, vns_depth=0)
    opened = parse_run(run_bytes(result))
    assert (opened.parameters, opened.best.effort) == (result.parameters, result.best.effort)
    assert [each.effort for each in opened.history] == [each.effort for each in result.history]
    assert 0 < result.best.effort <= result.history[-1].effort


def test_a_stored_race_with_hair_first_is_still_one_at_equal_effort():
    race = Race(instance=INSTANCE, racers=(HAIR, Parameters()), effort=0.02)
    kept = KeptRace(tuple(solve(INSTANCE, racer) for racer in race.racers))
    again = KeptRace.of_files(kept.files()).race
    assert (again.effort, again.seconds, again.measure) == (0.02, None, Measure.EFFORT)


def test_a_setting_counts_in_the_digest_of_stored_work_only_where_it_is_used():
    assert digested(Parameters(generations=5, tabu_tenure=3)) == {"generations": 5}
    assert settings_digest(Parameters(generations=5, effort=1)) != settings_digest(Parameters(generations=5))


def test_a_curve_has_efforts_only_under_such_a_limit():
    records = [Job(INSTANCE, Parameters(**limit)).perform()[0] for limit in ({"effort": 0.02}, {"generations": 2})]
    assert parse_records(records_csv(records), "runs.csv") == records
    assert [{bool(point.effort) for point in record.curve} for record in records] == [{True}, {False}]


@pytest.mark.parametrize(
    ("settings", "effort"),
    [({}, 1), ({"effort": 3}, 3), ({"generations": 0}, None), ({"time_limit": 2}, None), ({"algorithm": "hair"}, None)],
)
def test_a_comparison_without_a_limit_gets_the_usual_effort(settings, effort):
    assert Parameters(**settings).for_comparison().effort == effort


def test_sweeps_use_it_by_default(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr("irp.model.parameters.USUAL_EFFORT", 0.01)
    table = tmp_path / "runs.csv"
    irp.sweep(irp.load_sample("market-towns"), {"pvns": [0, 0.5]}, runs=1, workers=1, csv=table)
    records = parse_records(table.read_bytes(), table.name)
    assert [(record.resolved.effort, record.resolved.generations) for record in records] == [(0.01, None)] * 2
    same = ("sweep", "market-towns", "--vary", "pvns=0,0.5", "--runs", 1, "--csv", table, "--dry-run")
    assert "of which 2 are already in" in command(capsys, *same).out


def test_the_command_of_an_older_sweep_without_a_limit_names_its_generations():
    sweep = Sweep(instances=(INSTANCE,), axes=(parse_axis("pc=0,1"),), runs=2)
    assert sweep_command(sweep, 1)[0].endswith("--generations 200")


def test_beside_hair_the_conclusion_says_what_it_got_and_its_seconds_stand_in_on_the_chart():
    named = (parse_named("ma"), parse_named("Tabu:hair,mip_nodes=0"))
    sweep = Sweep(instances=(INSTANCE,), named=named, runs=2, base=Parameters(effort=0.03))
    findings = findings_of(sweep, [job.perform()[0] for job in sweep.jobs()])
    assert "HAIR counts no effort, so it gets 0.03 s" in conclusion(findings)
    assert sweep.measure is Measure.EFFORT
    ma = next(each for each in findings.summaries if each.label == "ma").runs[0]
    slower = replace(ma, record=replace(ma.record, curve=tuple(each._replace(seconds=9) for each in ma.record.curve)))
    x, (_, middle, _) = quartile_curves([slower], against=Measure.EFFORT)
    assert (x[-1], middle[-1]) == pytest.approx((0.03, ma.gap), abs=0.002)
    assert Measure.EFFORT.at(Snapshot(generation=1, seconds=2, progress=0, best=None)) == 2


def test_a_forecast_goes_by_this_machines_pace(monkeypatch):
    def snapshots(instance, parameters, stop):
        effort = parameters.effort
        yield Snapshot(generation=0, seconds=3 * effort / parameters.threads, effort=effort, progress=1, best=None)

    monkeypatch.setattr("irp.solving.snapshots", snapshots)
    forecasts = {
        Parameters(effort=10): 30,
        Parameters(effort=10, threads=2): 15,
        Parameters(effort=10, time_limit=4): 4,
        HAIR.replace(effort=10): 10,
    }
    assert {each: time_runs([Job(triangle(), each)]).mean for each in forecasts} == pytest.approx(forecasts)
