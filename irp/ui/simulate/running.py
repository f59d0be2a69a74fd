"""Keeps the simulations that a view asks for in step with the dials."""

from collections.abc import Sequence

import streamlit as st

from irp.simulation.record import Simulation
from irp.simulation.scenario import Strategy
from irp.ui.background.simulations import Simulations
from irp.ui.live.fragment import REFRESH_SECONDS, live_fragment
from irp.ui.messages import show_error
from irp.ui.simulate.state import state

UNASKED = 4000  # customers times days. More would take too long to start at every turn of a dial


def simulations(strategies: Sequence[Strategy]) -> list[Simulation] | None:
    """Under the chosen setting. Until all of them are there, it draws how they are getting on."""
    now, setting = state(), state().chosen()
    if now.setting != setting:
        _drop_work()
        now.setting, now.finished = setting, {}
    work, running = now.work, bool(now.work and now.work.alive)
    now.finished |= {scenario.strategy: done for scenario, done in (dict(work.finished) if work else {}).items()}
    missing = [strategy for strategy in dict.fromkeys(strategies) if strategy not in now.finished]
    if not missing:
        return [now.finished[strategy] for strategy in strategies]
    if work and not set(map(setting.scenario_of, missing)) <= set(work.scenarios):
        _drop_work()
    if not now.work and setting.instance.size * setting.scenario.days <= UNASKED:
        _start(missing)
    if now.work and (running or now.work is not work):
        live_fragment(_progress, 2 * REFRESH_SECONDS)(now.work)
    else:
        _offer(missing)
    return None


def _drop_work() -> None:
    if work := state().work:
        work.stop()
    state().work = None


def _start(strategies: list[Strategy]) -> None:
    _drop_work()
    setting = state().chosen()
    state().work = Simulations(setting.instance, list(map(setting.scenario_of, strategies)), setting.history).start()


def _progress(work: Simulations) -> None:
    if not work.alive:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(work.progress, work.delay or "Living through the days.")
        st.button(
            "Stop", key="simulate_stop", icon=":material/stop:", on_click=work.stop, help="Give up on these days."
        )


def _offer(missing: list[Strategy]) -> None:
    work = state().work
    if work and work.error:
        show_error(work.error)
    with st.container(horizontal=True, vertical_alignment="center"):
        about = "Live through the days with the sidebar's settings."
        st.button("Simulate", key="simulate_start", type="primary", on_click=_start, args=(missing,), help=about)
        st.caption("It was stopped." if work else "So many customers and days take a while, so it waits for you.")
