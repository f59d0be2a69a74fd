import threading
from dataclasses import replace
from itertools import cycle, pairwise

import pytest

from irp.model import InputError, Parameters, StopSignal, evaluate
from irp.model.generator import generate
from irp.search import clock, evolve
from tests.search.support import trajectory

INSTANCE = generate(customers=14, periods=5, seed=4)
FLEET = generate(customers=14, periods=5, seed=4, vehicles=3, policy="ml")


@pytest.mark.parametrize("instance", [INSTANCE, FLEET])
def test_a_seed_fixes_the_whole_run(instance):
    assert trajectory(instance, generations=30, seed=5) == trajectory(instance, generations=30, seed=5)
    assert trajectory(instance, generations=30, seed=5) != trajectory(instance, generations=30, seed=6)


@pytest.mark.parametrize("scope", ["full", "routes"])
@pytest.mark.parametrize("instance", [INSTANCE, FLEET])
def test_the_ma_without_vns_is_the_ga(instance, scope):
    assert trajectory(instance, algorithm="ma", pvns=0, scope=scope) == trajectory(
        instance, algorithm="ga", scope=scope
    )


@pytest.mark.parametrize("instance", [INSTANCE, FLEET])
@pytest.mark.parametrize("depth", [0, 20])
def test_a_seed_gives_the_same_run_on_any_number_of_threads(instance, depth):
    one, *others = (trajectory(instance, generations=25, pvns=0.4, vns_depth=depth, threads=n) for n in (1, 2, 5))
    assert others == [one, one]


def test_the_run_stays_the_same_when_its_cores_come_and_go():
    parameters, cores = Parameters(generations=20, pvns=0.4, threads=3), cycle([3, 1, 0, 2])
    shared, alone = (list(evolve(FLEET, parameters, cores=ask))[-1] for ask in (lambda: next(cores), None))
    assert (shared.members, shared.contributions) == (alone.members, alone.contributions)


def test_no_thread_outlives_a_run_that_is_abandoned():
    run = evolve(FLEET, Parameters(pvns=1, threads=3))
    before = set(threading.enumerate())
    next(run), next(run)
    started = {thread for thread in set(threading.enumerate()) - before if thread.name.startswith("vns")}
    run.close()
    for thread in started:
        thread.join(30)
    assert started
    assert not any(thread.is_alive() for thread in started)


def test_every_chosen_child_gets_the_same_rounds_from_the_first_generation_on():
    """With only shakes of groups, each try of that neighbourhood is one round."""
    run = trajectory(INSTANCE, generations=20, population=10, pvns=1, vns_depth=7, neighbourhoods=["group"])
    for snapshot in run:
        tried = {c.name: c.tried for c in snapshot.contributions}
        assert (tried["vns"], tried["group"]) == (10 * snapshot.generation, 70 * snapshot.generation)


def test_depth_zero_descends_and_never_shakes():
    last = trajectory(INSTANCE, generations=20, vns_depth=0)[-1]
    tried = {c.name for c in last.contributions if c.tried}
    assert tried == {"crossover", "mutation", "vns", "swap", "2-opt", "or-opt", "customer"}


@pytest.mark.parametrize(
    ("settings", "maker"),
    [({"pm": 0, "pvns": 0}, "crossover"), ({"pc": 0, "pvns": 0}, "mutation"), ({"pc": 0, "pm": 0}, "vns")],
)
def test_each_new_best_plan_names_the_operator_that_made_it(settings, maker):
    first, *later = trajectory(INSTANCE, generations=40, **settings)
    assert first.best.made_by == ("seeding",)
    assert {snapshot.best.made_by for snapshot in later if snapshot.best != first.best} == {(maker,)}


def test_a_snapshot_shows_every_member_and_its_distance_from_the_best():
    last = trajectory(INSTANCE, generations=10, population=13)[-1]
    members = last.members
    assert len(members) == 13
    assert members.costs[members.feasible].mean() == pytest.approx(last.mean_cost)
    assert members.costs[members.feasible & (members.distances == 0)] == pytest.approx(last.best.cost.total)
    assert 0 < members.distances.max() <= 1


def test_family_replacement_fills_the_population_with_copies_and_crowding_does_not():
    settings = {"algorithm": "ga", "pc": 0, "pm": 0, "generations": 50}
    family, crowding = (trajectory(INSTANCE, replacement=name, **settings) for name in ("family", "crowding"))
    assert family[-1].diversity == 0
    assert crowding[-1].members == crowding[0].members


def test_the_ga_improves_by_crossover_and_mutation_alone():
    first, *_, last = trajectory(FLEET, algorithm="ga", pc=0, pm=0, restart_after=0)
    assert last.best == first.best
    tried = {c.name for c in trajectory(FLEET, algorithm="ga")[-1].contributions if c.tried}
    assert tried == {"crossover", "mutation"}


def test_a_neighbourhood_that_is_switched_off_is_never_tried():
    last = trajectory(INSTANCE, generations=30, neighbourhoods=["2-opt", "group"])[-1]
    assert {c.name for c in last.contributions if c.tried} == {"crossover", "mutation", "vns", "2-opt", "group"}


@pytest.mark.parametrize("instance", [INSTANCE, FLEET])
def test_neither_names_nor_the_order_of_customers_matter(instance):
    reordered = instance.replace(name="Other", customers=instance.customers[::-1])
    one, other = ([s.mean_cost for s in trajectory(each, generations=25)] for each in (instance, reordered))
    assert one == pytest.approx(other)


def test_the_best_plan_is_feasible_plainly_priced_and_survives_restarts():
    run = trajectory(INSTANCE, generations=60, restart_after=5)
    assert [snapshot.generation for snapshot in run] == list(range(61))
    assert run[-1].restarts > 1
    assert (run[0].progress, run[30].progress, run[-1].progress) == (0, 0.5, 1)
    for before, after in pairwise(run):
        evaluation = evaluate(INSTANCE, after.best.plan)
        assert evaluation.feasible
        assert evaluation.cost == after.best.cost
        assert after.best.cost.total <= before.best.cost.total


def test_a_stop_ends_the_run_and_keeps_its_best_plan():
    stop = StopSignal()
    run = evolve(INSTANCE, Parameters(generations=10**6), stop)
    before = [next(run) for _ in range(5)][-1]
    stop.set()
    (last,) = run
    assert last.best == before.best


def test_a_time_limit_alone_ends_the_run():
    *_, last = evolve(INSTANCE, Parameters(time_limit=0.05))
    assert last.seconds >= 0.05
    assert last.progress == 1


def test_waiting_between_generations_is_not_counted(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(clock, "perf_counter", lambda: now[0])
    for snapshot in evolve(INSTANCE, Parameters(generations=5, time_limit=100)):  # noqa: B007
        now[0] += 1000
    assert (snapshot.generation, snapshot.seconds) == (5, 0)


def test_a_population_too_large_for_memory_is_refused():
    huge = INSTANCE.replace(customers=[replace(INSTANCE.customers[0], x=i) for i in range(2000)], periods=60)
    with pytest.raises(InputError, match="population must be at most 227"):
        next(evolve(huge, Parameters(population=1000)))
