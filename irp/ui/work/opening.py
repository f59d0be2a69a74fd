"""Opening an item on the page that shows it."""

from collections.abc import Callable

from irp.keeping.content import Kind
from irp.keeping.inputs import Purpose
from irp.keeping.plans import KeptPlan
from irp.ui.benchmark.live import open_benchmark
from irp.ui.benchmark.state import BENCH, ZIP
from irp.ui.challenge.state import open_challenge, return_to_challenge
from irp.ui.compare.race_tab import open_race
from irp.ui.compare.sweep_history import open_sweep
from irp.ui.compare.tune_tab import open_tuning
from irp.ui.instances.state import INSTANCES
from irp.ui.plan.page import open_plan
from irp.ui.simulate.dispatch import open_game
from irp.ui.simulate.own_demand import use_table
from irp.ui.simulate.study import open_study
from irp.ui.simulate.watch import open_simulations
from irp.ui.solve.state import open_run
from irp.ui.state.choice import select_instance
from irp.ui.state.tab import current_visitor, go_to, shelf


def open_item(item_id: str) -> None:
    if item := shelf().get(item_id):
        (_OPENERS.get(item.kind) or _FILE_OPENERS[Purpose(item.subject)])(item_id)


def _open_instance(item_id: str) -> None:
    select_instance(item_id)
    INSTANCES.change(view="Edit")
    go_to("instances")


def _open_plan(item_id: str) -> None:
    if not return_to_challenge(current_visitor().content(item_id, KeptPlan).place):
        open_plan(item_id)


def _open_upload(item_id: str) -> None:
    shelf().touch(item_id)
    INSTANCES.change(view="Upload", upload=item_id)
    go_to("instances")


def _open_demand(item_id: str) -> None:
    use_table(item_id)
    go_to("simulate")


def _open_zip(item_id: str) -> None:
    shelf().touch(item_id)
    BENCH.change(source=ZIP, set="")
    go_to("benchmark")


_OPENERS: dict[Kind, Callable[[str], None]] = {
    Kind.INSTANCE: _open_instance,
    Kind.RUN: open_run,
    Kind.PROOF: open_run,
    Kind.PLAN: _open_plan,
    Kind.RACE: open_race,
    Kind.SWEEP: open_sweep,
    Kind.TUNING: open_tuning,
    Kind.BENCHMARK: open_benchmark,
    Kind.SIMULATION: open_simulations,
    Kind.STUDY: open_study,
    Kind.GAME: open_game,
    Kind.CHALLENGE: open_challenge,
}
_FILE_OPENERS = {Purpose.INSTANCE: _open_upload, Purpose.DEMAND: _open_demand, Purpose.BENCHMARK: _open_zip}
