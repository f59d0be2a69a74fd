import threading
from collections import deque
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings

import irp
from irp import InputError, StopSignal, evaluate, generate, load_sample
from irp.exact import prove
from irp.hair import programs
from irp.model import HairStep, Parameters, Status
from tests.hair.support import instances

TOWNS = load_sample("market-towns")


def hair(instance=TOWNS, **settings):
    return irp.solve(instance, algorithm="hair", **settings)


def timeless(result):
    return [replace(each, seconds=0, best=each.best and replace(each.best, seconds=0)) for each in result.history]


def counts(result):
    return {each.name: each for each in result.history[-1].contributions}


@given(instances(customers=5, periods=4))
@settings(max_examples=40)
@pytest.mark.slow
def test_it_comes_within_a_per_cent_of_the_proven_optimum_of_small_instances_of_every_kind(instance):
    optimum = deque(prove(instance, time_limit=60), maxlen=1)[0].best
    result = hair(instance, generations=60, jump_after=300)
    assert (result.cost and result.cost.total) == (optimum and pytest.approx(optimum.cost.total, rel=0.01))


@given(instances())
@settings(max_examples=20)
def test_every_best_plan_is_feasible_cheaper_than_the_last_and_priced_by_the_evaluator(instance):
    history = hair(instance, generations=12, jump_after=200).history
    assert [snapshot.generation for snapshot in history] == list(range(13))
    bests = [snapshot.best for snapshot in history if snapshot.best]
    for best in bests:
        evaluation = evaluate(instance, best.plan)
        assert (evaluation.feasible, evaluation.cost) == (True, best.cost)
    costs = [best.cost.total for best in bests]
    assert costs == sorted(costs, reverse=True)


def test_it_reaches_the_optimum_of_the_first_sample():
    assert hair().cost.total == pytest.approx(irp.best_known(TOWNS).cost, abs=0.01)


def test_a_seed_fixes_the_run():
    first, again, other = (timeless(hair(generations=40, jump_after=500, seed=seed)) for seed in (3, 3, 4))
    assert first == again != other


def test_the_snapshots_show_a_wandering_solution_that_sometimes_breaks_a_rule():
    history = hair(load_sample("small-van"), generations=100).history[20:]
    assert any(each.current.feasible and each.current.cost > each.best.cost.total + 1 for each in history)
    assert any(each.current.overload > 0 for each in history)
    assert any(0 < each.feasible_share < 1 for each in history)
    assert (history[-1].progress, history[-1].members, history[-1].mean_cost) == (1, None, None)


def test_the_savings_of_the_steps_add_up_to_the_fall_of_the_best_cost():
    result = hair(generate(customers=30, periods=6, seed=1).replace(capacity=10**4), generations=30)
    fall = result.history[0].best.cost.total - result.cost.total
    assert sum(each.saving for each in counts(result).values()) == pytest.approx(fall)
    assert any(step.is_program and counts(result)[step].saving > 0 for step in HairStep)
    assert {maker for each in result.history for maker in each.best.made_by} <= {"start", *HairStep}


def test_the_programs_and_the_jumps_can_be_switched_off():
    plain, whole = hair(generations=40, mip_nodes=0, jump_after=0), hair(generations=40, jump_after=200)
    for step in (HairStep.REASSIGN, HairStep.MERGE, HairStep.REVISIT, HairStep.JUMP):
        assert counts(plain)[step].tried == 0 < counts(whole)[step].tried
    assert whole.history[-1].restarts == counts(whole)[HairStep.JUMP].tried


def test_a_time_limit_alone_ends_the_run():
    result = hair(time_limit=0.3)
    assert (result.parameters.generations, result.history[-1].progress, result.seconds >= 0.3) == (None, 1, True)


def test_stop_ends_the_run_with_its_best_plan():
    stop = StopSignal()
    result = hair(generations=10**6, stop=stop, on_snapshot=lambda each: each.generation == 5 and stop.set())
    assert (result.generations, result.status) == (6, Status.FEASIBLE)


def test_stop_reaches_into_an_integer_program_and_leaves_no_thread(monkeypatch):
    stop, statuses = StopSignal(), []

    class Stopped(programs.Model):
        def optimizeNogil(self):
            stop.set()
            super().optimizeNogil()
            statuses.append(self.getStatus())

    monkeypatch.setattr(programs, "Model", Stopped)
    result = hair(generate(customers=200, periods=12, seed=1).replace(capacity=10**5), stop=stop)
    assert (statuses, result.status) == (["timelimit"], Status.FEASIBLE)
    assert "integer-program" not in [thread.name for thread in threading.enumerate()]


def test_a_fleet_gets_a_sentence_that_says_why_not():
    with pytest.raises(
        InputError, match=r"HAIR plans for one vehicle, not 2, because .* only one route in each period"
    ):
        hair(load_sample("two-vans"))


def test_an_instance_past_the_limit_is_refused():
    with pytest.raises(InputError, match="at most 6,000 customers × periods, not 6,060"):
        hair(generate(customers=101, periods=60))


@pytest.mark.parametrize(
    ("name", "value"), [("tabu_tenure", -1), ("penalty_after", 0), ("jump_after", 1.5), ("mip_nodes", "many")]
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(InputError) as error:
        Parameters(**{name: value})
    assert error.value.field == name


def test_it_borrows_nothing_of_the_vns_but_the_routes_and_their_moves():
    source = "".join(path.read_text(encoding="utf-8") for path in Path(programs.__file__).parent.glob("*.py"))
    borrowed = {line.split()[1] for line in source.splitlines() if line.startswith("from irp.search.vns")}
    assert {name.rpartition(".")[2] for name in borrowed} == {
        "routes",
        "route_moves",
        "route_descent",
        "visit_set",
        "decoding",
    }
