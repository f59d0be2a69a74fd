"""The dials, and the visitor's own demand."""

from typing import Any

import numpy as np
import streamlit as st

from irp.model import Instance
from irp.model.errors import show
from irp.model.instance import MAX_DAYS
from irp.model.labels import titled
from irp.model.settings import settings_of
from irp.model.units import tidy
from irp.simulation.scenario import MAX_PRICE, Scenario, usual_look_ahead, usual_shortage_cost
from irp.ui.instance_picker import instance_picker
from irp.ui.messages import plain
from irp.ui.setting_controls import setting_control
from irp.ui.simulate.own_demand import own_demand
from irp.ui.simulate.state import SIMULATE, change_scenario, chosen_setting, own_table
from irp.ui.state.controls import Field, bound

_SETTINGS = settings_of(Scenario)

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


def _dial(name: str, options: Any, usual: Any, label: str = "", about: str = "", written: Any = show) -> None:
    """`usual` stands for None. A link may have brought a value between the steps."""
    value = getattr(SIMULATE.now.scenario, name)
    steps = sorted({*map(float, options), *([] if value is None else [float(value)])})
    bound(
        st.select_slider,
        label or _SETTINGS[name].title,
        [TUNED, *steps] if usual == TUNED else steps,
        format_func=lambda step: "Tuned" if step == TUNED else written(step),
        help=f"{_SETTINGS[name].about} {about}",
        key=f"simulate_{name}",
        value=usual if value is None else float(value),
        save=lambda step: change_scenario(**{name: None if step == usual else step}),
    )


def _dials(instance: Instance) -> None:
    label, about = "", ""
    if chosen_setting().table:
        label, about = (
            "Variation that plans allow for",
            "Your table gives the demand, so this is only what is expected.",
        )
    _dial("variation", np.arange(21) / 20, None, label, about, lambda share: f"{show(100 * share)}%")
    about = "**Tuned** gives each customer its own, to suit the variation and the price of a shortage."
    _dial("safety_stock", SAFETY_STOCKS, TUNED, "Safety stock (days)", about)
    _dial("look_ahead", range(1, 17), float(usual_look_ahead(instance)), "Look-ahead (days)")
    usual = usual_shortage_cost(instance)
    prices = [min(tidy(factor * usual), MAX_PRICE) for factor in PRICE_FACTORS]
    label = plain(titled(_SETTINGS["shortage_cost"].title, instance.units.cost))
    _dial("shortage_cost", prices, usual, label, f"At {show(usual)}, every customer here is worth serving.")
    setting_control(_SETTINGS["transshipment"], _field("transshipment"))
    if SIMULATE.now.scenario.transshipment:
        _dial("transfer_rate", TRANSFER_RATES, None)


def _days() -> None:
    setting, (days, seed) = chosen_setting(), st.columns(2, gap="xsmall", wrap=False)
    with days:
        setting_control(
            _SETTINGS["days"], _field("days"), high=MAX_DAYS if setting.history is None else len(setting.history)
        )
    with seed:
        setting_control(_SETTINGS["seed"], _field("seed"))
