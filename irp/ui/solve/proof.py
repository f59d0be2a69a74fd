"""Proving the optimum in the background."""

import streamlit as st

from irp.algorithms import method_of
from irp.exact import check_provable
from irp.keeping.content import Kind
from irp.model import Algorithm, InputError, Parameters, Status
from irp.model.labels import with_unit
from irp.model.parameters import EXACT_TIME_LIMIT
from irp.model.units import money, negligible
from irp.reports.words import duration
from irp.ui.background.live_run import LiveRun
from irp.ui.live.progress import progress
from irp.ui.messages import plain, show_error
from irp.ui.solve.display import Scene
from irp.ui.solve.state import SOLVE, change_view, show_run, shown_run, shown_subject
from irp.ui.state.choice import current_instance
from irp.ui.state.controls import act
from irp.ui.state.tab import current_visitor, shelf

LONGEST_PROOF = 600.0  # seconds: a proof keeps its core to the end


def proof_button(scene: Scene) -> None:
    if scene.proof and scene.proof.alive:
        about, stop = "End the proof, and keep the bound that it has reached.", act(scene.proof.stop)
        st.button("Stop proof", key="stop_proof", icon=":material/stop_circle:", on_click=stop, help=about)
    else:
        about = "Let the exact method close in on the optimum, for a minute, or for the time limit if that is longer."
        st.button("Prove optimum", key="prove", icon=":material/verified:", on_click=act(_start), help=about)


def _start() -> None:
    for item in shelf().items(Kind.PROOF):
        if item.id in current_visitor().works:
            if item.subject == shown_subject():
                return
            raise InputError(f"One proof at a time: {item.name} is still under way. My work can stop it.")
    run, settings = shown_run(), SOLVE.now.parameters
    check_provable(instance := run.instance if run else current_instance())
    limit = min(max(settings.time_limit or 0, EXACT_TIME_LIMIT), LONGEST_PROOF)
    parameters = Parameters(algorithm=Algorithm.EXACT, time_limit=limit, seed=settings.seed)
    # A weak plan would slow the proof down, so the MA makes the start unless it has already run.
    polished = run.result.plan if run and run.result and method_of(run.parameters).polishes else None
    SOLVE.change(proving=LiveRun(instance, parameters, start_plan=polished).keep().item_id)
    change_view(axis="Proof")


def proof_line(scene: Scene, proof: LiveRun) -> None:
    def words() -> str:
        latest = proof.snapshots[-1] if proof.snapshots else None
        if latest and latest.best and latest.bound:
            return f"Proving: the optimum is between {money(latest.bound)} and {money(latest.best.cost.total)}"
        return "Proving"

    if proof.alive:
        progress(words, proof, key="proof_progress")
    else:
        _verdict(scene, proof)


def _verdict(scene: Scene, proof: LiveRun) -> None:
    if not (result := proof.result):
        show_error(proof.error)
        return

    def price(cost: float) -> str:
        return plain(with_unit(money(cost), unit)) if (unit := scene.instance.units.cost) else money(cost)

    after = f"after {duration(result.seconds)}"
    if result.cost and result.status is Status.OPTIMAL:
        words = f":green[:material/verified: **Proven** {after}:] no plan costs less than {price(result.cost.total)}."
    elif result.status is Status.INFEASIBLE:
        words = f":red[**Proven:**] {plain(result.reason)}"
    elif result.bound:
        ending = "Cut off" if proof.cut_off else "Not proven"
        words = f"**{ending}** {after}, but no plan costs less than {price(result.bound)}."
    else:
        words = "The proof ended before it had a bound."
    st.markdown(words, width="content")
    cost = scene.result.cost if scene.result else None
    if result.cost and not scene.running and (not cost or result.cost.total < cost.total - negligible(cost.total)):
        about = "Show the exact method's plan, which is cheaper, in place of this run."
        st.button("Show its plan", type="tertiary", on_click=act(show_run, proof.item_id), help=about)
