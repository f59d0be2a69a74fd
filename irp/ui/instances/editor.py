"""The Edit tab: settings, the two tables, and a map to click on."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from irp.charts.maps.editor_map import editor_map
from irp.model.instance import MAX_PERIODS
from irp.model.labels import LONGEST_UNIT
from irp.model.nodes import LARGEST_AMOUNT
from irp.ui.binding import bound, bound_afresh
from irp.ui.instances.checkup import show_verdict
from irp.ui.instances.draft import CUSTOMER_FIELDS, SUPPLIER_FIELDS, Draft, Row
from irp.ui.instances.editor_state import Editor, current_editor
from irp.ui.instances.faults import Fault, heading, name_of
from irp.ui.live.chart import live_chart
from irp.ui.messages import plain
from irp.ui.visitors.session import current_entry, current_instance

MAX_FAULTS_SHOWN = 6

_HELP = {
    "name": "Shown on maps and in plans.",
    "x": "The position from west to east.",
    "y": "The position from south to north.",
    "start": "The stock before period 1.",
    "maximum": "The most that the customer can hold.",
    "minimum": "The stock that must be left at the end of every period.",
    "closing": "The stock that must be left after the last period. Blank means only the minimum.",
    "holding": "The cost of keeping one unit for one period.",
    "demand": "What the customer uses in a period.",
    "production": "What the supplier makes in a period.",
}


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


def _settings(editor: Editor) -> None:
    draft = editor.draft

    def setting(name: str, value: Any, changed: Callable[[Draft, Any], Draft]) -> dict[str, Any]:
        return bound(f"editor_{name}", value, lambda new: editor.change(changed(editor.draft, new)))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(
            "Name",
            max_chars=max(100, len(draft.name)),
            width=230,
            help="Your first edit makes a copy, which is then in the Instance list of every page.",
            **setting("name", draft.name, lambda old, name: old.replace(name=name.strip() or old.name)),
        )
        st.number_input(
            "Periods",
            1,
            MAX_PERIODS,
            width=125,
            help="How many days the plan covers.",
            **setting("horizon", draft.periods, lambda old, periods: old.with_horizon(periods, old.per_period)),
        )
        amount: dict[str, Any] = {"min_value": 0.0, "max_value": LARGEST_AMOUNT, "format": "%.12g", "width": 145}
        st.number_input(
            "Vehicle capacity",
            step=10.0,
            help="What one vehicle carries. The number of vehicles and the policy are in the sidebar.",
            **amount | setting("capacity", draft.capacity, lambda old, capacity: old.replace(capacity=capacity)),
        )
        st.toggle(
            "Demand by period",
            help="Give demand and production a column for each period. Switching this off keeps their means.",
            **setting("per_period", draft.per_period, lambda old, on: old.with_horizon(old.periods, on)),
        )
        st.toggle(
            "Lat/lon",
            help="Read x as longitude and y as latitude. Distances are then kilometres over the globe.",
            **setting("geographic", draft.geographic, lambda old, on: old.replace(cost_per_km=1.0 if on else None)),
        )
        if draft.cost_per_km is not None:
            st.number_input(
                "Cost per km",
                step=0.1,
                help="What it costs to drive one kilometre.",
                **amount | setting("per_km", draft.cost_per_km, lambda old, cost: old.replace(cost_per_km=cost)),
            )
        with st.popover("Labels", help="Name the periods and the units, for every chart and export."):
            _labels(editor)
        if draft.roads:
            about = "Drop this instance's own distances, which know only its present places. Undo brings them back."
            st.button("Straight lines", help=about, on_click=lambda: editor.change(editor.draft.replace(roads=None)))
        st.button(
            "Undo",
            icon=":material/undo:",
            on_click=editor.undo,
            disabled=not editor.earlier,
            help="Take back the last edit.",
        )


def _labels(editor: Editor) -> None:
    def save_names(names: str) -> None:
        editor.change(editor.draft.replace(period_names=names))

    def save_unit(kind: str, unit: str) -> None:
        editor.change(editor.draft.replace(units=editor.draft.units | {kind: unit}))

    st.text_input(
        "Names of the periods",
        placeholder="Mon, Tue, Wed",
        help="With commas between them. Weekdays, and dates such as 2027-03-01, are continued.",
        **bound_afresh("editor_period_names", editor.draft.period_names, save_names),
    )
    for kind, example in (("cost", "€"), ("quantity", "crates"), ("distance", "km")):
        st.text_input(
            f"Unit of {kind}",
            max_chars=LONGEST_UNIT,
            placeholder=f"Such as {example}",
            help="Only a label: no number is converted.",
            **bound_afresh(f"editor_{kind}_unit", editor.draft.units[kind], partial(save_unit, kind)),
        )


def _tables(editor: Editor) -> None:
    if f"editor_customers_{editor.tables_key}" not in st.session_state:
        editor.reload_tables()  # Streamlit forgot the tables' changes while they were out of sight
    draft = editor.tables_from
    st.caption("Supplier")
    _table(editor, "supplier", [draft.supplier], SUPPLIER_FIELDS, editor.edit_supplier, hide_index=True)
    st.caption("Customers: type or paste, add a row at the bottom, or tick rows to delete.")
    options = {"num_rows": "dynamic", "height": min(400, 33 * len(draft.customers) + 105), "hide_index": False}
    _table(editor, "customers", draft.customers, CUSTOMER_FIELDS, editor.edit_customers, **options)
    if closing := current_entry().changes.get("closing_stock"):
        st.caption(f"Under **Costs**, the closing stock is **{closing.label}**, which overrides the column Closing.")


def _table(
    editor: Editor,
    name: str,
    rows: Sequence[Row],
    fields: Sequence[str],
    save: Callable[[Mapping[str, Any]], None],
    **options: Any,
) -> None:
    draft, key = editor.tables_from, f"editor_{name}_{editor.tables_key}"
    columns, typical = draft.columns(*fields), draft.typical_amounts()
    table = pd.DataFrame(rows, columns=columns, index=range(1, len(rows) + 1))
    config = {"name": st.column_config.TextColumn("Name", help=_HELP["name"], pinned=True)}
    for column in columns[1:]:
        config[column] = st.column_config.NumberColumn(
            heading(column, draft.geographic),
            help=_HELP[column.partition("_")[0]],
            default=typical.get(column),
            format="%.10g",
        )

    def changed() -> None:
        if editor.tables_from is draft:
            save(st.session_state[key])
        else:  # a quick second action has reloaded the tables, and they now hold the added rows
            save({"edited_rows": st.session_state[key]["edited_rows"]})
            editor.reload_tables()

    st.data_editor(
        table.astype(dict.fromkeys(columns, "float") | {"name": "string"}),
        key=key,
        column_config=config,
        on_change=changed,
        placeholder="",
        alt=f"The {name}, to edit",
        **options,
    )


def _show_faults(editor: Editor) -> None:
    def line(fault: Fault) -> str:
        if fault.column is None:
            return f"- {plain(fault.message)}"
        row = f"Row {fault.node}" if fault.node else "Supplier"
        return f"- **{row}, {heading(fault.column, editor.draft.geographic)}:** {plain(fault.message)}"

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
            st.button("Remove", icon=":material/delete:", on_click=editor.remove_selected, help="Delete this customer.")
    live_chart(
        editor_map(places, editor.view, geographic=editor.draft.geographic, selected=editor.selected),
        key="editor_map",
        alt="Map of the network being edited",
        height="clamp(300px, 100vh - 410px, 420px)",
        on_click=editor.click,
    )
