"""The one way to choose an instance, its policy and its fleet, on every page."""

import streamlit as st

from irp.model import ClosingStock, Instance, Policy
from irp.model.generator import Recipe, generate
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS, MAX_VEHICLES
from irp.model.parameters import MAX_SEED
from irp.ui.roads import fetch_roads_button
from irp.ui.state.choice import (
    add_instance,
    change_rules,
    current_entry,
    current_instance,
    current_key,
    instance_labels,
    kept_instance,
    select_instance,
)
from irp.ui.state.controls import Field, act, bound, decimal_number
from irp.ui.state.link import OWN_FLEET
from irp.ui.state.tab import current_tab

COVER, USUAL_COVER = "cover", 2.0
QUICK_RECIPE = "quick recipe"
UNFINISHED = "This instance has edits with a fault, and does not have them yet. Mend them under Instances, Edit."


def instance_picker() -> Instance:
    """Draw the controls, made for the sidebar, and return the instance that they describe."""
    instance_choice()
    instance_rules()
    return current_instance()


def instance_choice() -> None:
    labels = instance_labels()
    bound(
        st.selectbox,
        "Instance",
        list(labels),
        format_func=labels.get,
        help="The network to plan for: a sample, or one that you generated, edited or uploaded.",
        key="picker_instance",
        value=current_key(),
        save=select_instance,
    )
    if has_unfinished_edits():
        st.caption(f":orange[:material/warning:] {UNFINISHED}")
    fetch_roads_button()


def instance_rules() -> None:
    with st.container(key="picker_rules", gap="xsmall"):
        rule_controls()
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Generate", help="Draw a random instance from the paper's recipe.", width="stretch"):
            _generator()
        with st.popover(
            "Costs", help="Conventions that change what a plan costs, and the closing stock.", width="stretch"
        ):
            _conventions()


def has_unfinished_edits() -> bool:
    return bool((kept := kept_instance(current_key())) and kept.draft)


def rule_controls() -> None:
    """The policy and the fleet of the current instance."""
    mixed = current_instance().has_several_kinds
    policy, fleet = st.columns(2, gap="xsmall", wrap=False)
    bound(
        policy.segmented_control,
        "Policy",
        list(Policy),
        format_func=str.upper,
        required=True,
        width="stretch",
        help="**OU**, order-up-to: a visit fills the customer to its maximum. "
        "**ML**, maximum-level: a visit may bring any quantity that fits.",
        **_rule("policy"),
    )
    bound(
        fleet.number_input,
        "Vehicles",
        1,
        MAX_VEHICLES if mixed else current_entry().most_vehicles,
        disabled=mixed,
        help=OWN_FLEET if mixed else "How many vehicles can drive in one period. Each keeps the instance's capacity.",
        **_rule("vehicles"),
    )


def _rule(name: str) -> Field:
    return Field(
        key=f"picker_{name}", value=getattr(current_instance(), name), save=lambda new: change_rules(**{name: new})
    )


def _conventions() -> None:
    bound(
        st.toggle,
        "Charge holding on the starting stock",
        help="The paper's published costs include this charge; the DIMACS challenge leaves it out.",
        **_rule("initial_holding"),
    )
    bound(
        st.toggle,
        "Round distances to whole numbers",
        help="The public benchmarks do. Leave it off for a network drawn on a small scale.",
        **_rule("round_distances"),
    )
    _ending()


def _ending() -> None:
    entry = current_entry()
    cover = entry.changes.get("cover", entry.instance.cover)
    given = entry.original.closing_stock is ClosingStock.GIVEN and not entry.original.cover

    def save(choice: str) -> None:
        usual = entry.original.cover or USUAL_COVER
        change_rules(**{"cover": usual} if choice == COVER else {"closing_stock": choice})

    bound(
        st.segmented_control,
        "Closing stock",
        [ClosingStock.NONE, COVER, ClosingStock.START, *[ClosingStock.GIVEN] * given],
        format_func=lambda choice: (COVER if choice == COVER else choice.label).capitalize(),
        required=True,
        help="The least that each customer must hold after the last period. The Edit tab of Instances sets each one's.",
        key="picker_closing_stock",
        value=COVER if cover else entry.instance.closing_stock,
        save=save,
    )
    if cover:
        about = "Each customer ends with its minimum and so many periods of its demand, as far as its tank allows."
        field = Field(key="picker_cover", value=cover, save=lambda periods: change_rules(cover=periods))
        decimal_number("Periods of cover", 0.01, MAX_PERIODS, help=about, width=145, **field)
    st.caption("Without one, the cheapest plan leaves the shelves bare for the day after.", width=300)


def _generator() -> None:
    def option(name: str) -> Field:
        def save(value: int) -> None:
            current_tab().states[QUICK_RECIPE] = _recipe().replace(**{name: value})

        return Field(key=f"picker_{name}", value=getattr(_recipe(), name), save=save)

    bound(st.number_input, "Customers", 1, MAX_CUSTOMERS, help="How many places to serve.", **option("customers"))
    bound(st.number_input, "Periods", 1, MAX_PERIODS, help="How many days the plan covers.", **option("periods"))
    about = "The same seed always draws the same network."
    bound(st.number_input, "Instance seed", 0, MAX_SEED, help=about, **option("seed"))
    st.button("Generate instance", type="primary", on_click=act(lambda: add_instance(generate(_recipe()), _recipe())))


def _recipe() -> Recipe:
    return current_tab().states.get(QUICK_RECIPE, Recipe())
