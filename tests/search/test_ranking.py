from dataclasses import replace

from hypothesis import given

from irp.model import Rule, evaluate
from irp.model.generator import generate
from irp.search.ranking import Reason, rank_customers, ranking
from tests.search.support import instances
from tests.support import triangle


def test_customers_are_ranked_by_cover_then_by_holding_cost():
    harbour, mill = triangle().customers  # they last 3 and 2.75 periods
    dear = replace(harbour, name="Dear", holding=0.9)
    assert rank_customers(triangle(customers=(harbour, mill, dear))) == [2, 3, 1]


def test_those_who_would_run_out_are_served_and_so_are_cheaper_stores():
    result = ranking(triangle())
    assert result.reasons[:, 1].tolist() == [Reason.CAN_WAIT, Reason.RUNS_OUT, Reason.CAN_WAIT]
    assert result.reasons[:, 2].tolist() == [Reason.CHEAPER_HERE] * 3
    assert result.plan.periods[1] == (((2, 20), (1, 30)),)


def test_a_visit_moves_earlier_when_the_vehicle_would_be_overloaded():
    harbour, _ = triangle().customers
    instance = triangle(customers=(harbour, replace(harbour, name="Twin", x=9)), capacity=40)
    result = ranking(instance)
    assert result.reasons[0].tolist().count(Reason.MOVED_EARLIER) == 1
    assert evaluate(instance, result.plan).feasible


@given(instances)
def test_no_customer_ever_runs_out(instance):
    broken = {violation.rule for violation in evaluate(instance, ranking(instance).plan).violations}
    assert broken <= {Rule.CAPACITY, Rule.SUPPLIER_STOCK, Rule.SHIFT}


def test_it_fits_the_vehicle_on_the_papers_recipe():
    for seed in range(20):
        instance = generate(customers=5 + 3 * seed, periods=6, seed=seed)
        assert evaluate(instance, ranking(instance).plan).feasible
