"""What is on show at one moment: a plan, its prices, and the run so far."""

from bisect import bisect_right
from dataclasses import dataclass

import streamlit as st

from irp.charts.yardstick import Yardstick
from irp.model import Evaluation, Instance, Parameters, Plan, Snapshot, evaluate
from irp.search import ranking_plan
from irp.ui.session import session
from irp.ui.solve.state import Board, desk


@dataclass(frozen=True, eq=False)
class Priced:
    """Compared by identity, so that it is a cheap version for the charts drawn from it."""

    instance: Instance
    plan: Plan
    evaluation: Evaluation


@dataclass(frozen=True)
class Scene:
    board: Board
    parameters: Parameters  # before any run, those of the next
    history: tuple[Snapshot, ...]
    snapshot: Snapshot | None  # the latest, or the one being replayed
    ranking: Priced  # may break a rule
    shown: Priced  # a feasible plan or, while there is none, one without any route
    yardstick: Yardstick

    @property
    def cost(self) -> float | None:
        return self.shown.evaluation.cost.total if self.shown.evaluation.feasible else None

    @property
    def ranking_cost(self) -> float | None:
        return self.ranking.evaluation.cost.total if self.ranking.evaluation.feasible else None


def current_scene() -> Scene:
    board = desk().board
    instance, history = board.instance, board.history
    snapshot = history[-1] if history else None
    if history and board.view.generation is not None:
        snapshot = history[max(0, bisect_right(history, board.view.generation, key=lambda s: s.generation) - 1)]
    ranking = _ranking(instance)
    if snapshot and snapshot.best:
        shown = priced("best", instance, snapshot.best.plan)
    elif ranking.evaluation.feasible and not snapshot:
        shown = ranking
    else:
        shown = priced("none", instance, Plan(((),) * instance.periods))
    parameters = board.parameters or session().parameters.resolved(instance)
    return Scene(board, parameters, history, snapshot, ranking, shown, _yardstick(board))


def priced(role: str, instance: Instance, plan: Plan) -> Priced:
    """The same object for as long as the plan in this role stays the same."""
    latest: dict[str, Priced] = st.session_state.setdefault("solve_priced", {})
    if role not in latest or latest[role].instance is not instance or latest[role].plan != plan:
        latest[role] = Priced(instance, plan, evaluate(instance, plan))
    return latest[role]


def _ranking(instance: Instance) -> Priced:
    known = st.session_state.get("solve_priced", {}).get("ranking")
    return known if known and known.instance is instance else priced("ranking", instance, ranking_plan(instance))


def _yardstick(board: Board) -> Yardstick:
    known = Yardstick.published(board.instance) | desk().proven.get(board.instance.fingerprint, Yardstick())
    if board.proof and (snapshots := board.proof.snapshots):
        known |= Yardstick.of_proof(snapshots[-1])
    return known
