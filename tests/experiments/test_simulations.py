import pytest

from irp.charts.experiments.simulation import cost_against_fill_rate
from irp.experiments.running.runner import run_jobs
from irp.experiments.simulations.study import SimulationRecord, Study
from irp.experiments.simulations.summary import TOO_FEW, conclusion, summarise
from irp.model import Units
from irp.simulation.day import SimulationCost
from irp.simulation.scenario import Scenario, Strategy
from tests.support import triangle

LUCK = [1000 + 300 * seed for seed in range(10)]  # of the days: far more than the strategies differ by


def records(strategy, factors, transshipment=False):
    return [
        SimulationRecord(
            Scenario(strategy=strategy, seed=seed, transshipment=transshipment), SimulationCost(luck * factor), 0.99
        )
        for seed, (luck, factor) in enumerate(zip(LUCK, factors, strict=False))
    ]


def test_strategies_are_compared_seed_by_seed_and_hindsight_is_no_rival():
    mixed = [0.9, 1.1] * 5
    runs = records("reorder", [1.02] * 10) + records("rolling", [1] * 10) + records("fixed", mixed)
    assert conclusion(summarise(runs + records("hindsight", [0.8] * 10))) == (
        "Over 10 seeds, the rolling plan was the cheapest on average, and met 99.00% of the demand. "
        "It cost 0.6% less than the fixed plan, which may be luck. "
        "It cost 2.0% less than the reorder point, a clear difference. "
        "Hindsight, which knew the demand, cost 20.0% less than the rolling plan."
    )


@pytest.mark.parametrize(
    ("factors", "words"),
    [
        ([0.9] * 10, "Transfers paid off for the rolling plan: it cost 10.0% less than without them."),
        ([1.1] * 10, "Transfers did not pay off for the rolling plan: it cost 10.0% more than without them."),
        ([1] * 10, "Transfers made no clear difference to the rolling plan: it cost the same as without them."),
        ([0.9] * 3, f"With transfers, the rolling plan cost 10.0% less than without them. {TOO_FEW}"),
    ],
)
def test_when_transfers_pay(factors, words):
    assert conclusion(summarise(records("rolling", [1] * 10) + records("rolling", factors, True))).endswith(words)


def test_only_the_seeds_that_all_have_finished_count_and_the_chart_has_their_intervals():
    crashed = SimulationRecord(Scenario(strategy="fixed", seed=3), reason="A planted fault")
    fixed, rolling = summaries = summarise([*records("rolling", [1] * 10), *records("fixed", [2] * 3), crashed])
    assert (fixed.cost.total, rolling.cost.total) == (2600, 1300)
    mean = cost_against_fill_rate(summaries, Units())["data"][-1]
    assert (mean["x"], mean["y"]) == (pytest.approx([99]), [1300])
    assert mean["error_y"]["array"] == pytest.approx([4.3027 * 300 / 3**0.5], rel=1e-4)


def test_a_cluster_gives_what_this_process_gives():
    distributed = pytest.importorskip("distributed")
    scenario, strategies = Scenario(days=4, transshipment=True), (Strategy.REORDER, Strategy.ROLLING)
    jobs = Study(instances=(triangle(),), scenario=scenario, strategies=strategies, runs=2).jobs()
    where = {"host": "127.0.0.1", "dashboard_address": None, "processes": False, "protocol": "tcp"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **where) as cluster:
        found = run_jobs(jobs, scheduler=cluster.scheduler_address)
    assert len(found) == 8
    assert [record[:4] for record in found] == [job.perform()[0][:4] for job in jobs]
