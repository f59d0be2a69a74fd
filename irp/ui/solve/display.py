"""What is on show at one moment: a plan, its prices, and the run so far."""

from bisect import bisect_right
from dataclasses import dataclass

from irp.charts.runs.known_costs import KnownCosts
from irp.model import Parameters, Snapshot
from irp.ui.plan_view import Priced
from irp.ui.solve.state import InstanceRuns, SolveState


@dataclass(frozen=True)
class Display:
    active: InstanceRuns
    parameters: Parameters  # before any run, those of the next
    history: tuple[Snapshot, ...]
    snapshot: Snapshot | None  # the latest, or the one being replayed
    ranking: Priced
    shown: Priced
    known_costs: KnownCosts

    @property
    def cost(self) -> float | None:
        return self.shown.cost


def display_of(state: SolveState, active: InstanceRuns, settings: Parameters) -> Display:
    """It does not call Streamlit, so that a feed can use it."""
    history = active.history
    snapshot = history[-1] if history else None
    if history and (generation := active.view.generation) is not None:
        snapshot = history[max(0, bisect_right(history, generation, key=lambda s: s.generation) - 1)]
    shown = active.plans.at(snapshot)
    active.view.map.follow(shown.plan)
    parameters = active.parameters or settings.resolved(active.instance)
    return Display(active, parameters, history, snapshot, active.plans.ranking, shown, _known_costs(state, active))


def _known_costs(state: SolveState, active: InstanceRuns) -> KnownCosts:
    known = KnownCosts.published(active.instance) | state.proven.get(active.instance.fingerprint, KnownCosts())
    if active.proof and (snapshots := active.proof.snapshots):
        known |= KnownCosts.of_proof(snapshots[-1])
    return known
