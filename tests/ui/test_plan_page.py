"""The Plan page and its desk, which is sent the edits that a browser would send."""

import re

import pytest

from irp import solve
from irp.catalogue import sample
from irp.keeping.content import Kind
from irp.model import evaluate
from irp.planning.draft import Draft
from irp.ui.live.answers import answer_to
from irp.ui.plan.desk import Desk, desk_for
from irp.ui.plan.page import KEY, _start_from_file
from irp.ui.solve.state import shown_run
from irp.ui.state.choice import change_rules, current_instance
from irp.ui.state.tab import current_tab, shelf
from tests.support import until
from tests.ui.support import click_twice, edit, notice, open_page, press, reload, settled, turn_to, within

BAKERY = "village-bakery"


def desk() -> Desk:
    return current_tab().recall((Desk, KEY))


def toggled(*visits):
    return [edit(desk(), do="toggle", period=period, customer=customer) for period, customer in visits][-1]


def test_an_edit_is_priced_by_the_evaluator_and_its_faults_are_placed():
    open_page("plan", sample=BAKERY)
    view = toggled((0, 1), (1, 3), (1, 4), (2, 1), (2, 2), (2, 5))
    assert view["cost"] == f"{evaluate(sample(BAKERY).instance, desk().plan).cost.total:.2f}"
    assert view["faults"] == [[2, None, 0, False, "In period 3, vehicle 1 carries 110 but holds 100."]]
    view = toggled((2, 5))
    assert (view["said"]["change"]["words"], view["verdict"]) == ("Saved 114.00", "1 customer runs short")
    assert view["faults"][0][:4] == [2, 5, None, True]


def test_each_edit_counts_once_and_in_its_order():
    open_page("plan", sample=BAKERY)
    first, second, third = ({"do": "toggle", "period": 0, "customer": i, "number": i} for i in (1, 2, 3))
    for edits, visits in (([first], 1), ([third], 1), ([first, second], 2), ([first, second, third], 3)):
        assert desk().answer({"desk": desk().id, "edits": edits})["heard"] == len(desk().draft.slots) == visits
    assert desk().answer({"desk": "an earlier one", "edits": []}) == {"lost": True}
    assert answer_to("no such tab", f"editor_{KEY}", {"desk": desk().id}) == '{"lost":true}'


@pytest.mark.parametrize(
    "bad",
    [
        {"do": "toggle", "period": 3, "customer": 1},
        {"do": "toggle", "period": 0, "customer": [1]},
        {"do": "move", "period": 0, "customer": 1, "to": 1, "slot": 9},
        {"do": "nudge", "period": 1, "customer": 1, "by": 1},
        *({"do": "quantity", "period": 0, "customer": 1, "text": text} for text in ("-1", "nan", "1e99", "lots")),
    ],
)
def test_a_bad_edit_is_refused_in_words_and_changes_nothing(bad):
    open_page("plan", sample=BAKERY)
    toggled((0, 1))
    before = desk().draft
    assert (edit(desk(), **bad)["said"]["trouble"], desk().draft) == (True, before)


def test_what_an_editor_does_not_offer_is_refused_too():
    open_page("plan", sample=BAKERY)
    plain = desk_for(current_instance(), "elsewhere")
    views = [edit(plain, do=do, period=0, customer=1) for do in ("hint", "follow", "improve", "compare", "lock")]
    assert not any(view["hint"] or view["run"] or view["rival"] or view["locked"] for view in views)


def test_the_solvers_best_so_far_outlasts_a_reload():
    app = open_page("plan", sample="farm-fuel")
    desk().parameters = desk().parameters.replace(time_limit=60, threads=1)
    edit(desk(), do="improve")
    until(lambda: desk().view()["feasible"])
    desk().solver.abandon()
    reload(app, restarted=True)
    assert desk().draft.evaluation.feasible


def test_another_policys_own_plan_comes_back_with_a_word():
    app = open_page("plan", sample=BAKERY)
    toggled((0, 1))
    for policy, visit in (("ml", (1, 2)), ("ou", None)):
        change_rules(policy=policy)
        within(app.run())
        if visit:
            toggled(visit)
    assert [*desk().draft.slots] == [(0, 1)]
    assert "The one that you left is under My work" in desk().view()["said"]["words"]
    assert {item.about.split(" · ")[1] for item in shelf().items(Kind.PLAN)} == {"OU", "ML"}


def test_a_plan_that_keeps_every_rule_leads_to_the_next_week_with_its_routes():
    app = open_page("plan", sample=BAKERY)
    assert "keeps every rule" in notice(press(app, "Plan the next week"))
    edit(desk(), do="improve")
    until(lambda: not desk().view()["run"])
    before = desk().draft
    reload(click_twice(app, app.button("next_week")), restarted=True)
    assert desk().instance.start.tolist() == before.evaluation.stock[-1].tolist()
    assert desk().draft.tours == before.tours
    assert len(shelf().items(Kind.INSTANCE)) == 1


def test_a_tank_that_only_misses_its_closing_stock_is_not_said_to_run_short():
    open_page("plan", sample=BAKERY)
    plan = solve(current_instance(), generations=5).plan
    covered = Desk(KEY, Draft.of(current_instance().replace(closing_stock="start"), plan))
    assert re.fullmatch(r"\d customers? ends? too low", covered.view()["verdict"])


def test_the_plan_outlasts_a_restart_and_a_change_of_policy():
    app = open_page("plan", sample=BAKERY, policy="ml")
    toggled((0, 1), (1, 2))
    edit(desk(), do="quantity", period=0, customer=1, text="12,5")
    edit(desk(), do="lock", period=2, customer=3)
    plan = desk().plan
    app = reload(app, restarted=True)
    assert (desk().plan, desk().draft.typed, len(shelf().items(Kind.PLAN))) == (plan, {(0, 1): 12.5}, 1)
    change_rules(policy="ou")
    app.run()
    assert (desk().draft.evaluation.delivered[0, 1], desk().plan.locks) == (30, plan.locks)


def test_two_tabs_do_not_write_over_each_others_plan():
    first = open_page("plan", sample=BAKERY)
    toggled((0, 1))
    reload(first)
    toggled((0, 2))
    within(first)
    toggled((0, 3))
    kept = [sorted(shelf().read(item.id).draft.slots) for item in shelf().items(Kind.PLAN)]
    assert sorted(kept) == [[(0, 1), (0, 2)], [(0, 1), (0, 3)]]


def test_a_run_leads_to_its_plan_which_is_then_set_beside_it():
    app = settled(open_page(sample=BAKERY, generations="3", run="1"))
    best = shown_run().best
    app.button("edit").click().run()
    turn_to(app, "plan")
    assert desk().plan == best.plan
    toggled((0, 5))
    rival = edit(desk(), do="compare")["rival"]
    assert (rival["differ"], rival["parts"][-1][2]) == ([(0, 5)], f"{best.cost.total:.2f}")

    turn_to(app, "work").button(f"open--{desk().item_id}").click().run()
    turn_to(app, "plan")
    assert (0, 5) in desk().draft.slots


def test_improve_the_rest_keeps_the_locks_and_can_be_undone():
    open_page("plan", sample=BAKERY)
    toggled((0, 5))
    for period in (0, 1):
        edit(desk(), do="lock", period=period, customer=5)
    before = desk().draft
    assert edit(desk(), do="improve")["run"]
    until(lambda: desk().solver.run.best)
    view = edit(desk(), do="stop")
    assert (view["feasible"], view["run"], desk().draft.locks) == (True, None, before.locks)
    assert ((0, 5) in desk().draft.slots, (1, 5) in desk().draft.slots) == (True, False)
    edit(desk(), do="undo")
    assert desk().draft == before


def test_locks_that_leave_no_plan_are_named():
    open_page("plan", sample=BAKERY)
    edit(desk(), do="lock", period=0, customer=1)
    view = edit(desk(), do="improve")
    assert (view["run"], view["said"]["trouble"], "Café" in view["said"]["words"]) == (None, True, True)


def test_a_file_starts_a_plan_and_a_bad_one_leaves_it_alone():
    app = open_page("plan", sample=BAKERY)
    _start_from_file(current_instance(), "week.csv", b"Day,Route\nMonday,Inn - School")
    assert (desk().draft.tours[0], "worked out" in notice(app)) == (((3, 2),), True)
    _start_from_file(current_instance(), "week.csv", b"Day,Route\nMonday,Inn - School - Moon")
    assert (desk().draft.tours[0], "no place is called 'Moon'" in notice(app)) == (((3, 2),), True)
