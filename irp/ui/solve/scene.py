"""What is on show at one moment: a plan, its prices, and the run so far."""

from bisect import bisect_right
from dataclasses import dataclass

from irp.charts.yardstick import Yardstick
from irp.model import Parameters, Snapshot
from irp.ui.plan_view import Priced
from irp.ui.solve.state import Board, Desk


@dataclass(frozen=True)
class Scene:
    board: Board
    parameters: Parameters  # before any run, those of the next
    history: tuple[Snapshot, ...]
    snapshot: Snapshot | None  # the latest, or the one being replayed
    ranking: Priced
    shown: Priced
    yardstick: Yardstick

    @property
    def cost(self) -> float | None:
        return self.shown.cost


def scene_of(desk: Desk, board: Board, settings: Parameters) -> Scene:
    """It does not call Streamlit, so that a feed can use it."""
    history = board.history
    snapshot = history[-1] if history else None
    if history and (generation := board.view.generation) is not None:
        snapshot = history[max(0, bisect_right(history, generation, key=lambda s: s.generation) - 1)]
    shown = board.plans.at(snapshot)
    board.view.map.follow(shown.plan)
    parameters = board.parameters or settings.resolved(board.instance)
    return Scene(board, parameters, history, snapshot, board.plans.ranking, shown, _yardstick(desk, board))


def _yardstick(desk: Desk, board: Board) -> Yardstick:
    known = Yardstick.published(board.instance) | desk.proven.get(board.instance.fingerprint, Yardstick())
    if board.proof and (snapshots := board.proof.snapshots):
        known |= Yardstick.of_proof(snapshots[-1])
    return known
