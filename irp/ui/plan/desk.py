"""One editor's draft in one tab. It applies the browser's numbered edits, each once and in order, and keeps it."""

import secrets
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from irp.keeping.content import Kind, subject_of
from irp.keeping.plans import KeptPlan
from irp.model import InputError, Instance, Parameters, Plan
from irp.model.errors import whole_number
from irp.model.parameters import MAX_SEED
from irp.planning import edits
from irp.planning.draft import Draft
from irp.planning.edits import Step
from irp.planning.hints import Hint
from irp.planning.history import History
from irp.planning.tidying import tidy_routes
from irp.ui.plan.lifting import lifting_hint
from irp.ui.plan.solver import Solver
from irp.ui.plan.view import Said, change_said, view_of
from irp.ui.state.controls import typed_number
from irp.ui.state.tab import current_tab, current_visitor, shelf

Edit = dict[str, Any]


class Desk:
    """`plan_editor` sets what it may do. The rest of a page reads `plan` or `draft`, and may `begin` another."""

    def __init__(self, key: str, draft: Draft, item_id: str = "") -> None:
        self.key, self.instance, self.item_id = key, draft.instance, item_id
        self.id = secrets.token_hex(4)
        self.history = History(draft)
        self.solver = Solver(draft.instance)
        self.advise: Callable[[Draft], Hint] | None = None
        self.parameters: Parameters | None = None  # of the solver, if it may be used
        self.judge: Callable[[Draft], str] | None = None
        self.heard = 0  # the number of the last edit
        self.revision = self.beginnings = 0
        self.said = Said()
        self.hint: Hint | None = None
        self._stored = draft
        self._lock = threading.RLock()

    @property
    def draft(self) -> Draft:
        return self.history.draft

    @property
    def shown(self) -> Draft:
        """While the solver improves the draft, its best so far."""
        with self._lock:
            return self.solver.better_than(self.draft) or self.draft

    @property
    def plan(self) -> Plan:
        return self.shown.plan

    @cached_property
    def subject(self) -> str:
        return subject_of(self.instance)

    def begin(self, step: Step) -> None:
        """Another plan, as a new item of the visitor's work. It can be undone."""
        with self._lock:
            self.solver.abandon()
            if self.history.take(step):
                self.item_id = ""
            self.hint, self.said = None, Said(f"{step.words}.")
            self.beginnings += 1
            self._store()

    def answer(self, question: Any) -> dict[str, Any]:
        """A question holds all the edits that have not been confirmed, since an answer may be lost on its way."""
        if not (isinstance(question, dict) and question.get("desk") == self.id and type(question.get("edits")) is list):
            return {"lost": True}
        with self._lock:
            for edit in question["edits"]:
                if isinstance(edit, dict) and edit.get("number") == self.heard + 1:
                    self.heard += 1
                    self._try(partial(self._apply, edit))
            return self.view()

    def view(self) -> dict[str, Any]:
        with self._lock:
            if self.solver.has_ended:
                self._try(self._take_improvement)
            self._try(self._store)
            self.revision += 1
            return view_of(self)

    def _try(self, action: Callable[[], None]) -> None:
        try:
            action()
        except InputError as error:
            self.said = Said(str(error), trouble=True)

    def _apply(self, edit: Edit) -> None:
        if self.solver.run and edit.get("do") not in ("improve", "compare"):
            self._take_improvement()
        draft, history = self.draft, self.history
        match edit.get("do"):
            case "undo":
                self._step(history.undo, "There is nothing to undo.")
            case "redo":
                self._step(history.redo, "There is nothing to redo.")
            case "hint" if self.advise:
                self.hint = self.advise(draft)
                self.said = Said(self.hint.words)
            case "follow" if self.hint and (advised := self.hint.step):
                self._step(lambda: history.take(advised))
            case "tidy" if self.advise:
                self._step(lambda: history.take(tidy_routes(draft)), "No shorter order was found.")
            case "improve" if self.parameters and not self.solver.run:
                self._improve(self.parameters.replace(seed=self.heard % MAX_SEED))
            case "compare" if self.parameters:
                self.solver.toggle_rival(self.subject, self.parameters)
            case "lock" | "lock_period" if not self.parameters:
                pass
            case _:
                if step := _edited(draft, edit):
                    self._step(lambda: history.take(step))

    def _step(self, go: Callable[[], str], otherwise: str = "") -> None:
        before, words = self.draft, go()
        if words:
            self.hint, self.said = None, change_said(words, before, self.draft)
        elif otherwise:
            self.hint, self.said = None, Said(otherwise)

    def _improve(self, parameters: Parameters) -> None:
        self.hint, self.said = None, Said()
        try:
            self.solver.improve(self.draft, parameters)
        except InputError as error:
            self._say_no_plan(str(error))

    def _take_improvement(self) -> None:
        has_ended = self.solver.has_ended
        step, otherwise = self.solver.conclude(self.draft)
        self._step(lambda: self.history.take(step) if step else "", otherwise)
        if has_ended and not (step or self.draft.evaluation.feasible):
            self._say_no_plan(otherwise)

    def _say_no_plan(self, reason: str) -> None:
        self.hint = lifting_hint(self.draft)
        self.said = Said(f"{reason} {self.hint.words}" if self.hint else reason, trouble=True)

    def _store(self) -> None:
        """If another tab has changed the item meanwhile, this one goes on in an item of its own."""
        if (draft := self.shown) is self._stored:
            return
        content, visitor = KeptPlan(draft, self.key), current_visitor()
        if self.item_id and not self.is_outdated:
            visitor.put(self.item_id, content)
        elif draft.slots or draft.locks or shelf().latest(Kind.PLAN, self.subject, self.key):
            self.item_id = visitor.add(content)
        self._stored = draft

    @property
    def is_outdated(self) -> bool:
        """Whether its item has been deleted or changed elsewhere."""
        with self._lock:
            if not self.item_id:
                return False
            stored = shelf().get(self.item_id) and current_visitor().content(self.item_id, KeptPlan).draft
            return not stored or replace(stored, instance=self.instance) != self._stored


def desk_for(instance: Instance, key: str) -> Desk:
    """The tab's own. A new one begins with the plan that the visitor last kept there."""
    tab = current_tab()
    old: Desk | None = tab.recall((Desk, key))

    def new() -> Desk:
        carried = _carried_over(old, instance)
        if old:
            old.solver.abandon()
        if not (item := shelf().latest(Kind.PLAN, subject_of(instance), key)):
            return Desk(key, carried)
        desk = Desk(key, replace(current_visitor().content(item.id, KeptPlan).draft, instance=instance), item.id)
        if carried.slots and carried.tours != desk.draft.tours:
            desk.said = Said("This is the plan that you made here before. The one that you left is under My work.")
        return desk

    if old and old.is_outdated:
        tab.drop((Desk, key))
    return tab.memo((Desk, key), instance, new)


def _carried_over(old: Desk | None, instance: Instance) -> Draft:
    """The routes stay when only a rule has changed, such as the policy."""
    places = (instance.names, instance.periods, instance.x.tolist())
    if not old or old.is_outdated or (old.instance.names, old.instance.periods, old.instance.x.tolist()) != places:
        return Draft.of_tours(instance)
    return Draft.of(instance, old.plan)


def _edited(draft: Draft, edit: Edit) -> Step | None:
    instance = draft.instance

    def given(name: str, low: int, high: int) -> int:
        return whole_number(edit.get(name), f"The edit's {name}", name, low, high)

    def period(name: str = "period") -> int:
        return given(name, 0, instance.periods - 1)

    def visit() -> tuple[int, int]:
        return period(), given("customer", 1, instance.size)

    match edit.get("do"):
        case "toggle":
            return edits.toggle(draft, visit())
        case "move":
            slot = given("slot", 0, len(draft.tours[period("to")]) - 1) if "slot" in edit else None
            before = given("before", 0, instance.size) if "before" in edit else None
            return edits.move(draft, visit(), period("to"), slot, before)
        case "nudge":
            return edits.nudge(draft, visit(), given("by", -1, 1))
        case "quantity":
            text = str(edit.get("text", "")).strip()[:40]
            return edits.set_quantity(draft, visit(), typed_number(text, "The quantity") if text else None)
        case "free":
            return edits.free_quantities(draft)
        case "lock":
            return edits.toggle_lock(draft, visit())
        case "lock_period":
            return edits.toggle_period_lock(draft, period())
        case "clear":
            return edits.clear(draft)
    return None
