"""The one way to choose an instance, its policy and its fleet, on every page."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from irp.model import ClosingStock, InputError, Instance, Policy
from irp.model.generator import Recipe, generate
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS, MAX_VEHICLES
from irp.model.parameters import MAX_SEED
from irp.ui.binding import bound, bound_afresh
from irp.ui.messages import show_error
from irp.ui.roads import fetch_roads_button
from irp.ui.visitors.session import (
    add_instance,
    change_rules,
    current_entry,
    current_instance,
    select_instance,
    session,
)


def instance_picker() -> Instance:
    """Draw the controls, made for the sidebar, and return the instance that they describe."""
    entries = session().entries
    st.selectbox(
        "Instance",
        list(entries),
        format_func=instance_labels().__getitem__,
        help="The network to plan for: a sample, or one that you generated, edited or uploaded.",
        **bound_afresh("picker_instance", session().current, select_instance),
    )
    rule_controls()
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Generate", help="Draw a random instance from the paper's recipe.", width="stretch"):
            _generator()
        with st.popover(
            "Costs", help="Conventions that change what a plan costs, and the closing stock.", width="stretch"
        ):
            _conventions()
    fetch_roads_button()
    return current_instance()


def instance_labels() -> dict[str, str]:
    """A distinct label for each key of `available_instances`."""
    entries = session().entries
    taken = {entry.original.name for entry in entries.values() if entry.sample}
    return {
        key: entry.original.name + (" (yours)" if not entry.sample and entry.original.name in taken else "")
        for key, entry in entries.items()
    }


def rule_controls() -> None:
    """The policy and the fleet of the current instance."""
    policy, fleet = st.columns(2, gap="xsmall", wrap=False)
    policy.segmented_control(
        "Policy",
        list(Policy),
        format_func=str.upper,
        required=True,
        width="stretch",
        help="**OU**, order-up-to: a visit fills the customer to its maximum. "
        "**ML**, maximum-level: a visit may bring any quantity that fits.",
        **_rule("policy"),
    )
    fleet.number_input(
        "Vehicles",
        1,
        MAX_VEHICLES,
        help="How many vehicles can drive in one period. Each keeps the instance's capacity.",
        **_rule("vehicles"),
    )


def _rule(name: str, bind: Callable[..., dict[str, Any]] = bound) -> dict[str, Any]:
    return bind(f"picker_{name}", getattr(current_instance(), name), lambda value: change_rules(**{name: value}))


def _conventions() -> None:
    st.toggle(
        "Charge holding on the starting stock",
        help="The paper's published costs include this charge; the DIMACS challenge leaves it out.",
        **_rule("initial_holding", bound_afresh),
    )
    st.toggle(
        "Round distances to whole numbers",
        help="The public benchmarks do. Leave it off for a network drawn on a small scale.",
        **_rule("round_distances", bound_afresh),
    )
    given = current_entry().original.closing_stock is ClosingStock.GIVEN
    st.segmented_control(
        "Closing stock",
        [choice for choice in ClosingStock if given or choice is not ClosingStock.GIVEN],
        format_func=lambda choice: choice.label.capitalize(),
        required=True,
        help="The least that each customer must hold after the last period. The Edit tab of Instances sets each one's.",
        **_rule("closing_stock", bound_afresh),
    )
    st.caption("Without one, the cheapest plan leaves the shelves bare for the day after.", width=300)


def _generator() -> None:
    with st.form("picker_generator", border=False):
        st.number_input("Customers", 1, MAX_CUSTOMERS, 20, key="picker_customers", help="How many places to serve.")
        st.number_input("Periods", 1, MAX_PERIODS, 3, key="picker_periods", help="How many days the plan covers.")
        st.number_input(
            "Instance seed", 0, MAX_SEED, 1, key="picker_seed", help="The same seed always draws the same network."
        )
        st.form_submit_button("Generate instance", type="primary", on_click=_generate)
    if error := st.session_state.pop("picker_error", None):
        show_error(error)


def _generate() -> None:
    try:
        recipe = Recipe(**{name: st.session_state[f"picker_{name}"] for name in ("customers", "periods", "seed")})
        add_instance(generate(recipe), recipe)
    except InputError as error:
        st.session_state.picker_error = str(error)
