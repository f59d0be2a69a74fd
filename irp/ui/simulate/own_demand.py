"""The visitor's own demand: its file, what was read from it, and what can be said about reading it."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from irp.charts.experiments.simulation import history_chart
from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.demand import HISTORY, demand_rows
from irp.formats.tables.reading import Question
from irp.keeping.inputs import KeptFile, Purpose
from irp.model import Instance
from irp.model.distances import Floats
from irp.model.wording import counted
from irp.simulation.demand import repeated, true_demand
from irp.ui.file_input import file_input
from irp.ui.live.chart import live_chart
from irp.ui.messages import plain, show_error
from irp.ui.simulate.state import SIMULATE, Table, change_scenario, own_table
from irp.ui.state.controls import act
from irp.ui.state.tab import current_visitor, shelf
from irp.ui.table_controls import WIDTH, Change, TableForm, ask, column_controls, layout_controls, show_top


def own_demand(instance: Instance) -> None:
    table, scenario = own_table(), SIMULATE.now.scenario
    about = "A column name, then demand_1, demand_2 and so on. A row for each day, or for each sale, works too."
    file_input("A .csv or .xlsx table", _receive, key="demand_file", help=about)
    about = "This instance's customers with the present random days, to overwrite with yours."
    example = partial(_example, instance, scenario.days, scenario.variation, scenario.seed)
    st.download_button("An example table", example, "demand.csv", on_click="ignore", type="tertiary", help=about)
    if not table or not (item_id := SIMULATE.now.table):
        return
    form = TableForm("demand", item_id, HISTORY, table.reading, table.file.said, partial(_change, item_id))
    with st.container():  # so that what comes and goes leaves the popover open
        _show_outcome(instance, table, form)
    with st.popover("How it is read", help="See what was read, and choose the sheet, the header and the columns."):
        _show_reading(instance, table, form)
    about = "Go back to random days. The file stays under My work."
    st.button("Remove the table", key="demand_forget", help=about, on_click=act(SIMULATE.change, table=None))


def _show_outcome(instance: Instance, table: Table, form: TableForm) -> None:
    refusal, notes = f"{table.file.name}: {table.error} The days shown are random ones.", table.reading.notes
    if isinstance(table.error, Question):
        ask(form, table.error, refusal)
    elif table.history is None:
        show_error(refusal)
    else:
        say, forecast = st.warning if notes else st.success, repeated(instance.demand, 0, len(table.history))
        say("\n\n".join(map(plain, [f"{table.file.name}: {_described(table.history, forecast)}", *notes])))
        chart = history_chart(instance, table.history, forecast)
        live_chart(chart, key="demand_chart", alt="The demand that was read, by day", height=180)


def _show_reading(instance: Instance, table: Table, form: TableForm) -> None:
    with st.container(horizontal=True, width=3 * WIDTH + 32):
        layout_controls(form, table.error)
        column_controls(form)
    with st.container(width=3 * WIDTH + 32):
        if table.history is None:
            show_top(table.reading)
        else:
            days = [f"Day {day}" for day in range(1, len(table.history) + 1)]
            st.caption("What was read.")
            read = pd.DataFrame(table.history[:, 1:].T, index=list(instance.names[1:]), columns=days)
            st.dataframe(read, height=min(35 * instance.size + 38, 213), alt="The demand that was read")


def _example(instance: Instance, days: int, variation: float, seed: int) -> bytes:
    return rows_to_csv(demand_rows(instance, true_demand(instance, days, variation, seed)))


def _receive(name: str, data: bytes) -> None:
    use_table(shelf().add_once(KeptFile(name, data, Purpose.DEMAND)).id)


def _change(item_id: str, change: Change) -> None:
    if SIMULATE.now.table == item_id and (table := own_table()):
        said = table.file.said
        current_visitor().put(item_id, replace(table.file, choices=said.model_dump() | change(said)))
        use_table(item_id)


def use_table(item_id: str) -> None:
    shelf().touch(item_id)
    SIMULATE.change(table=item_id)
    if (table := own_table()) and table.history is not None:
        change_scenario(days=len(table.history))


def _described(history: Floats, forecast: Floats) -> str:
    if not forecast.any():
        return f"{counted(len(history), 'day')}."
    shares = history[forecast > 0] / forecast[forecast > 0]
    level = f"Their demand adds up to {history.sum() / forecast.sum():.0%} of the instance's forecast"
    return f"{counted(len(history), 'day')}. {level}, with a variation of {shares.std():.0%}."
