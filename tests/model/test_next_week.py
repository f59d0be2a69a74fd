from dataclasses import replace

import pytest

from irp import next_week
from irp.model import Customer, InputError, Instance, Plan, Supplier, evaluate
from irp.model.greedy_plan import greedy_plan
from irp.model.headline import headline


def tanks(periods=7, names=(), **customer):
    tank = {"name": "Farm", "x": 3, "y": 4, "start": 50, "maximum": 100, "demand": 10, "holding": 0.1} | customer
    supplier = Supplier(x=0, y=0, start=500, production=20, holding=0.01)
    return Instance(
        name="Oil", supplier=supplier, customers=(Customer(**tank),), periods=periods, capacity=100, period_names=names
    )


def filled_on_the_first_day(instance):
    return Plan.of([[[(1, 50)]], *[[]] * (instance.periods - 1)])


def after(instance):
    return next_week(instance, filled_on_the_first_day(instance))


def test_it_starts_from_the_closing_stock_and_counts_the_weeks():
    second = after(tanks(demand=10.1))
    assert (second.name, second.start.tolist()) == ("Oil, week 2", [590, 29.3])
    assert next_week(second, greedy_plan(second)).name == "Oil, week 3"


@pytest.mark.parametrize(
    ("periods", "names", "expected"),
    [
        (3, "Sat", "Tue Wed Thu"),
        (3, "2027-02-27", "2027-03-02 2027-03-03 2027-03-04"),
        (5, "Mon", "Mon Tue Wed Thu Fri"),
        (5, "2027-03-01", "2027-03-08 2027-03-09 2027-03-10 2027-03-11 2027-03-12"),
        (3, "2027-03-01, 2027-03-03, 2027-03-04", "2027-03-08 2027-03-10 2027-03-11"),
        (2, "Mon 1 March, Tue 2 March", "Wed Thu"),
        (2, "Early, Late", ""),
    ],
)
def test_the_names_go_on(periods, names, expected):
    assert after(tanks(periods, names)).period_names == tuple(expected.split())


def test_closed_weekdays_carry_on_and_a_closed_date_does_not():
    second = after(tanks(6, "2027-03-01", closed="Sun, 2027-03-03"))
    assert second.period_names[0] == "2027-03-07"
    assert second.closed[:, 1].tolist() == [True, False, False, False, False, False]
    assert after(tanks(closed="6, 7")).customers[0].closed == (6, 7)


def test_demand_keeps_to_its_weekday():
    assert after(tanks(8, "Mon", demand=(1, 2, 3, 4, 5, 6, 7, 1))).customers[0].demand == (2, 3, 4, 5, 6, 7, 1, 2)
    short = after(tanks(3, "Mon", demand=(1, 2, 3)))
    assert (short.period_names, short.customers[0].demand) == (("Mon", "Tue", "Wed"), (1, 2, 3))


def test_a_closing_stock_stays_as_far_as_the_closed_days_allow():
    assert after(tanks(closing=25)).customers[0].closing == 25
    first = tanks(2, "Thu", closing=80, closed="Sat, Sun")
    assert after(first).customers[0].closing == 60


def test_an_infeasible_plan_has_no_next_week():
    with pytest.raises(InputError, match=r"feasible plan.*Farm runs out"):
        next_week(tanks(), Plan.of([[]] * 7))


def test_assumed_holding_stays_out_of_the_headline_until_the_user_gives_some():
    own = tanks()
    guessed, cost = own.replace(holding_assumed=True), evaluate(own, filled_on_the_first_day(own)).cost
    assert headline(own, cost) == ("Total cost", cost.total, 0)
    assert headline(guessed, cost) == ("Transport cost", 10, pytest.approx(cost.total - 10))
    assert after(guessed).holding_assumed
    assert not guessed.replace(customers=(replace(own.customers[0], holding=0.2),)).holding_assumed
