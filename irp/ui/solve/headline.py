"""The headline numbers, and the lines that say what is going on."""

from typing import Any

import streamlit as st

from irp.experiments.labels import paper_parts
from irp.formats.runs.first_release import by_first_search
from irp.model import Algorithm, Parameters, Status, why_infeasible
from irp.model.units import money
from irp.reports.words import describe_settings, duration, gap
from irp.ui.compilation import COMPILING, compiling
from irp.ui.messages import plain, show_error
from irp.ui.router import page_path
from irp.ui.session import session
from irp.ui.solve.scene import Scene
from irp.ui.solve.state import Board
from irp.ui.ways_out import show_ways_out

NOTHING = "–"


def headline_numbers(scene: Scene) -> None:
    with st.container(horizontal=True, gap="xsmall", key="headline"):
        for metric in (_cost(scene), _gap(scene), _generation(scene), _time(scene), _found(scene)):
            st.metric(**metric, border=True, delta_color="off", delta_arrow="off")


def _cost(scene: Scene) -> dict[str, Any]:
    cost, start = scene.cost, scene.ranking_cost
    if cost is None:
        note = "no feasible plan"
    elif scene.shown is scene.ranking:
        note = "first plan, by ranking"
    else:
        note = (
            f"{abs(1 - cost / start):.1%} {'below' if cost <= start else 'above'} the ranking" if start else "feasible"
        )
    about = "Transport plus holding. The ranking is the paper's quick first plan, where the search starts."
    return {"label": "Best cost", "value": NOTHING if cost is None else money(cost), "delta": note, "help": about}


def _gap(scene: Scene) -> dict[str, Any]:
    known, cost = scene.yardstick, scene.cost
    metric = {"label": "Gap", "value": NOTHING, "help": "How far the best cost lies above the best one known."}
    if known.cost is None:
        return metric | {"delta": "no best cost is known"}
    note = f"to the {'optimum' if known.proven else 'best known'}, {money(known.cost)}"
    if cost is None:
        return metric | {"delta": note}
    if known.bound and not known.proven:
        note = f"{gap(cost, known.bound)} to the bound"
    return metric | {"value": gap(cost, known.cost, known.rounding), "delta": note}


def _generation(scene: Scene) -> dict[str, Any]:
    value = f"{scene.snapshot.generation:,}" if scene.snapshot else NOTHING
    if scene.parameters.algorithm is Algorithm.EXACT:
        return {"label": "Nodes", "value": value, "delta": "of the search tree", "help": "The cases looked into."}
    total = scene.parameters.generations
    note = "until the time is up" if total is None else f"of {total:,}"
    return {
        "label": "Generation",
        "value": value,
        "delta": note,
        "help": "Rounds of breeding; 0 is the first population.",
    }


def _time(scene: Scene) -> dict[str, Any]:
    limit = scene.parameters.time_limit
    return {
        "label": "Time",
        "value": duration(scene.snapshot.seconds) if scene.snapshot else NOTHING,
        "delta": f"of {limit:g} s of search" if limit else "of search",
        "help": "Computing time alone: the pace, pauses and the queue are left out.",
    }


def _found(scene: Scene) -> dict[str, Any]:
    best = scene.snapshot.best if scene.snapshot else None
    unit = "at node" if scene.parameters.algorithm is Algorithm.EXACT else "in generation"
    return {
        "label": "Best found after",
        "value": duration(best.seconds) if best else NOTHING,
        "delta": f"{unit} {best.generation:,}" if best else "not yet",
        "help": "When the search first reached its best plan.",
    }


def progress_line(scene: Scene) -> None:
    """Beside the buttons, whenever there is nothing to replay."""
    run = scene.board.run
    if run and scene.board.running:
        doing = "Stopping" if run.signal.is_set() else "Paused" if run.paused else "Searching"
        st.progress(min(1.0, scene.snapshot.progress) if scene.snapshot else 0.0, run.delay or doing)
    elif compiling():
        st.caption(f":material/hourglass_top: {COMPILING} A run will wait for it.")
    elif not scene.board.parameters:
        with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key="invitation"):
            st.caption("Press **Run** to search for a cheaper plan.", width="content")
            st.page_link(page_path("learn"), label="New to this?", help="The first lesson explains the problem.")


def settings_line(scene: Scene) -> None:
    board = scene.board
    if not board.parameters:
        st.caption(f"**Next run** · {plain(describe_settings(scene.parameters))}")
        return
    st.caption(
        f"**{_stage(board)}** · {plain(describe_settings(board.parameters))}{_next_run(board.parameters, board)}"
    )


def _next_run(shown: Parameters, board: Board) -> str:
    if shown.algorithm is Algorithm.EXACT:
        return ""
    if by_first_search(shown):
        return " · *the next run uses today's search*"
    following = session().parameters.resolved(board.instance).replace(threads=shown.threads)
    return " · *your changes in the sidebar apply to the next run*" if following != shown else ""


def paper_line(scene: Scene) -> None:
    st.caption(plain(paper_parts(scene.parameters)))


def _stage(board: Board) -> str:
    if board.running:
        return "This run"
    if board.result and board.result.status is Status.OPTIMAL:
        return "Proven optimal"
    if not board.run:
        return "Saved run" if not (board.proof and board.opened is board.proof.result) else "From the proof"
    return "Finished" if board.history and board.history[-1].progress >= 1 else "Stopped"


def _ways_out(board: Board) -> None:
    if not compiling():  # the page is drawn again when that ends
        show_ways_out(board.instance)


def trouble(scene: Scene) -> None:
    """Why no plan is on show."""
    board = scene.board
    if board.run and board.run.error:
        show_error(board.run.error)
    if scene.cost is not None or board.running:
        return
    if reason := why_infeasible(board.instance):
        show_error(f"This instance has no feasible plan. {reason}")
        _ways_out(board)
    elif board.result and board.history and board.result.reason:
        st.warning(plain(board.result.reason), icon=":material/search_off:")
        _ways_out(board)
    elif not board.history:
        broken = plain(scene.ranking.evaluation.violations[0])
        st.info(f"The ranking's plan breaks a rule, so it is not drawn. {broken} Run the search to find one that fits.")
