from itertools import product

import pytest
from hypothesis import given

from irp.exact.plans import best_plan
from irp.hair.estimates import detours, tours_of, with_only
from irp.hair.improvement import Improvement
from irp.hair.programs import Programs
from irp.hair.start import latest_plan
from irp.model import Customer, HairStep, Instance, Supplier, evaluate, order_up_to
from tests.hair.support import endless, instances, started


def line(periods=3, **customer):
    """Three customers in a row, each of which one visit in any period serves."""
    usual = {"start": 20, "maximum": 40, "demand": 10, "holding": 0.1} | customer
    customers = tuple(Customer(name=name, x=x, y=0, **usual) for name, x in zip("ABC", (10, 20, 30), strict=True))
    supplier = Supplier(x=0, y=0, start=500, production=0, holding=0.1)
    return Instance(supplier=supplier, customers=customers, periods=periods, capacity=200)


def improved(instance, step, tours):
    steps = Improvement(instance, 100, started(instance), endless()).steps
    return [set(tour) for tour in tours_of(steps[step](order_up_to(instance, [[tour] for tour in tours])))]


def test_a_detour_is_what_one_customer_adds_to_a_tour():
    assert detours(line(), (2,))[1:].tolist() == [0, 40, 20]
    assert with_only(line(), (1, 3), [2, 3]) in ((2, 3), (3, 2))


def test_the_first_program_gives_a_whole_route_to_the_period_in_which_stock_is_cheapest():
    assert improved(line(holding=5), HairStep.REASSIGN, [(1, 2, 3), (), ()]) == [set(), set(), {1, 2, 3}]


def test_the_first_program_drops_a_spare_visit():
    assert sum(map(len, improved(line(), HairStep.REASSIGN, [(1, 2), (3,), (3,)]))) == 3


def test_a_merge_makes_one_route_of_two():
    assert sorted(improved(line(), HairStep.MERGE, [(1, 2), (), (3,)]), key=len) == [set(), set(), {1, 2, 3}]


def test_the_second_program_moves_a_customer_to_the_route_that_passes_it():
    assert improved(line(), HairStep.REVISIT, [(1,), (), (2, 3)]) == [set(), set(), {1, 2, 3}]


def test_the_second_program_opens_a_period_only_when_asked():
    programs = Programs(line(), 100, endless())
    assert programs.revisit([(), (), ()]) is None
    assert sum(map(len, programs.revisit([(), (), ()], new_routes=True))) == 3


@given(instances(customers=2, periods=3))
@pytest.mark.slow
def test_the_second_program_finds_the_least_estimated_cost_of_all_schedules(instance):
    tours, customers = tours_of(latest_plan(instance)), range(1, instance.size + 1)

    def estimate(visited):
        plan = best_plan(instance, [[tour] if tour else [] for tour in visited])
        if not (plan and (evaluation := evaluate(instance, plan)).feasible):
            return None
        transport = sum(detours(instance, tour)[i] for tour, now in zip(tours, visited, strict=True) for i in now)
        return evaluation.cost.total - evaluation.cost.transport + transport

    subsets = [tuple(i for i in customers if bits >> (i - 1) & 1) for bits in range(2**instance.size)]
    costs = [cost for each in product(subsets, repeat=instance.periods) if (cost := estimate(each)) is not None]
    found = Programs(instance, 1000, endless()).revisit(tours, new_routes=True)
    assert (found and estimate(found)) == (pytest.approx(min(costs), abs=1e-4) if costs else None)
