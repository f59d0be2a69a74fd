"""The dials, and the visitor's own demand."""

from typing import Any

import numpy as np
import streamlit as st

from irp.model import Instance
from irp.model.errors import show
from irp.model.instance import MAX_DAYS
from irp.model.labels import titled
from irp.model.parameters import MAX_SEED
from irp.model.units import tidy
from irp.simulation.scenario import MAX_PRICE, usual_look_ahead, usual_shortage_cost
from irp.ui.instance_picker import instance_picker
from irp.ui.messages import plain
from irp.ui.simulate.own_demand import own_demand
from irp.ui.simulate.state import SIMULATE, change_scenario, chosen_setting, own_table
from irp.ui.state.controls import Field, bound

TUNED = "tuned"
SAFETY_STOCKS = (0, 0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.5, 2, 3)
PRICE_FACTORS = (0, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30)
TRANSFER_RATES = (0, 0.003, 0.01, 0.03, 0.1, 0.3, 1)


def sidebar() -> None:
    instance = instance_picker()
    _dials(instance)
    _days()
    with st.expander("Your own demand", expanded=bool(own_table()), icon=":material/upload_file:"):
        own_demand(instance)


def _field(name: str) -> Field:
    value = getattr(chosen_setting().scenario, name)
    return Field(key=f"simulate_{name}", value=value, save=lambda new: change_scenario(**{name: new}))


def _dial(label: str, name: str, options: Any, usual: Any, about: str, written: Any = show) -> None:
    """`usual` stands for None. A link may have brought a value between the steps."""
    value = getattr(SIMULATE.now.scenario, name)
    steps = sorted({*map(float, options), *([] if value is None else [float(value)])})
    bound(
        st.select_slider,
        label,
        [TUNED, *steps] if usual == TUNED else steps,
        format_func=lambda step: "Tuned" if step == TUNED else written(step),
        help=about,
        key=f"simulate_{name}",
        value=usual if value is None else float(value),
        save=lambda step: change_scenario(**{name: None if step == usual else step}),
    )


def _dials(instance: Instance) -> None:
    label = "Variation of demand"
    about = "How far a day's demand strays from its forecast: the standard deviation, as a share of the forecast."
    if chosen_setting().table:
        label = "Variation that plans allow for"
        about = "Your table gives the demand. This is how much the strategies expect it to stray from the forecast."
    _dial(label, "variation", np.arange(21) / 20, None, about, lambda share: f"{show(100 * share)}%")
    about = (
        "What a plan means to leave in each tank at the end of a day, in days of that customer's forecast. "
        "**Tuned** gives each customer its own, to suit the variation and the price of a shortage."
    )
    _dial("Safety stock (days)", "safety_stock", SAFETY_STOCKS, TUNED, about)
    about = "How many days each morning's rolling plan covers. The other strategies do not use it."
    _dial("Look-ahead (days)", "look_ahead", range(1, 17), float(usual_look_ahead(instance)), about)
    usual = usual_shortage_cost(instance)
    about = f"Paid for each unit of demand that is not met. At {show(usual)}, every customer here is worth serving."
    prices = [min(tidy(factor * usual), MAX_PRICE) for factor in PRICE_FACTORS]
    _dial(plain(titled("Price of a shortage", instance.units.cost)), "shortage_cost", prices, usual, about)
    about = "Lateral transshipment: a customer that is short is helped from a neighbour's stock, by someone else's van."
    on = SIMULATE.now.scenario.transshipment
    bound(st.toggle, "Transfers between customers", help=about, **_field("transshipment"))
    if on:
        about = "A transfer costs its quantity × its distance × this rate. One dearer than the lost sale is not made."
        _dial("Transfer rate", "transfer_rate", TRANSFER_RATES, None, about)


def _days() -> None:
    setting, (days, seed) = chosen_setting(), st.columns(2, gap="xsmall", wrap=False)
    most = MAX_DAYS if setting.history is None else len(setting.history)
    about = f"How long the simulation lasts: at most {most} days."
    bound(days.number_input, "Days", 1, most, help=about, **_field("days"))
    about = "The same seed gives the same days, to every strategy."
    bound(seed.number_input, "Seed", 0, MAX_SEED, help=about, **_field("seed"))
