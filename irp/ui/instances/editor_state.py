"""One instance's life in the editor. Every edit is stored at once, and a valid one is on offer on the other pages."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from secrets import token_hex
from typing import Any

from irp.charts.maps.editor_map import Place, View
from irp.formats.cells.durations import is_bare, minutes_of, stop_minutes
from irp.formats.cells.numerals import Numerals, split_unit
from irp.formats.cells.rows import is_nothing
from irp.keeping.inputs import KeptInstance
from irp.model import InputError
from irp.model.errors import show
from irp.model.facts import Dimension
from irp.model.instance import ENDINGS, RULES
from irp.ui.instances.draft import Draft, Row, fact_in
from irp.ui.instances.faults import build, name_of
from irp.ui.live.chart import Click
from irp.ui.state.choice import (
    current_key,
    entry_of,
    is_on_offer,
    kept_instance,
    offer,
    replace_instance,
    select_instance,
)
from irp.ui.state.tab import current_tab, current_visitor

UNDO_STEPS = 30

Cell = tuple[str, str]  # a row's id and a column


def cell_text(cell: float | str | None) -> str | None:
    return cell if cell is None or isinstance(cell, str) else show(cell)


@dataclass
class Table:
    """A table widget, which reports all its changes since the rows that it was given. Its cells are text."""

    given: Sequence[Row]
    columns: Sequence[str]
    geographic: bool
    typical: Row  # what an added row starts with
    key: str = field(default_factory=lambda: token_hex(4))
    edits: Mapping[str, Any] = field(default_factory=dict)
    added: list[str] = field(default_factory=list)  # the ids of the added rows
    texts: dict[Cell, str | None] = field(default_factory=dict)  # as last reported
    values: dict[Cell, Any] = field(default_factory=dict)  # what those were read as when they came

    @property
    def rows(self) -> list[Row]:
        deleted = set(self.edits.get("deleted_rows", ()))
        rows = [row for i, row in enumerate(self.given) if i not in deleted]
        rows += [dict.fromkeys(self.columns) | self.typical | {"id": row_id} for row_id in self.added]
        return [row | {name: self.values.get((row["id"], name), row[name]) for name in self.columns} for row in rows]

    def applied(self, edits: Mapping[str, Any], rows: Sequence[Row]) -> list[Row]:
        """These rows, which may have changed in other ways since, with what the widget has newly reported."""
        before = {row["id"]: row for row in self.rows}
        self._hear(edits)
        after = {row["id"]: row for row in self.rows}

        def changed(row: Row) -> Row:
            old, new = before.get(row["id"], {}), after.get(row["id"], {})
            return row | {name: cell for name, cell in new.items() if cell != old.get(name) and name in row}

        kept = [changed(row) for row in rows if row["id"] in after or row["id"] not in before]
        return kept + [row for row_id, row in after.items() if row_id not in before]

    def shows(self, rows: Sequence[Row], columns: Sequence[str], geographic: bool) -> bool:
        return (self.rows, self.columns, self.geographic) == (list(rows), columns, geographic) and not self.edits.get(
            "deleted_rows"
        )

    def _hear(self, edits: Mapping[str, Any]) -> None:
        """The cells that are new since the last report are one paste, and are read together."""
        were, added = self.edits.get("added_rows", ()), edits.get("added_rows", ())
        if len(added) < len(were):  # an added row that is deleted just goes missing
            self.added = [each for each, row in zip(self.added, were, strict=True) if row in added][: len(added)]
        for _ in added[len(self.added) :]:
            self.added.append(row_id := token_hex(4))
            self.texts |= {(row_id, name): cell_text(self.typical.get(name)) for name in self.columns}
        texts = {
            (each, name): row.get(name) for each, row in zip(self.added, added, strict=True) for name in self.columns
        }
        for i, row in edits.get("edited_rows", {}).items():
            texts |= {(self.given[i]["id"], name): row[name] for name in self.columns if name in row}
        new = {cell: text for cell, text in texts.items() if cell not in self.texts or text != self.texts[cell]}
        self.values = {cell: value for cell, value in self.values.items() if cell in texts} | new | self._numbers(new)
        self.edits, self.texts = edits, texts

    def _numbers(self, paste: Mapping[Cell, str | None]) -> dict[Cell, float | str | None]:
        """As in an uploaded table. A cell that cannot be read keeps its text."""
        typed = {cell: (text or "").strip() for cell, text in paste.items() if fact_in(cell[1]).is_number}
        # A block that is pasted again brings only the cells that differ, so its earlier commas still cast doubt.
        numeric = (text for (_, column), text in self.texts.items() if text and fact_in(column).is_number)
        earlier = (split_unit(text.strip())[0] for text in numeric)
        no_commas = Numerals.of(earlier, point_is_usual=True).decimal_mark == "."
        numerals = Numerals.of((split_unit(text)[0] for text in typed.values()), point_is_usual=no_commas)
        given, units = {row["id"]: row for row in self.given}, dict[str, str]()

        def read(row_id: str, column: str, text: str) -> float | str | None:
            if is_nothing(text):
                return None
            if fact_in(column).dimension is Dimension.MINUTES and not is_bare(text):
                return _minutes(column, text, numerals)
            amount, unit = split_unit(text)
            if unit and unit != units.setdefault(column, unit):
                return text
            try:
                value = numerals.read(amount, column)
            except InputError:
                return text
            old = given.get(row_id, self.typical).get(column)  # which may have more digits than the table shows
            return old if isinstance(old, float) and float(show(old)) == value else value

        return {cell: read(*cell, text) for cell, text in typed.items()}


def _minutes(column: str, text: str, numerals: Numerals) -> float | str:
    """Of "8 h" or "7:30"."""
    try:
        return (minutes_of if column == "shift" else stop_minutes)(text, column, numerals=numerals)
    except InputError:
        return text


class Editor:
    def __init__(self, key: str) -> None:
        self.key, self.stored = key, _stored(key)
        self.draft = Draft.of_kept(self.stored)
        self.faults = build(self.draft)[1]
        self.earlier: deque[Draft] = deque(maxlen=UNDO_STEPS)
        self.selected: int | None = None
        self.view = View()
        self.tables: dict[str, Table] = {}

    def change(self, changed: Callable[[Draft], Draft]) -> None:
        draft, before = changed(self.draft), self._named_as_copy(self.draft)
        if draft != self.draft:
            self._store(self._named_as_copy(draft))
            self.earlier.append(before)

    def undo(self) -> None:
        if self.earlier:
            self._store(self.earlier[-1])
            self.earlier.pop()

    def edit_supplier(self, table: Table, edits: Mapping[str, Any]) -> None:
        self.change(lambda draft: draft.replace(supplier=table.applied(edits, [draft.supplier])[0]))

    def edit_customers(self, table: Table, edits: Mapping[str, Any]) -> None:
        def edited(draft: Draft) -> Draft:
            blank = draft.blank_row(1)  # the periods may have changed since
            return draft.replace(customers=tuple(blank | row for row in table.applied(edits, draft.customers)))

        self.change(edited)

    def edit_fleet(self, table: Table, edits: Mapping[str, Any]) -> None:
        def edited(draft: Draft) -> Draft:
            kinds = tuple(table.applied(edits, draft.fleet))
            return draft.replace(fleet=kinds) if kinds else draft.without_fleet()

        self.change(edited)

    def mix_fleet(self, draft: Draft, mixed: bool) -> Draft:
        return draft.with_fleet(entry_of(self.key).instance.vehicles) if mixed else draft.without_fleet()

    def click(self, click: Click) -> None:
        """On a point, pick it up or put it back. Elsewhere, drop the one picked up, or add a customer."""
        if click.item in range(len(self.draft.rows)):
            self.selected = None if click.item == self.selected else int(click.item)
        elif click.x is not None and click.y is not None:
            x, y, node = self.view.snapped(click.x), self.view.snapped(click.y), self.selected
            self.change(lambda draft: draft.with_customer_at(x, y) if node is None else draft.with_node_at(node, x, y))

    def remove_selected(self) -> None:
        if node := self.selected:
            self.change(lambda draft: draft.without_customer(node))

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
        unnamed = not self.stored.edited and draft.name == self.stored.instance.name
        return draft.replace(name=f"{draft.name} (edited)") if unnamed else draft

    def _store(self, draft: Draft) -> None:
        """The first edit makes a copy, so that the original stays on offer."""
        if not is_on_offer(self.key) or _stored(self.key) != self.stored:
            raise InputError("The edit was not made: that instance has been changed or deleted in another tab.")
        entry = entry_of(self.key)
        rules = {rule: getattr(entry.instance, rule) for rule in RULES if rule not in ENDINGS}
        if "vehicles" in entry.changes and len(draft.fleet) == 1 and draft.fleet == self.draft.fleet:
            draft = draft.replace(fleet=(draft.fleet[0] | {"count": rules["vehicles"]},))  # as the sidebar has it
        instance, faults = build(draft, **rules)
        if instance:
            kept = KeptInstance(instance, edited=True, last_cost_per_km=draft.last_cost_per_km)
        else:
            kept = draft.kept_with(entry.original)
        if self.stored.edited:
            replace_instance(self.key, kept)
        else:
            original, self.key = self.key, current_visitor().add(kept)
            _editors()[self.key] = _editors().pop(original, self)
            if current_key() == original:
                select_instance(self.key)
        changes = {rule: value for rule, value in entry.changes.items() if not instance or rule not in rules}
        offer(replace(entry_of(self.key), changes={}).changed(**changes))
        self.stored, self.faults, self.selected = _stored(self.key), faults, None
        self.draft = draft.replace(name=self.stored.instance.name)


def current_editor() -> Editor:
    """Each instance has its own, so that Undo survives a look at another instance."""
    editors, key = _editors(), current_key()
    if key not in editors or editors[key].stored != _stored(key):
        editors[key] = Editor(key)
    return editors[key]


def _editors() -> dict[str, Editor]:
    return current_tab().memo(Editor, None, dict)


def _stored(key: str) -> KeptInstance:
    return kept_instance(key) or KeptInstance(entry_of(key).original)
