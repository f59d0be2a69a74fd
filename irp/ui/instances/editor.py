"""The Edit tab: settings, the tables, and a map to click on."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from irp.charts.maps.editor_map import editor_map
from irp.model import Instance, Units
from irp.model.facts import Dimension, Fact, facts_of
from irp.model.instance import ENDINGS, MAX_PERIODS
from irp.model.labels import LONGEST_UNIT
from irp.model.units import LARGEST_AMOUNT
from irp.reports.words import ending_words
from irp.ui.instances.checkup import show_verdict
from irp.ui.instances.draft import CUSTOMER_FIELDS, KIND_FIELDS, SETTINGS, SUPPLIER_FIELDS, Draft, Row, fact_in
from irp.ui.instances.editor_state import Editor, Table, cell_text, current_editor
from irp.ui.instances.faults import Fault, heading, name_of
from irp.ui.live.chart import live_chart
from irp.ui.messages import plain
from irp.ui.state.choice import current_entry, current_instance
from irp.ui.state.controls import Field, act, bound, controls, decimal_number, optional_number

MAX_FAULTS_SHOWN = 6
OF_DRIVING = ("speed", "detour")


def show_editor() -> None:
    editor = current_editor()
    _settings(editor)
    tables, picture = st.container(key="editor_columns").columns([5, 3], gap="medium")
    with tables:
        _tables(editor)
    with picture:
        if editor.faults:
            _show_faults(editor)
        else:
            show_verdict(current_instance())
        _map(editor)


def _setting(editor: Editor, name: str, value: Any, changed: Callable[[Draft, Any], Draft]) -> Field:
    return Field(key=f"editor_{name}", value=value, save=lambda new: editor.change(lambda draft: changed(draft, new)))


def _settings(editor: Editor) -> None:
    draft = editor.draft
    setting = partial(_setting, editor)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.text_input,
            "Name",
            max_chars=max(100, len(draft.name)),
            width=230,
            help="Your first edit makes a copy, which is then in the Instance list of every page.",
            **setting("name", draft.name, lambda old, name: old.replace(name=name.strip() or old.name)),
        )
        bound(
            st.number_input,
            "Periods",
            1,
            MAX_PERIODS,
            width=125,
            help=facts_of(Instance)["periods"].about,
            **setting("horizon", draft.periods, lambda old, periods: old.with_horizon(periods, old.per_period)),
        )
        for fact in (fact for fact in SETTINGS.values() if fact.dimension is not Dimension.LABEL):
            if fact.name not in OF_DRIVING and not (draft.fleet and fact.name == "capacity"):
                _control(editor, fact, width=145)
        bound(
            st.toggle,
            "Demand by period",
            help="Give demand and production a column for each period. Switching this off keeps their means.",
            **setting("per_period", draft.per_period, lambda old, on: old.with_horizon(old.periods, on)),
        )
        bound(
            st.toggle,
            "Lat/lon",
            help="Read x as longitude and y as latitude. Distances are then kilometres over the globe.",
            **setting("geographic", draft.geographic, Draft.with_degrees),
        )
        if draft.cost_per_km is not None:
            field = setting("per_km", draft.cost_per_km, lambda old, cost: old.replace(cost_per_km=cost))
            decimal_number("Cost per km", 0, LARGEST_AMOUNT, help="Of driving one kilometre.", width=145, **field)
        with st.popover("Fleet", help="Kinds of vehicle, their speed, and how much longer roads are than lines."):
            _fleet(editor)
        with st.popover("Labels", help="Name the periods and the units, for every chart and export."):
            _labels(editor)
        if draft.roads:
            about = "Drop its own distances and driving times, which know only its present places. Undo restores them."
            st.button("Straight lines", help=about, on_click=act(editor.change, Draft.without_roads))
        st.button(
            "Undo",
            icon=":material/undo:",
            on_click=act(editor.undo),
            disabled=not editor.earlier,
            help="Take back the last edit.",
        )


def _control(editor: Editor, fact: Fact, **options: Any) -> None:
    """For one of the draft's `settings`."""
    label, cell = fact.title.capitalize(), editor.draft.settings[fact.name]
    options |= {"help": fact.about}

    def field(value: Any, as_cell: Callable[[Any], Any] = lambda new: new) -> Field:
        return _setting(editor, fact.name, value, lambda old, new: old.with_setting(fact.name, as_cell(new)))

    if fact.kind is bool:
        bound(st.toggle, label, **options, **field(cell == fact.cell(True), fact.cell))
    elif fact.choices:
        bound(st.selectbox, label, [*map(fact.cell, fact.choices)], **options, **field(cell))
    elif not fact.is_number:
        bound(st.text_input, label, placeholder=fact.example, **options, **field(cell or ""))
    elif fact.default is None:
        optional_number(label, **options, **field(cell))
    else:
        decimal_number(label, fact.low, fact.high, **options, **field(cell))


def _fleet(editor: Editor) -> None:
    bound(
        st.toggle,
        "Kinds of vehicle",
        help="List vehicles with their own capacity, costs, shift and trips. Switching this off keeps their "
        "number, and makes them all as large as the largest.",
        **_setting(editor, "mixed", bool(editor.draft.fleet), editor.mix_fleet),
    )
    roads = editor.draft.roads
    for name, matrix in zip(OF_DRIVING, ("duration", "distance"), strict=True):
        _control(editor, SETTINGS[name])
        if roads and getattr(roads, f"{matrix}_matrix") is not None:
            st.caption(f"This instance has a table of {matrix}s, which takes its place.")


def _labels(editor: Editor) -> None:
    def with_unit(kind: str, draft: Draft, unit: str) -> Draft:
        return draft.replace(units=draft.units | {kind: unit})

    for fact in (fact for fact in SETTINGS.values() if fact.dimension is Dimension.LABEL):
        if fact.name != "holding_assumed" or editor.draft.settings[fact.name] == "yes":
            _control(editor, fact)
    for kind, fact in facts_of(Units).items():
        field = _setting(editor, fact.key, editor.draft.units[kind], partial(with_unit, kind))
        label, hint = fact.title.capitalize(), f"Such as {fact.example}"
        bound(st.text_input, label, max_chars=LONGEST_UNIT, placeholder=hint, help=fact.about, **field)


def _tables(editor: Editor) -> None:
    draft = editor.draft
    if draft.fleet:
        timeless = draft.settings["speed"] is None and not (draft.roads and draft.roads.duration_matrix is not None)
        hint = " Driving takes no time until you give a speed, under **Fleet**." * timeless
        st.caption(f"Vehicles: one row for each kind.{hint}")
        _table(editor, "vehicles", draft.fleet, KIND_FIELDS, editor.edit_fleet, num_rows="dynamic")
    st.caption("Supplier")
    _table(editor, "supplier", [draft.supplier], SUPPLIER_FIELDS, editor.edit_supplier)
    st.caption("Customers: type or paste, add a row at the bottom, or tick rows to delete.")
    _table(editor, "customers", draft.customers, CUSTOMER_FIELDS, editor.edit_customers, num_rows="dynamic")
    if draft.settings["holding_assumed"] == "yes":
        st.caption("The holding costs were assumed. Once they are your own, switch that off under **Labels**.")
    if current_entry().changes.keys() & ENDINGS:
        closing = ending_words(current_instance())
        st.caption(f"Under **Costs**, the closing stock is **{closing}**, which overrides the column Closing.")
    elif draft.cover:
        st.caption(f"Where Closing is blank, a customer ends with stock for a cover of {draft.cover:g}.")


def _table(
    editor: Editor,
    name: str,
    rows: Sequence[Row],
    fields: Mapping[str, Fact],
    save: Callable[[Table, Mapping[str, Any]], None],
    **options: Any,
) -> None:
    draft, table = editor.draft, editor.tables.get(name)
    columns, typical = (
        ([*fields], draft.typical_kind())
        if fields is KIND_FIELDS
        else (draft.columns(*fields), draft.typical_amounts())
    )
    # After a deletion the table starts afresh, so that its row numbers are those of the messages again.
    if not (table and f"editor_{name}_{table.key}" in controls().live and table.shows(rows, columns, draft.geographic)):
        table = editor.tables[name] = Table(rows, columns, draft.geographic, typical)
    texts = [[cell_text(row[column]) for column in columns] for row in table.given]
    config = {"name": st.column_config.TextColumn("Name", help=fields["name"].about, pinned=True)}
    for column in columns[1:]:
        fact = fields[fact_in(column).name]
        config[column] = st.column_config.TextColumn(  # a NumberColumn drops commas, so that 0,05 is 5
            heading(column, draft.geographic, of_supplier=fields is SUPPLIER_FIELDS),
            help=fact.about
            + f" Such as {fact.example}." * bool(fact.example)
            + " It may be blank." * (not fact.required),
            default=cell_text(table.typical.get(column)),
            alignment="right" if fact.is_number else "left",
        )
    bound(
        st.data_editor,
        pd.DataFrame(texts, columns=columns, index=range(1, len(texts) + 1), dtype="string"),
        key=f"editor_{name}_{table.key}",
        value={"edited_rows": {}, "added_rows": [], "deleted_rows": []},
        save=partial(save, table),
        column_config=config,
        hide_index=fields is not CUSTOMER_FIELDS,
        height=min(400, 33 * len(table.given) + 105) if fields is CUSTOMER_FIELDS else "auto",
        placeholder="",
        alt=f"The {name}, to edit",
        **options,
    )


def _show_faults(editor: Editor) -> None:
    def line(fault: Fault) -> str:
        if fault.column is None:
            return f"- {plain(fault.message)}"
        row = f"Row {fault.node}" if fault.node else "Supplier"
        column = heading(fault.column, editor.draft.geographic, of_supplier=not fault.node)
        return f"- **{row}, {column}:** {plain(fault.message)}"

    lines = [line(fault) for fault in editor.faults[:MAX_FAULTS_SHOWN]]
    if (more := len(editor.faults) - MAX_FAULTS_SHOWN) > 0:
        lines.append(f"- And {more} more.")
    st.error("\n".join(lines), title="Mend this to apply your edits", icon=":material/error:")


def _map(editor: Editor) -> None:
    places = editor.places()
    editor.view = editor.view.showing(places)
    # Of a fixed height, so that the map does not move between the two clicks of a move.
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, height=48, border=False):
        if editor.draft.roads and editor.selected is None:
            hint = "To add or move a place, press **Straight lines** first. Roads can be fetched again afterwards."
        elif editor.selected is None:
            hint = "Click an empty spot to add a customer, or a point to move it."
        else:
            hint = f"Now click the new place for **{plain(name_of(editor.draft, editor.selected))}**."
        st.caption(hint, width="stretch")
        if editor.selected:
            st.button(
                "Remove", icon=":material/delete:", on_click=act(editor.remove_selected), help="Delete this customer."
            )
    live_chart(
        editor_map(places, editor.view, geographic=editor.draft.geographic, selected=editor.selected),
        key="editor_map",
        alt="Map of the network being edited",
        height="clamp(300px, 100vh - 410px, 420px)",
        on_click=editor.click,
    )
