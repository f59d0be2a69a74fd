"""Keeps the simulations that a view asks for in step with the dials. Each setting of the dials is one item."""

from collections.abc import Sequence

import streamlit as st

from irp.keeping.content import Kind
from irp.simulation.record import Simulation
from irp.simulation.scenario import Strategy
from irp.ui.background.simulations import Simulations
from irp.ui.live.feed import follow
from irp.ui.live.progress import progress
from irp.ui.messages import input_errors, show_error
from irp.ui.simulate.state import chosen_setting
from irp.ui.state.choice import current_entry
from irp.ui.state.controls import act
from irp.ui.state.tab import current_tab, shelf

UNASKED = 4000  # customers times days. More would take too long to start at every turn of a dial


def simulations(strategies: Sequence[Strategy]) -> list[Simulation] | None:
    """Under the chosen setting. Until all of them are there and stored, it draws how they are getting on."""
    setting, work, asked = chosen_setting(), _stored(), _asked_here()
    follow(work)
    if not (work and work.alive):
        if not (missing := _missing(work, strategies)):
            return [_by_strategy(work)[strategy] for strategy in strategies]
        tried = asked and set(map(setting.scenario_of, missing)) <= set(asked.scenarios)
        if not tried and setting.instance.size * setting.scenario.days <= UNASKED:
            with input_errors():
                follow(work := _start(strategies))
                if not work.alive:
                    st.rerun()
    if work and work.alive:
        with st.container(horizontal=True, vertical_alignment="center"):
            progress("Living through the days.", work, key="simulate_progress")
            about = "Give up on these days."
            st.button("Stop", key="simulate_stop", icon=":material/stop:", on_click=act(work.stop), help=about)
    else:
        _offer(strategies, asked)
    return None


def _stored() -> Simulations | None:
    return Simulations.of(shelf().latest(Kind.SIMULATION, current_entry().subject, chosen_setting().digest))


def _asked_here() -> Simulations | None:
    """What this tab last started, if the dials are still as they were. If not, that work ends."""
    asked: Simulations | None = current_tab().recall(Simulations)
    if asked and asked.setting != chosen_setting():
        current_tab().drop(Simulations).stop()
        return None
    return asked


def _by_strategy(work: Simulations | None) -> dict[Strategy, Simulation]:
    return {each.scenario.strategy: each for each in work.finished} if work else {}


def _missing(work: Simulations | None, strategies: Sequence[Strategy]) -> list[Strategy]:
    return [strategy for strategy in dict.fromkeys(strategies) if strategy not in _by_strategy(work)]


def _start(strategies: Sequence[Strategy]) -> Simulations:
    setting, before = chosen_setting(), _stored()
    if before and before.alive:
        return before
    scenarios = list(map(setting.scenario_of, _missing(before, strategies)))
    work = Simulations(setting, scenarios, before.finished if before else ()).keep(before.item_id if before else "")
    return current_tab().memo(Simulations, work, lambda: work)


def _offer(strategies: Sequence[Strategy], asked: Simulations | None) -> None:
    if asked and asked.error:
        show_error(asked.error)
    with st.container(horizontal=True, vertical_alignment="center"):
        about = "Live through the days with the sidebar's settings."
        st.button("Simulate", key="simulate_start", type="primary", on_click=act(_start, strategies), help=about)
        st.caption("It was stopped." if asked else "So many customers and days take a while, so it waits for you.")
