"""The Check-up tab, and the verdict on feasibility that the other tabs show too."""

from collections.abc import Callable
from statistics import fmean

import pandas as pd
import streamlit as st

from irp.charts.plans.checkup import demand_chart, needs_chart, run_out_map
from irp.model import Customer, Instance
from irp.model.checkup import CheckUp, check_up
from irp.model.closed_days import closed_text
from irp.model.facts import Dimension, each_amount, facts_of
from irp.model.labels import titled
from irp.ui.live.chart import live_chart
from irp.ui.messages import plain
from irp.ui.state.choice import current_instance
from irp.ui.state.tab import current_tab
from irp.ui.ways_out import show_ways_out, take
from irp.what_if.ways_out import WayOut


def report_on(instance: Instance) -> CheckUp:
    """The last one is kept, since the largest instances take a second or two."""
    with st.spinner("Checking the instance"):
        return current_tab().memo(CheckUp, instance, lambda: check_up(instance))


def show_verdict(instance: Instance, apply: Callable[[WayOut], None] | None = take) -> None:
    """With the ways out, where there is something to `apply` them."""
    feasibility = report_on(instance).feasibility
    if feasibility.plan:
        st.success("Feasible: a plan exists.", icon=":material/check_circle:")
    elif feasibility.reason:
        st.error(f"No plan can exist. {plain(feasibility.reason)}", icon=":material/block:")
    else:
        st.warning(
            "This may have no plan: the quick checks found neither a plan nor a proof that there is none.",
            icon=":material/help:",
        )
    if apply and not feasibility.plan:
        show_ways_out(instance, apply)


def show_check_up() -> None:
    instance = current_instance()
    show_verdict(instance)
    report = report_on(instance)
    customers, fleet = st.columns(2, gap="medium")
    with customers:
        st.subheader(
            "Who would run short, with no deliveries",
            help="The first period in which stock falls below the minimum, or the closing stock, unvisited.",
        )
        height = "clamp(320px, min(100vh - 300px, 100vw), 510px)"
        live_chart(run_out_map(instance, report), key="run_out_map", alt="When customers run short", height=height)
    with fleet:
        about = "Demand above the line must be met from stock built up earlier."
        about += " The line counts every trip, and shifts may allow fewer." * any(k.shift for k in instance.kinds)
        st.subheader("Demand against capacity", help=about)
        live_chart(demand_chart(instance, report), key="demand_chart", alt="Demand against capacity", height=225)
        st.subheader("Running totals", help="If a bar passes either line, no plan can exist.")
        live_chart(
            needs_chart(instance, report), key="needs_chart", alt="Needs against supply and capacity", height=225
        )
    st.dataframe(
        _customer_table(instance, report),
        hide_index=True,
        placeholder="never",
        column_config={titled("Mean demand", instance.units.quantity): st.column_config.NumberColumn(format="%.4g")},
        alt="When each customer runs short, the soonest first",
    )


def _customer_table(instance: Instance, report: CheckUp) -> pd.DataFrame:
    units = {Dimension.AMOUNT: instance.units.quantity, Dimension.MINUTES: "min"}
    units |= dict.fromkeys((Dimension.MONEY, Dimension.MONEY_PER_AMOUNT), instance.units.cost)
    columns = {"Customer": instance.names[1:], "Runs short in period": pd.array(report.runs_out, dtype="Int64")}
    for fact in instance.columns():
        if fact.name in facts_of(Customer) and fact.dimension in units:
            title = titled(("mean " * fact.per_period + fact.title).capitalize(), units[fact.dimension])
            amounts = (each_amount(getattr(customer, fact.name)) for customer in instance.customers)
            columns[title] = [fmean(each) if each else None for each in amounts]
    if instance.durations.any():
        columns["There and back (min)"] = (instance.durations[0] + instance.durations[:, 0])[1:].round()
    if instance.closed[:, 1:].any():
        columns["Closed"] = [closed_text(customer.closed) for customer in instance.customers]
    return pd.DataFrame(columns).sort_values("Runs short in period", kind="stable")
