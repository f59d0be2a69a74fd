"""The dials, and the visitor's own demand."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from irp.catalogue.samples import LANDING_SAMPLE, SIMULATION_SAMPLE
from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.demand import demand_rows
from irp.model import Instance
from irp.model.distances import Floats
from irp.model.errors import show
from irp.model.instance import MAX_DAYS
from irp.model.labels import titled
from irp.model.parameters import MAX_SEED
from irp.model.units import tidy
from irp.model.wording import counted
from irp.simulation.demand import repeated, true_demand
from irp.simulation.scenario import MAX_PRICE, usual_look_ahead, usual_shortage_cost
from irp.ui.binding import bound
from irp.ui.instance_picker import instance_picker
from irp.ui.instances.file_input import file_input
from irp.ui.messages import plain, show_error
from irp.ui.simulate.state import DemandFile, setter, state
from irp.ui.solve.state import solve_state
from irp.ui.visitors.session import current_entry, select_instance, session

TUNED = "tuned"
SAFETY_STOCKS = (0, 0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.5, 2, 3)
PRICE_FACTORS = (0, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30)
TRANSFER_RATES = (0, 0.003, 0.01, 0.03, 0.1, 0.3, 1)


def open_on_its_sample() -> None:
    """Unless the visitor has chosen an instance, or has begun to work on the one that the dashboard opens on."""
    untouched = session().current == LANDING_SAMPLE and not current_entry().changes
    if state().instance_key is None and untouched and not any(each.history for each in solve_state().recent):
        select_instance(SIMULATION_SAMPLE)


def sidebar() -> None:
    instance, now = instance_picker(), state()
    if now.instance_key not in (None, session().current):  # another instance has another scale
        now.scenario = now.scenario.replace(shortage_cost=None, look_ahead=None)
    now.instance_key = session().current
    _dials(instance)
    _days()
    with st.expander("Your own demand", expanded=bool(now.file), icon=":material/upload_file:"):
        _own_demand(instance)


def _dial(label: str, name: str, options: Any, usual: Any, about: str, written: Any = show) -> None:
    """`usual` stands for None. A link may have brought a value between the steps."""
    value = getattr(state().scenario, name)
    steps = sorted({*map(float, options), *([] if value is None else [float(value)])})
    st.select_slider(
        label,
        [TUNED, *steps] if usual == TUNED else steps,
        format_func=lambda step: "Tuned" if step == TUNED else written(step),
        help=about,
        **bound(
            f"simulate_{name}_{hash(tuple(steps))}",
            usual if value is None else value,
            lambda step: setter(name)(None if step == usual else step),
        ),
    )


def _dials(instance: Instance) -> None:
    label = "Variation of demand"
    about = "How far a day's demand strays from its forecast: the standard deviation, as a share of the forecast."
    if state().chosen().file:
        label = "Variation that plans allow for"
        about = "Your table gives the demand. This is how much the strategies expect it to stray from the forecast."
    _dial(label, "variation", np.arange(21) / 20, None, about, "{:.0%}".format)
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
    on = state().scenario.transshipment
    st.toggle("Transfers between customers", help=about, **bound("simulate_transfers", on, setter("transshipment")))
    if on:
        about = "A transfer costs its quantity × its distance × this rate. One dearer than the lost sale is not made."
        _dial("Transfer rate", "transfer_rate", TRANSFER_RATES, None, about)


def _days() -> None:
    setting, (days, seed) = state().chosen(), st.columns(2, gap="xsmall", wrap=False)
    most = MAX_DAYS if setting.history is None else len(setting.history)
    about = f"How long the simulation lasts: at most {most} days."
    days.number_input("Days", 1, most, help=about, **bound("simulate_days", setting.scenario.days, setter("days")))
    about = "The same seed gives the same days, to every strategy."
    seed.number_input("Seed", 0, MAX_SEED, help=about, **bound("simulate_seed", setting.scenario.seed, setter("seed")))


def _own_demand(instance: Instance) -> None:
    file = state().file
    history = file.read_for(instance).history if file else None
    upload = None
    if history is None:
        about = "A column name, then demand_1, demand_2 and so on. A row for each day, or for each sale, works too."
        upload = file_input("A .csv or .xlsx table", key="demand_file", on_change=_receive, help=about)
        about = "This instance's customers with the present random days, to overwrite with yours."
        example = partial(_example, instance, state().scenario.days, state().scenario.variation, state().scenario.seed)
        st.download_button("An example table", example, "demand.csv", on_click="ignore", type="tertiary", help=about)
    if not file:
        return
    if history is None:
        show_error(f"{file.name}: {file.error} The days shown are random ones.")
    else:
        say = st.warning if file.notes else st.success
        say("\n\n".join(map(plain, [f"{file.name}: {_described(instance, history)}", *file.notes])))
    if not upload:  # which has a cross of its own
        st.button("Remove the table", key="demand_forget", on_click=setattr, args=(state(), "file", None))


def _example(instance: Instance, days: int, variation: float, seed: int) -> bytes:
    return rows_to_csv(demand_rows(instance, true_demand(instance, days, variation, seed)))


def _receive() -> None:
    state().file = None
    if upload := st.session_state.demand_file:
        file = state().file = DemandFile(upload.name, upload.getvalue()).read_for(current_entry().instance)
        if file.history is not None:
            setter("days")(len(file.history))


def _described(instance: Instance, history: Floats) -> str:
    forecast = repeated(instance.demand, 0, len(history))
    if not forecast.any():
        return f"{counted(len(history), 'day')}."
    shares = history[forecast > 0] / forecast[forecast > 0]
    level = f"Their demand adds up to {history.sum() / forecast.sum():.0%} of the instance's forecast"
    return f"{counted(len(history), 'day')}. {level}, with a variation of {shares.std():.0%}."
