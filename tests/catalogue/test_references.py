from dataclasses import replace

import pytest

from irp.catalogue import LANDING_SAMPLE, Reference, best_known, references, sample
from irp.model import Parameters, Result, Snapshot, Solution, Status, evaluate, order_up_to
from scripts.record_best_known import better, read_records, variants
from tests.brute_force import optimum
from tests.support import triangle


@pytest.mark.parametrize(("name", "instance"), variants().items())
def test_each_recorded_cost_is_that_of_a_feasible_plan(name, instance):
    record = read_records()[instance.fingerprint]
    evaluation = evaluate(instance, record.plan)
    assert record.name == name
    assert evaluation.feasible
    assert round(evaluation.cost.total, 2) == best_known(instance).cost


def test_the_smallest_optimum_agrees_with_brute_force():
    instance = sample("village-bakery").instance
    assert best_known(instance).proven
    assert best_known(instance).cost == pytest.approx(optimum(instance))


def test_a_reference_follows_the_content_and_not_the_name():
    instance = sample(LANDING_SAMPLE).instance
    assert best_known(instance.replace(name="Mine", customers=instance.customers[::-1])) == best_known(instance)
    assert best_known(instance.replace(vehicles=2)) is None
    assert best_known(instance.replace(supplier=replace(instance.supplier, x=1))) is None


def test_the_lowest_of_several_references_wins():
    rows = [Reference(9, False, "a"), Reference(8, True, "b"), Reference(8, False, "c"), Reference(10, False, "d")]
    assert references.lowest(("f", row) for row in rows) == {"f": rows[1]}


def test_recording_never_replaces_a_cheaper_plan():
    def result(tours, status=Status.FEASIBLE):
        plan = order_up_to(triangle(), tours)
        best = Solution(plan, evaluate(triangle(), plan).cost)
        history = (Snapshot(generation=0, seconds=0, progress=1, best=best),)
        return Result(instance=triangle(), parameters=Parameters(), status=status, history=history)

    once, always = [[], [[1, 2]], []], [[[1, 2]]] * 3
    record = better(None, "triangle", result(once))
    assert better(record, "triangle", result(always)) is record
    assert better(better(None, "triangle", result(always)), "triangle", result(once)) == record
    assert better(record, "triangle", result(once, Status.OPTIMAL)).proven
