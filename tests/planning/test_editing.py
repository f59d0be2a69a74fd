from dataclasses import replace
from itertools import permutations, product

import pytest

from irp.model import InputError, Plan, Rule, VehicleKind
from irp.planning import edits
from irp.planning.difference import difference
from irp.planning.draft import Draft
from irp.planning.hints import breach, hint
from irp.planning.history import History
from irp.planning.tidying import shortened, tidy_routes
from tests.planning.support import any_draft, any_instance
from tests.support import triangle

BOTH = pytest.mark.parametrize("policy", ["ou", "ml"])


def drafted(*tours, **changes):
    return Draft.of_tours(triangle(**changes), tours)


def test_a_new_visit_joins_a_route_unless_that_vehicle_lacks_room_or_time():
    def added(**changes):
        return [sorted(tour) for tour in edits.toggle(drafted([], [[1]], [], **changes), (1, 2)).draft.tours[1]]

    def vans(shift):
        return {"fleet": [VehicleKind(name="Van", capacity=80, count=2, shift=shift)], "speed": 60}

    assert added(vehicles=2) == added(**vans(12)) == [[1, 2], []]
    assert added(vehicles=2, capacity=50) == added(**vans(11)) == [[1], [2]]


def test_a_stop_moves_along_its_route_to_another_vehicle_and_to_another_period():
    draft = edits.set_quantity(drafted([], [[1, 2]], [], vehicles=2), (1, 2), 7).draft
    assert edits.nudge(draft, (1, 2), -1).draft.tours[1] == ((2, 1), ())
    assert edits.move(draft, (1, 1), 1, 0, before=0).draft.tours[1] == ((2, 1), ())
    assert edits.move(draft, (1, 1), 1, 1).words == "Moved Harbour to stop 1 of Vehicle 2 in period 2"
    earlier = edits.move(draft, (1, 2), 0).draft
    assert (earlier.tours[:2], earlier.typed) == ((((2,), ()), ((1,), ())), {(0, 2): 7})
    assert edits.toggle(draft, (1, 2)).draft.typed == {}
    with pytest.raises(InputError, match="Harbour is already visited in period 2"):
        edits.move(edits.toggle(draft, (0, 1)).draft, (0, 1), 1)


def test_a_locked_period_keeps_its_visits_and_forbids_the_others_but_leaves_the_order_free():
    draft = edits.toggle_period_lock(drafted([[2]], [[1]], [], vehicles=2), 1).draft
    assert (draft.plan.locks.kept, draft.plan.locks.forbidden) == ({(1, 1)}, {(1, 2)})
    for refused in (lambda: edits.toggle(draft, (1, 1)), lambda: edits.move(draft, (0, 2), 1)):
        with pytest.raises(InputError, match="unlock it first"):
            refused()
    assert edits.move(draft, (1, 1), 1, 1).draft.tours[1] == ((), (1,))
    assert not edits.toggle_period_lock(draft, 1).draft.locks


def test_undo_and_redo():
    history = History(first := drafted())
    history.take(edits.toggle(first, (1, 1)))
    second = history.draft
    assert (history.undo(), history.draft, history.undo()) == ("Undone: Added Harbour in period 2", first, "")
    assert (history.take(edits.clear(first)), history.redo(), history.draft) == (
        "",
        "Added Harbour in period 2",
        second,
    )
    history.undo()
    history.take(edits.toggle(first, (0, 1)))
    assert history.redo() == ""


def neighbours(draft):
    """Every way to add, drop or move one visit."""
    periods = range(draft.instance.periods)
    for customer, dropped in product(range(1, draft.instance.size + 1), [None, *periods]):
        if dropped is None or (dropped, customer) in draft.slots:
            yield (rest := draft if dropped is None else draft.without((dropped, customer)))
            for t in (t for t in periods if (t, customer) not in rest.slots):
                for k, tour in enumerate(rest.tours[t]):
                    yield from (rest.with_stop((t, customer), k, place) for place in range(len(tour) + 1))


@BOTH
def test_a_hint_is_the_change_that_saves_most(policy):
    drafts = (any_draft(seed, policy, customers=3, share=0.85) for seed in range(200))
    feasible = [next(draft for draft in drafts if draft.evaluation.feasible) for _ in range(10)]
    assert any(draft.instance.fleet for draft in feasible)
    for draft in feasible:
        best = min(each.evaluation.cost.total for each in neighbours(draft) if each.evaluation.feasible)
        after = step.draft if (step := hint(draft).step) else draft
        assert after.evaluation.feasible
        assert after.evaluation.cost.total == pytest.approx(best, abs=0.006)


@BOTH
def test_hints_mend_a_broken_plan_step_by_step_within_its_locks(policy):
    mended = 0
    for seed in range(8):
        draft = edits.toggle_lock(Draft.of_tours(any_instance(seed, policy)), (2, 4)).draft
        while not draft.evaluation.feasible and (step := hint(draft).step):
            assert breach(step.draft) < breach(draft)
            draft = step.draft
        assert (2, 4) not in draft.slots
        mended += draft.evaluation.feasible
    assert mended >= 3  # these instances are tight, and some have no plan at all


def test_a_hint_frees_a_typed_quantity_that_does_not_fit():
    draft = edits.set_quantity(drafted([], [[1, 2]], []), (1, 1), 99).draft
    assert hint(draft).words.endswith("has room for only 30. Let that quantity follow.")
    assert hint(draft).step.draft.evaluation.feasible


def test_tidying_keeps_each_routes_stops_and_breaks_no_shift():
    saved = 0
    for draft in (any_draft(seed, "ou", customers=9) for seed in range(12)):
        tidied = tidy_routes(draft).draft
        late = [sum(fault.rule is Rule.SHIFT for fault in each.evaluation.violations) for each in (tidied, draft)]
        assert tidied.slots == draft.slots
        assert late[0] <= late[1]
        assert tidied.evaluation.cost.total <= draft.evaluation.cost.total
        saved += tidied.evaluation.cost.total < draft.evaluation.cost.total
    assert saved >= 10


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 6])
def test_a_short_route_gets_its_best_order_on_one_way_streets_too(seed):
    distances = any_instance(seed, "ou").distances

    def length(tour):
        return distances[[0, *tour], [*tour, 0]].sum()

    assert length(shortened(distances, (1, 2, 3, 4))) == pytest.approx(min(map(length, permutations((1, 2, 3, 4)))))


def test_the_difference_names_the_visits_and_its_parts_add_up():
    fleet = [VehicleKind(name="Van", capacity=80, fixed_cost=7)]
    mine, theirs = drafted([[1]], [[2]], [], fleet=fleet), drafted([], [[1, 2]], [], fleet=fleet)
    *parts, total = (found := difference(mine.instance, mine.plan, theirs.plan)).parts
    assert (found.only_mine, found.only_theirs) == ({(0, 1)}, {(1, 1)})
    assert parts[:2] == [("Driving", 16, 12), ("Vehicles", 14, 7)]
    assert sum(part.mine for part in parts) == pytest.approx(total.mine)


def test_a_files_quantities_count_as_typed_only_where_that_changes_something():
    plan = Plan.of([[], [[(1, 25), (2, 30)]], []])
    assert Draft.as_given(triangle(), plan)[0].typed == {}
    draft, notes = Draft.as_given(free := triangle(policy="ml"), plan, blank={(1, 2)})
    assert (draft.typed, len(notes)) == ({(1, 1): 25}, 1)
    assert Draft.as_given(free, (following := replace(draft, typed={})).plan) == (following, [])
