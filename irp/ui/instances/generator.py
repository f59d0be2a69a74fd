"""The Generate tab: every option of a recipe, with a preview that follows them."""

from dataclasses import asdict
from typing import Any

import streamlit as st

from irp.charts.maps.routes import network_map
from irp.charts.plans.checkup import demand_chart
from irp.model import Policy
from irp.model.generator import CAPACITY_FACTORS, MAX_HOLDING, MAX_MINIMUM_LEVEL, Demand, Layout, Recipe, draw, generate
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS, MAX_VEHICLES
from irp.model.parameters import MAX_SEED
from irp.ui.instances.checkup import report_on, show_verdict
from irp.ui.instances.state import INSTANCES
from irp.ui.live.chart import live_chart
from irp.ui.messages import input_errors, plain
from irp.ui.state.choice import add_instance, current_entry
from irp.ui.state.controls import act, bound

_HELP = {
    "customers": "How many places to serve.",
    "periods": "How many days the plan covers.",
    "seed": "The same seed and options always draw the same instance. A run has a seed of its own.",
    "layout": "Scattered over a square, gathered in towns, or on a ring around the supplier.",
    "demand": "The same in every period, rising to one peak for everyone, or drawn afresh each period.",
    "variation": "How far seasonal or noisy demand strays from its usual level: 0.5 is up to half.",
    "minimum_level": "The safety stock of each customer, in periods of its usual demand.",
    "holding_low": "The lowest cost for a customer to keep one unit for one period.",
    "holding_high": "The highest cost for a customer to keep one unit for one period.",
    "supplier_holding": "The supplier's cost of keeping one unit for one period.",
    "capacity_factor": "What the whole fleet carries, in periods of everyone's demand. Near 1 it is tight.",
    "vehicles": "How many vehicles share that capacity.",
    "policy": "**OU**: a visit fills the customer up. **ML**: it may bring any quantity that fits.",
}


def show_generator() -> None:
    controls, preview = st.columns([9, 11], gap="medium")
    with controls:
        _controls()
    with preview, input_errors():
        _preview(_recipe())


def _recipe() -> Recipe:
    return Recipe(**INSTANCES.now.options)


def _option(name: str) -> dict[str, Any]:
    def save(value: Any) -> None:
        INSTANCES.change(options={**INSTANCES.now.options, name: value})

    return {"help": _HELP[name], "key": f"recipe_{name}", "value": INSTANCES.now.options[name], "save": save}


def _controls() -> None:
    choice: dict[str, Any] = {"required": True, "width": "stretch"}
    cost: dict[str, Any] = {"step": 0.01, "format": "%g"}
    with st.grid(3, min_column_width=100):
        bound(st.number_input, "Customers", 1, MAX_CUSTOMERS, **_option("customers"))
        bound(st.number_input, "Periods", 1, MAX_PERIODS, **_option("periods"))
        bound(st.number_input, "Instance seed", 0, MAX_SEED, **_option("seed"))
    bound(st.segmented_control, "Layout", list(Layout), format_func=str.title, **choice, **_option("layout"))
    bound(st.segmented_control, "Demand", list(Demand), format_func=str.title, **choice, **_option("demand"))
    with st.grid(2, min_column_width=140, gap="medium"):
        constant = INSTANCES.now.options["demand"] == Demand.CONSTANT
        bound(st.slider, "Variation", 0.0, 1.0, step=0.05, disabled=constant, **_option("variation"))
        bound(st.slider, "Minimum level", 0.0, MAX_MINIMUM_LEVEL, step=0.25, **_option("minimum_level"))
    with st.grid(3, min_column_width=100):
        bound(st.number_input, "Holding, from", 0.0, MAX_HOLDING, **cost, **_option("holding_low"))
        bound(st.number_input, "Holding, to", 0.0, MAX_HOLDING, **cost, **_option("holding_high"))
        bound(st.number_input, "Supplier holding", 0.0, MAX_HOLDING, **cost, **_option("supplier_holding"))
        bound(
            st.number_input, "Capacity factor", *CAPACITY_FACTORS, step=0.1, format="%g", **_option("capacity_factor")
        )
        bound(st.number_input, "Fleet", 1, MAX_VEHICLES, **_option("vehicles"))
        bound(
            st.segmented_control, "Delivery policy", list(Policy), format_func=str.upper, **choice, **_option("policy")
        )
    st.button(
        "Back to the paper's recipe",
        icon=":material/restart_alt:",
        type="tertiary",
        on_click=act(_reset),
        help="Reset every option but the size and the seed.",
    )


def _reset() -> None:
    kept = {name: INSTANCES.now.options[name] for name in ("customers", "periods", "seed")}
    INSTANCES.change(options=asdict(Recipe(**kept)))


def _preview(recipe: Recipe) -> None:
    instance = draw(recipe)
    report = report_on(instance)
    feasible, in_use = report.feasibility.plan is not None, current_entry().recipe == recipe
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(width="stretch"):
            show_verdict(instance, apply=None)  # the recipe's own dials are the way out
        st.button(
            "In use" if in_use else "Use this instance",
            type="secondary" if in_use else "primary",
            icon=":material/check:" if in_use else ":material/add:",
            disabled=not feasible,
            key="recipe_use",
            on_click=act(lambda: add_instance(generate(_recipe()), _recipe())),
            help="Select it, on this page and every other." if feasible else "First raise the capacity factor.",
        )
    if not in_use:
        st.caption(f"A preview: until you use it, **{plain(current_entry().instance.name)}** stays selected.")
    chart, height = network_map(instance, names=False), "clamp(250px, 100vh - 520px, 380px)"
    live_chart(chart, key="recipe_map", alt="Map of the generated network", height=height)
    live_chart(demand_chart(instance, report), key="recipe_chart", alt="Demand against capacity", height=175)
