"""Proving the optimum in the background."""

import streamlit as st
from markupsafe import Markup

from irp.charts.runs.known_costs import KnownCosts
from irp.exact import check_provable
from irp.model import Algorithm, InputError, Parameters, Status
from irp.model.labels import with_unit
from irp.model.parameters import EXACT_TIME_LIMIT
from irp.model.units import money, negligible
from irp.reports.words import duration
from irp.ui.background.live_run import LiveRun
from irp.ui.live.feed import Feed
from irp.ui.live.text import fed_text, progress_bar
from irp.ui.messages import plain, show_error
from irp.ui.solve.display import Display
from irp.ui.solve.state import InstanceRuns, solve_state
from irp.ui.visitors.session import session

LONGEST_PROOF = 600.0  # seconds: a proof keeps its core to the end


def proof_button() -> None:
    if proof := solve_state().proof:
        about = "End the proof, and keep the bound that it has reached."
        st.button("Stop proof", key="stop_proof", icon=":material/stop_circle:", on_click=proof.stop, help=about)
    else:
        about = "Let the exact method close in on the optimum, for a minute, or for the time limit if that is longer."
        st.button("Prove optimum", key="prove", icon=":material/verified:", on_click=_start, help=about)


def _start() -> None:
    active = solve_state().active
    if solve_state().proof:
        return
    try:
        check_provable(active.instance)
    except InputError as error:
        solve_state().notice = str(error)
        return
    settings, best = session().parameters, active.history[-1].best if active.history else None
    limit = min(max(settings.time_limit or 0, EXACT_TIME_LIMIT), LONGEST_PROOF)
    parameters = Parameters(algorithm=Algorithm.EXACT, time_limit=limit, seed=settings.seed)
    # A weak plan would slow the proof down, so the MA makes the start unless it has already run.
    polished = best and active.result and active.result.parameters.algorithm is not Algorithm.GA
    active.proof = LiveRun(active.instance, parameters, start_plan=best.plan if best and polished else None)
    solve_state().proof, active.view.axis = active.proof.start(), "Proof"


def collect_proof() -> None:
    """Once a proof has ended, keep what it found for every instance of that fingerprint."""
    state = solve_state()
    if not (proof := state.proof) or proof.alive:
        return
    state.proof, fingerprint = None, proof.instance.fingerprint
    if proof.snapshots:
        known = state.proven.get(fingerprint, KnownCosts())
        state.proven[fingerprint] = known | KnownCosts.of_proof(proof.snapshots[-1])
    for proven in (each for each in state.recent if each.proof is proof):
        if proven.parameters:
            proven.view.axis = "Generation" if proven.view.axis == "Proof" else proven.view.axis
        elif proof.result and proof.result.best:
            proven.show(proof.result)


def proof_progress(feed: Feed[Display]) -> None:
    if not (proof := solve_state().proof):
        return

    def line(display: Display) -> Markup:
        latest = proof.snapshots[-1] if proof.snapshots else None
        words = "Proving" if proof is display.active.proof else f"Proving {proof.instance.name}"
        if latest and latest.best and latest.bound:
            words += f": the optimum is between {money(latest.bound)} and {money(latest.best.cost.total)}"
        return progress_bar(latest.progress if latest else 0.0, proof.delay or words)

    fed_text(feed, line, key="proof_progress")


def proof_verdict(active: InstanceRuns) -> None:
    if not active.proof or solve_state().proof is active.proof:
        return
    if not (result := active.proof.result):
        show_error(active.proof.error)
        return

    def price(cost: float) -> str:
        return plain(with_unit(money(cost), unit)) if (unit := active.instance.units.cost) else money(cost)

    after = f"after {duration(result.seconds)}"
    if result.cost and result.status is Status.OPTIMAL:
        words = f":green[:material/verified: **Proven** {after}:] no plan costs less than {price(result.cost.total)}."
    elif result.status is Status.INFEASIBLE:
        words = f":red[**Proven:**] {plain(result.reason)}"
    elif result.bound:
        words = f"**Not proven** {after}, but no plan costs less than {price(result.bound)}."
    else:
        words = "The proof ended before it had a bound."
    st.markdown(words, width="content")
    cost = active.result.cost if active.result else None
    if result.cost and not active.running and (not cost or result.cost.total < cost.total - negligible(cost.total)):
        about = "Show the exact method's plan, which is cheaper, in place of this run."
        st.button("Show its plan", type="tertiary", on_click=active.show, args=(result,), help=about)
