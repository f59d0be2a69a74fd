"""Impossible fleets and locks get a way out on the pages, a click away."""

from dataclasses import replace

from irp import save_instance
from irp.model import Locks, Parameters, why_infeasible
from irp.planning.draft import Draft
from irp.ui.background.compilation import start_compiling
from irp.ui.instances import upload_state
from irp.ui.plan.desk import Desk
from irp.ui.state.choice import add_instance, current_instance
from irp.what_if.ways_out import find_ways_out
from tests.support import triangle, until
from tests.ui.support import new_tab, open_page


def desk_with(instance, locks):
    new_tab()
    start_compiling().join()
    desk = Desk("plan", replace(Draft.of_tours(instance), locks=locks))
    desk.parameters = Parameters(generations=2, population=4)
    return desk


def do(desk, what):
    desk.answer({"desk": desk.id, "edits": [{"number": desk.heard + 1, "do": what}]})


def test_locks_that_plainly_leave_no_plan_are_lifted_with_a_click():
    desk = desk_with(triangle(), Locks(forbidden=frozenset({(0, 2), (1, 2)})))
    do(desk, "improve")
    assert desk.said.words.startswith("These locks leave no plan: no visit to Mill in periods 1 and 2.")
    assert desk.said.words.endswith("Lifting 1 lock gives a plan: no visit to Mill in period 2.")
    do(desk, "follow")
    assert desk.draft.locks == Locks(forbidden=frozenset({(0, 2)}))


def test_so_are_those_within_which_the_search_finds_none():
    instance = triangle(fleet=[{"name": "Van", "capacity": 80, "shift": 11}], speed=60)
    desk = desk_with(instance, Locks(kept=frozenset({(0, 1), (0, 2)})))
    do(desk, "improve")
    until(lambda: desk.solver.has_ended or not desk.solver.run)
    desk.view()
    assert desk.said.words.endswith("within your locks. Lifting 1 lock gives a plan: a visit to Mill in period 1.")


def test_a_longer_shift_is_applied_to_a_copy():
    for page in ("solve", "plan"):
        app = open_page(page)
        start_compiling().join()
        add_instance(triangle(fleet=[{"name": "Van", "capacity": 80, "shift": 65}], speed=6))
        assert "no shift can reach it" in app.run().error[0].value
        app.button(f"way_out_0_{current_instance().fingerprint}").click().run()
        assert (current_instance().fleet[0].shift, why_infeasible(current_instance())) == (100, None)
        assert not app.error


def test_an_upload_takes_a_smaller_cover(tmp_path):
    instance = triangle(policy="ml", supplier=replace(triangle().supplier, start=80, production=0), cover=1.5)
    save_instance(instance, file := tmp_path / "week.json")
    new_tab()
    upload_state.receive(file.name, file.read_bytes())
    upload_state.take(find_ways_out(current_instance())[0])
    assert current_instance().cover == 1
