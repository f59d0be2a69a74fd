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


@pytest.mark.parametrize(
    ("winners_cost", "winners_stock", "cause"),
    [
        (SimulationCost(90), 40, "it must leave stock after the last day, and ended with more"),
        (SimulationCost(80, shortage=10), 50, "it drives even where a lost sale is cheaper"),
        (SimulationCost(80, transshipment=10), 60, "it drives even where a transfer is cheaper"),
        (SimulationCost(90), 50, "one short search plans all its days, and may miss the cheapest plan"),
    ],
)
def test_hindsights_loss_is_put_down_only_to_what_the_table_shows(winners_cost, winners_stock, cause):
    seer = SimulationRecord(Scenario(strategy="hindsight"), SimulationCost(100), 1, 50)
    winner = SimulationRecord(Scenario(strategy="rolling"), winners_cost, 1, winners_stock)
    assert f"Hindsight can lose: {cause}. " in conclusion(summarise([seer, winner]))


@pytest.mark.parametrize("fill_rate", [1, 0.9999, 0.97, 0.2])
def test_the_axis_of_the_fill_rate_has_no_room_for_a_tick_beyond_100(fill_rate):
    runs = [record._replace(fill_rate=fill_rate) for record in records("rolling", [1] * 3)]
    axis = cost_against_fill_rate(summarise(runs), Units())["layout"]["xaxis"]
    low, high = axis["range"]
    assert low < 100 * fill_rate <= 100 < high < 100 + (high - low) / axis["nticks"]
