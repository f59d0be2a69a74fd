"""A run that draws itself in a notebook's cell."""

import sys
import time
from contextlib import closing, suppress
from typing import Any

from irp.charts import Figure, convergence, network_map, route_map
from irp.charts.runs.known_costs import KnownCosts
from irp.model import History, InputError, Instance, Parameters, Result, Snapshot, StopSignal
from irp.solving import conclude, snapshots

REDRAW_SECONDS = 0.5
LINGER_SECONDS = 0.25  # on an early plan, since most of the gain comes too quickly to be seen
LINGER_SPACING = 1.4  # each such plan is from this many times as late a generation
HEIGHT = 340  # pixels, of each chart


def solve_live(
    instance: Instance, parameters: Parameters | None = None, *, stop: StopSignal | None = None, **settings: Any
) -> Result:
    """Like `solve`, while the cell shows the best plan and the convergence. Interrupting it keeps the best plan."""
    if not _in_a_notebook():
        raise InputError("solve_live draws in a notebook's cell, so anywhere else use solve.")
    parameters = (parameters or Parameters()).replace(**settings).resolved(instance)
    cell, history = _Cell(instance, parameters), History()
    with suppress(KeyboardInterrupt), closing(snapshots(instance, parameters, stop=stop)) as run:
        for snapshot in run:
            history.add(snapshot)
            if cell.is_due(snapshot):
                cell.draw(history.snapshots)
    cell.draw(history.snapshots)
    return conclude(instance, parameters, history.snapshots)


class _Cell:
    """Three outputs that are replaced where they stand, which needs no widgets."""

    def __init__(self, instance: Instance, parameters: Parameters) -> None:
        self._instance, self._parameters = instance, parameters
        self._levels = KnownCosts.published(instance).levels
        self._status = _output({"text/plain": "Starting. The first run compiles the search, for up to a minute."})
        self._map = _output(_bundle(network_map(instance)))
        self._chart = _output(self._convergence(()))
        self._mapped: object = None
        self._drawn_at, self._drawn_generation = float("-inf"), 0

    def is_due(self, snapshot: Snapshot) -> bool:
        gained = snapshot.best is not self._mapped and snapshot.generation >= LINGER_SPACING * self._drawn_generation
        return gained or time.monotonic() > self._drawn_at + REDRAW_SECONDS

    def draw(self, history: tuple[Snapshot, ...]) -> None:
        time.sleep(max(0, self._drawn_at + LINGER_SECONDS - time.monotonic()))  # the search's clock waits too
        best = history[-1].best if history else None
        cost = f"best cost {self._instance.units.money(best.cost.total)}" if best else "no plan"
        self._status.update({"text/plain": f"{history[-1].progress if history else 0:.0%} done, {cost}"}, raw=True)
        if best and best is not self._mapped:
            self._map.update(_bundle(route_map(self._instance, best.plan, aspect=2.5)), raw=True)
        self._chart.update(self._convergence(history), raw=True)
        self._mapped, self._drawn_at = best, time.monotonic()
        self._drawn_generation = history[-1].generation if history else 0

    def _convergence(self, history: tuple[Snapshot, ...]) -> dict[str, Any]:
        return _bundle(convergence(history, self._parameters, levels=self._levels, units=self._instance.units))


def _output(bundle: dict[str, Any]) -> Any:
    from IPython.display import display

    return display(bundle, raw=True, display_id=True)


def _bundle(chart: Figure) -> dict[str, Any]:
    """What `show` would display, in the form that Plotly has chosen for this kind of notebook."""
    from IPython.utils.capture import capture_output

    with capture_output(stdout=False, stderr=False) as captured:
        chart.to_plotly().update_layout(height=HEIGHT).show()
    if not captured.outputs:
        raise InputError("Plotly is set to draw outside the notebook, so use solve, or set its renderer back.")
    *scripts, figure = captured.outputs
    for script in scripts:  # Plotly loads itself with its first figure
        script.display()
    return dict(figure.data)


def _in_a_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")
