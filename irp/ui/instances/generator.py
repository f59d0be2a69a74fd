"""The Generate tab: every option of a recipe, with a preview that follows them."""

from dataclasses import asdict
from typing import Any

import streamlit as st

from irp.charts.maps.routes import network_map
from irp.charts.plans.checkup import demand_chart
from irp.model.generator import Demand, Recipe, draw, generate
from irp.model.settings import settings_of
from irp.ui.instances.checkup import report_on, show_verdict
from irp.ui.instances.state import INSTANCES
from irp.ui.live.chart import live_chart
from irp.ui.messages import input_errors, plain
from irp.ui.setting_controls import setting_control
from irp.ui.state.choice import add_instance, current_entry
from irp.ui.state.controls import Field, act

OF_THE_WEEK = ("size_ratio", "fixed_cost", "trips", "shift", "unloading", "closed_share")


def show_generator() -> None:
    controls, preview = st.columns([9, 11], gap="medium")
    with controls:
        _controls()
    with preview, input_errors():
        _preview(_recipe())


def _recipe() -> Recipe:
    return Recipe(**INSTANCES.now.options)


def _control(name: str, **options: Any) -> None:
    def save(value: Any) -> None:
        INSTANCES.change(options={**INSTANCES.now.options, name: value})

    field = Field(key=f"recipe_{name}", value=INSTANCES.now.options[name], save=save)
    setting_control(settings_of(Recipe)[name], field, **options)


def _controls() -> None:
    on_top = ("customers", "periods", "seed", "layout", "demand", "variation", "minimum_level")
    with st.grid(3, min_column_width=100):
        for name in on_top[:3]:
            _control(name)
    _control("layout")
    _control("demand")
    with st.grid(2, min_column_width=140, gap="medium"):
        _control("variation", disabled=INSTANCES.now.options["demand"] == Demand.CONSTANT)
        _control("minimum_level")
    with st.grid(3, min_column_width=100):
        for name in (name for name in settings_of(Recipe) if name not in (*on_top, *OF_THE_WEEK)):
            _control(name, **({"format_func": str.upper} if name == "policy" else {}))
    with st.expander("Unlike vehicles, shifts and closed days"), st.grid(3, min_column_width=100):
        for name in OF_THE_WEEK:
            _control(name)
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
            help="Select it, on this page and every other."
            if feasible
            else "First raise the capacity factor, or the shift.",
        )
    if not in_use:
        st.caption(f"A preview: until you use it, **{plain(current_entry().instance.name)}** stays selected.")
    if instance.fleet:
        st.caption(f"The fleet: {plain(instance.fleet_words)}.")
    chart, height = network_map(instance, names=False), "clamp(250px, 100vh - 520px, 380px)"
    live_chart(chart, key="recipe_map", alt="Map of the generated network", height=height)
    live_chart(demand_chart(instance, report), key="recipe_chart", alt="Demand against capacity", height=175)
