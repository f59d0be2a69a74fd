"""One instance's life in the editor. Every valid edit is at once on offer on the other pages."""

from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any
from uuid import uuid4

from irp.charts.maps.editor_map import Place, View
from irp.model import Instance
from irp.model.instance import RULES
from irp.ui.instances.adding import add_with_unique_name
from irp.ui.instances.draft import Draft, Row
from irp.ui.instances.faults import build, name_of
from irp.ui.live.chart import Click
from irp.ui.visitors.session import change_rules, current_entry, session
from irp.ui.visitors.store import current_tab

UNDO_STEPS = 30


class Editor:
    def __init__(self, key: str, instance: Instance) -> None:
        self.key = key  # of the session's entry
        self.published = instance
        self.is_copy = False  # the first edit makes a copy, so that the original stays on offer
        self.draft = Draft.of(instance)
        self.faults = build(self.draft)[1]
        self.earlier: deque[Draft] = deque(maxlen=UNDO_STEPS)
        self.selected: int | None = None
        self.view = View()
        self.reload_tables()

    def reload_tables(self) -> None:
        """A table widget holds the changes since the rows it was given, so other rows need a widget with a new key."""
        self.tables_from, self.tables_key = self.draft, uuid4().hex

    def change(self, draft: Draft, *, in_table: bool = False) -> None:
        self.earlier.append(self._named_as_copy(self.draft))
        self._show(self._named_as_copy(draft))
        if not in_table:
            self.reload_tables()

    def undo(self) -> None:
        if self.earlier:
            self._show(self.earlier.pop())
            self.reload_tables()

    def edit_supplier(self, edits: Mapping[str, Any]) -> None:
        (supplier,) = _edited([self.tables_from.supplier], edits)
        self.change(self.draft.replace(supplier=supplier), in_table=True)

    def edit_customers(self, edits: Mapping[str, Any]) -> None:
        blank = dict.fromkeys(("name", "x", "y", "closing", *self.draft.typical_amounts()))
        added = (blank | {column: row.get(column) for column in blank} for row in edits.get("added_rows", ()))
        customers = (*_edited(self.tables_from.customers, edits), *added)
        # After a deletion the table is reloaded, so that its row numbers are those of the messages again.
        self.change(self.draft.replace(customers=customers), in_table=not edits.get("deleted_rows"))

    def click(self, click: Click) -> None:
        """On a point, pick it up or put it back. Elsewhere, drop the one picked up, or add a customer."""
        if click.item in range(len(self.draft.rows)):
            self.selected = None if click.item == self.selected else int(click.item)
        elif click.x is not None and click.y is not None:
            x, y, node = self.view.snapped(click.x), self.view.snapped(click.y), self.selected
            self.change(self.draft.with_customer_at(x, y) if node is None else self.draft.with_node_at(node, x, y))

    def remove_selected(self) -> None:
        if self.selected:
            self.change(self.draft.without_customer(self.selected))

    def places(self) -> list[Place]:
        """The rows that have a usable position."""
        faulty = {fault.node for fault in self.faults}
        nowhere = {fault.node for fault in self.faults if fault.column in ("x", "y")}
        return [
            Place(node, name_of(self.draft, node), row["x"], row["y"], node in faulty)
            for node, row in enumerate(self.draft.rows)
            if node not in nowhere
        ]

    def _named_as_copy(self, draft: Draft) -> Draft:
        unnamed = not self.is_copy and draft.name == self.published.name
        return draft.replace(name=f"{draft.name} (edited)") if unnamed else draft

    def _show(self, draft: Draft) -> None:
        entry = session().entries.get(self.key, current_entry())
        rules = {rule: getattr(entry.instance, rule) for rule in RULES if rule != "closing_stock"}
        instance, self.faults = build(draft, **rules)
        self.draft, self.selected = draft, None
        if instance:
            _editors().pop(self.key, None)
            self.key = add_with_unique_name(instance, instead_of=self.key if self.is_copy else None)
            change_rules(**{rule: value for rule, value in entry.changes.items() if rule not in rules})
            self.published, self.is_copy = current_entry().original, True
            self.draft = draft.replace(name=self.published.name)
            _editors()[self.key] = self


def current_editor() -> Editor:
    """Each instance has its own, so that unfinished edits survive a look at another instance."""
    editors, entries, key = _editors(), session().entries, session().current
    for old in [old for old in editors if old not in entries or entries[old].original is not editors[old].published]:
        del editors[old]
    if key not in editors:
        editors[key] = Editor(key, entries[key].original)
    return editors[key]


def _editors() -> dict[str, Editor]:
    return current_tab().keep("editors", dict)


def _edited(rows: Sequence[Row], edits: Mapping[str, Any]) -> list[Row]:
    """The rows after a table widget's changes and deletions."""
    changed, deleted = edits.get("edited_rows", {}), set(edits.get("deleted_rows", ()))
    return [row | changed.get(i, {}) for i, row in enumerate(rows) if i not in deleted]
