"""Plans as a firm keeps them: without quantities, as a list of routes, and with locks."""

from dataclasses import replace

import pytest

from irp import InputWarning, load_plan
from irp.formats.plans.exports import deliveries_csv
from irp.formats.plans.loading import parse_plan
from irp.model import Plan, VehicleKind, evaluate
from irp.model.locks import Locks
from tests.formats.support import TABLE, named, read, refusal
from tests.planning.support import any_draft
from tests.support import triangle

WORKED_OUT = "The plan gives no quantities, so they were worked out: each visit fills the customer up."


def tours(text, instance=None):
    plan = parse_plan(text.encode(), instance or triangle()).plan
    return [[[stop.customer for stop in route] for route in routes] for routes in plan.periods]


@pytest.mark.parametrize(
    "text",
    [
        "period,customer\n2,1\n2,2",
        "period,customer,quantity\n2,1,\n2,2,-",
        "Day,Van,Customer\nTuesday,Blue,Harbour\n,,Mill",
        "Day,Van,Driver,Phone,Customer\nTue,Blue,Ann,x,Harbour\n,,,,Mill",
        "Day,Van,Customer,Litres\nMonday,,,\nTuesday,,,\n,,Harbour,\n,,Mill,",
        "Day,Route\nTuesday,Harbour - Mill",
        "Day,Route\nMonday,-\nTuesday,Depot → harbour → MILL → Depot\nWednesday,",
        'Our rounds\n\nDay,Name,Stops,Total litres\n2,North,"Harbour, Mill",70',
        "Day;Route;Customers\n2;7;1,2",
        "Day,Route,Stops\n2,1,0-1-2-0",
        "Day,Customer\n2,0 1 2 0 0 0",
        "Day,Vehicle,Route\nTue,Van 1,Harbour - Mill",
        "period,vehicle,stops,load,tour\n2,1,2,70,Supplier → Harbour → Mill → Supplier",
        "Day,Stop 1,Stop 2,Stop 3,Stop 4,Stop 5,Stop 6\nTue,Harbour,Mill,,,,",
        "period,route,customer,visits\n2,2-1,1,3\n2,2-1,2,3",
    ],
)
def test_quantities_are_worked_out_however_the_routes_are_listed(text):
    found = parse_plan(text.encode(), triangle())
    assert found.plan == Plan.of([[], [[(1, 30), (2, 40)]], []])
    assert (found.notes[-1], found.worked_out) == (WORKED_OUT, {(1, 1), (1, 2)})


def test_under_maximum_level_the_missing_ones_are_the_cheapest_and_the_given_ones_stay():
    found = parse_plan(b"period,customer,quantity\n2,1,27\n2,2,", instance := triangle(policy="ml"))
    assert found.notes == [
        "The plan gives no quantity for 1 visit, so that was worked out: the cheapest for these routes."
    ]
    others = (evaluate(instance, Plan.of([[], [[(1, 27), (2, amount)]], []])) for amount in range(50))
    assert evaluate(instance, found.plan).cost.total == min(each.cost.total for each in others if each.feasible)


def test_each_row_of_a_list_is_a_route_of_its_own():
    assert tours("Day,Stops\n2,Mill\n2,Harbour\n3,Mill > Depot > Harbour") == [[], [[2], [1]], [[2], [1]]]
    fleet = triangle(fleet=[VehicleKind(name="Lorry", capacity=80), VehicleKind(name="Van", capacity=50, trips=2)])
    assert tours("Day,Vehicle,Stops\n2,Van,Mill\n2,Van,Harbour", fleet)[1] == [[], [2], [1]]
    assert "Lorry may make 1 trip" in refusal(tours, "Day,Vehicle,Stops\n2,Lorry,Mill\n2,Lorry,Harbour", fleet)


@pytest.mark.parametrize("name", ["Stoke-on-Trent", "Smith, J / Sons", "Mill - East"])
def test_a_name_may_hold_what_otherwise_parts_two_stops(name):
    assert tours(f'Day,Route\n2,"Mill - {name}"', named(name))[1] == [[2, 1]]


def test_a_list_goes_by_the_firms_own_ids_and_the_instances_own_days():
    instance = read("id," + TABLE.replace("\nS", "\n1,S").replace("\nH", "\n2,H").replace("\nM", "\n3,M"))
    assert tours("Day,Stops\nFriday,3-2", instance.replace(period_names=["Thu", "Fri", "Sat"])) == [[], [[2, 1]], []]
    assert "Monday was taken as period 1." in parse_plan(b"Day,Stops\nTue,Mill", instance).notes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Day,Stops\n2,Harbour - Moon - Mill", "Line 2, column 'Stops': no place is called 'Moon'."),
        ("Day,Stops\nFriday,Harbour - Mill", "Line 2, column 'Day': the period must be between 1 and 3, not 5."),
        ("Day,Van,Customer\n2,A,Mill\n,B,\n,,Harbour", "Line 4, column 'Day': the period is missing."),
        ("Day,Customer\n#REF!,Mill\n2,Harbour", "Line 2, column 'Day': the period must be a number, not '#REF!'."),
        ("period,customer,locked\n2,1,maybe", "Line 2, column 'locked': write yes, no or forbidden, not 'maybe'."),
        (
            "period,customer,locked\n2,1,\n2,1,forbidden",
            "Line 2: another row forbids this visit to 'Harbour' in period 2.",
        ),
    ],
)
def test_a_fault_is_named(text, expected):
    assert refusal(tours, text) == expected


def test_far_more_stops_than_any_plan_has_are_refused():
    assert refusal(tours, "Day,Stops\n" + "2,1-2-1-2-1-2\n" * 2000).startswith("The table has 12,000 stops")


def test_a_row_may_keep_its_visit_or_forbid_it(tmp_path):
    (path := tmp_path / "plan.csv").write_text("period,customer,Locked\n2,1,YES\n2,2,no\n3,2,forbidden\n1,2,")
    with pytest.warns(InputWarning, match="worked out"):
        plan = load_plan(path, triangle())
    assert plan.locks == Locks(frozenset({(1, 1)}), frozenset({(2, 2)}))
    assert [(t, stop.customer) for t, _, stop in plan.stops()] == [(0, 2), (1, 1), (1, 2)]


@pytest.mark.parametrize("seed", range(6))
def test_a_plan_with_locks_reads_back_equal(seed):
    draft = any_draft(seed, "ml")
    first = {(0, i) for i in range(1, draft.instance.size + 1)}
    plan = replace(draft, locks=Locks(frozenset(first & {*draft.slots}), frozenset(first - {*draft.slots}))).plan
    assert parse_plan(deliveries_csv(draft.instance, plan), draft.instance)[:3] == (plan, None, [])
