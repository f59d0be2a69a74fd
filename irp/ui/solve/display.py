"""What is on show: an instance with its runs and its proof, and at each moment a plan and its prices."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import partial, reduce
from operator import or_

from irp.charts.runs.earlier_runs import EarlierRun
from irp.charts.runs.known_costs import KnownCosts
from irp.keeping.content import Kind
from irp.keeping.searches import comparable
from irp.keeping.shelf import Item
from irp.model import Instance, Parameters, Result, Snapshot
from irp.ui.background.live_run import LiveRun
from irp.ui.live.feed import follow
from irp.ui.plan_view import Plans, Priced, plans_of
from irp.ui.solve.state import SOLVE, View, shown_run, sidebar_digest
from irp.ui.state.choice import current_entry
from irp.ui.state.tab import current_tab, shelf

EARLIER_RUNS = 5


@dataclass(frozen=True)
class Scene:
    """All that stays as it is until the page is drawn again."""

    instance: Instance  # the run's own, if there is a run
    subject: str
    name: str
    run: LiveRun | None
    running: bool
    parameters: Parameters  # before any run, those of the next
    view: View
    plans: Plans
    earlier_runs: tuple[EarlierRun, ...]  # the oldest first
    proof: LiveRun | None  # the latest
    known_costs: KnownCosts  # without a proof that is under way
    elsewhere: bool  # the sidebar has another instance
    out_of_date: bool  # or other settings

    @property
    def result(self) -> Result | None:
        return self.run.result if self.run and not self.running else None


@dataclass(frozen=True)
class Display:
    scene: Scene
    history: tuple[Snapshot, ...]
    snapshot: Snapshot | None  # the latest, or the one being replayed
    shown: Priced
    known_costs: KnownCosts

    @property
    def parameters(self) -> Parameters:
        return self.scene.parameters

    @property
    def ranking(self) -> Priced:
        return self.scene.plans.ranking

    @property
    def cost(self) -> float | None:
        return self.shown.cost


def current_scene() -> Scene:
    state, entry, run = SOLVE.now, current_entry(), shown_run()
    item = shelf().get(state.run)
    subject = item.subject if item else entry.subject
    proofs = [each for each in shelf().items(Kind.PROOF) if each.subject.partition(":")[0] == subject.partition(":")[0]]
    proof = LiveRun.of(shelf().latest(Kind.PROOF, subject))
    follow(run, proof)
    if not run and proof and not proof.alive and proof.best:
        run = proof
    instance = run.instance if run else entry.instance
    searched = item and item.kind is Kind.RUN
    renamed = instance if instance.name == entry.instance.name else instance.replace(name=entry.instance.name)
    return Scene(
        instance=instance,
        subject=subject,
        name=entry.instance.name if subject == entry.subject else instance.name,
        run=run,
        running=bool(run and run.alive),
        parameters=run.parameters if run else state.parameters.resolved(instance),
        view=state.view,
        plans=plans_of("solve", instance),
        earlier_runs=_earlier_runs(subject, state.run),
        proof=proof,
        known_costs=reduce(or_, map(_proven_by, proofs), KnownCosts.published(instance)),
        elsewhere=subject != entry.subject,
        out_of_date=renamed != entry.instance or bool(item and searched and item.settings != sidebar_digest(state)),
    )


def display_of(scene: Scene) -> Display:
    """It does not call Streamlit, so that a feed can use it."""
    history, known = scene.run.snapshots if scene.run else (), scene.known_costs
    snapshot = history[-1] if history else None
    if history and (generation := scene.view.generation) is not None:
        snapshot = history[max(0, bisect_right(history, generation, key=lambda s: s.generation) - 1)]
    if scene.proof and (snapshots := scene.proof.snapshots):
        known |= KnownCosts.of_proof(snapshots[-1])
    return Display(scene, history, snapshot, scene.plans.at(snapshot), known)


def _proven_by(item: Item) -> KnownCosts:
    def read() -> KnownCosts:
        proof = LiveRun.of(item)
        return KnownCosts.of_proof(proof.snapshots[-1]) if proof and proof.snapshots else KnownCosts()

    return current_tab().memo((KnownCosts, item.id), item.size, read)


def _earlier_runs(subject: str, shown: str | None) -> tuple[EarlierRun, ...]:
    """A run that was only repeated is there once."""
    others = (item for item in shelf().items(Kind.RUN) if item.subject == subject and item.id != shown)
    latest: dict[tuple[str, str], Item] = {}
    for item in sorted(others, key=lambda item: -item.used):
        if len(latest) == EARLIER_RUNS or shelf().is_cleared(item, subject):
            break
        latest.setdefault((item.settings, item.about), item)
    runs = list(filter(None, map(LiveRun.of, reversed(latest.values()))))
    return current_tab().memo(EarlierRun, [(run, run.news) for run in runs], partial(_curves, runs))


def _curves(runs: list[LiveRun]) -> tuple[EarlierRun, ...]:
    return tuple(filter(None, (EarlierRun.of(comparable(run.parameters), run.snapshots) for run in runs)))
