"""Proving the optimum in the background."""

import streamlit as st
from markupsafe import Markup

from irp.charts.yardstick import Yardstick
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
from irp.ui.solve.scene import Scene
from irp.ui.solve.state import Board, desk
from irp.ui.visitors.session import session

LONGEST_PROOF = 600.0  # seconds: a proof keeps its slot to the end


def proof_button() -> None:
    if proof := desk().proof:
        about = "End the proof, and keep the bound that it has reached."
        st.button("Stop proof", key="stop_proof", icon=":material/stop_circle:", on_click=proof.stop, help=about)
    else:
        about = "Let the exact method close in on the optimum, for a minute, or for the time limit if that is longer."
        st.button("Prove optimum", key="prove", icon=":material/verified:", on_click=_start, help=about)


def _start() -> None:
    board = desk().board
    if desk().proof:
        return
    try:
        check_provable(board.instance)
    except InputError as error:
        desk().notice = str(error)
        return
    settings, best = session().parameters, board.history[-1].best if board.history else None
    limit = min(max(settings.time_limit or 0, EXACT_TIME_LIMIT), LONGEST_PROOF)
    parameters = Parameters(algorithm=Algorithm.EXACT, time_limit=limit, seed=settings.seed)
    # A weak plan would slow the proof down, so the MA makes the start unless it has already run.
    polished = best and board.result and board.result.parameters.algorithm is not Algorithm.GA
    board.proof = LiveRun(board.instance, parameters, start_plan=best.plan if best and polished else None)
    desk().proof, board.view.axis = board.proof.start(), "Proof"


def collect_proof() -> None:
    """Once a proof has ended, keep what it found for every instance of that fingerprint."""
    state = desk()
    if not (proof := state.proof) or proof.alive:
        return
    state.proof, fingerprint = None, proof.instance.fingerprint
    if proof.snapshots:
        state.proven[fingerprint] = state.proven.get(fingerprint, Yardstick()) | Yardstick.of_proof(proof.snapshots[-1])
    for board in (board for board in state.boards if board.proof is proof):
        if board.parameters:
            board.view.axis = "Generation" if board.view.axis == "Proof" else board.view.axis
        elif proof.result and proof.result.best:
            board.show(proof.result)


def proof_progress(feed: Feed[Scene]) -> None:
    if not (proof := desk().proof):
        return

    def line(scene: Scene) -> Markup:
        latest = proof.snapshots[-1] if proof.snapshots else None
        words = "Proving" if proof is scene.board.proof else f"Proving {proof.instance.name}"
        if latest and latest.best and latest.bound:
            words += f": the optimum is between {money(latest.bound)} and {money(latest.best.cost.total)}"
        return progress_bar(latest.progress if latest else 0.0, proof.delay or words)

    fed_text(feed, line, key="proof_progress")


def proof_verdict(board: Board) -> None:
    if not board.proof or desk().proof is board.proof:
        return
    if not (result := board.proof.result):
        show_error(board.proof.error)
        return

    def price(cost: float) -> str:
        return plain(with_unit(money(cost), unit)) if (unit := board.instance.units.cost) else money(cost)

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
    cost = board.result.cost if board.result else None
    if result.cost and not board.running and (not cost or result.cost.total < cost.total - negligible(cost.total)):
        about = "Show the exact method's plan, which is cheaper, in place of this run."
        st.button("Show its plan", type="tertiary", on_click=board.show, args=(result,), help=about)
