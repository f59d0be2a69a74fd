"""A visitor's sweeps."""

from irp.experiments.sweeps.questions import Design
from irp.keeping.experiments import KeptSweep
from irp.ui.background.batch import BatchWork
from irp.ui.compare.address import COMPARE
from irp.ui.state.choice import entry_for, offer, return_to
from irp.ui.state.tab import current_visitor, go_to, shelf


def running_sweep() -> BatchWork | None:
    works = [work for work in [*current_visitor().works.values()] if isinstance(work, BatchWork)]
    return next((work for work in works if work.going and isinstance(work.kept, KeptSweep)), None)


def start_sweep() -> None:
    """One at a time, so a second click changes nothing."""
    batch = running_sweep() or BatchWork(KeptSweep(COMPARE.now.chosen_sweep())).keep()
    COMPARE.change(sweep=batch.item_id)


def open_sweep(item_id: str) -> None:
    """With its question and its instances in the sidebar."""
    if batch := BatchWork.of(shelf().get(item_id)):
        first, *others = batch.experiment.instances
        more = tuple(offer(entry_for(instance)) for instance in others)
        return_to(first)
        COMPARE.change(view="Sweep", sweep=item_id, design=Design.of(batch.experiment), more=more)
        shelf().touch(item_id)
        go_to("compare")
