"""A run that draws itself in a notebook's cell."""

import time
from contextlib import closing, suppress
from typing import Any

from irp.charts import Figure, convergence, network_map, route_map
from irp.charts.runs.known_costs import KnownCosts
from irp.model import History, InputError, Instance, Parameters, Result, Snapshot, StopSignal
from irp.solving import conclude, snapshots

REDRAW_SECONDS = 0.5
HEIGHT = 340  # pixels, of each chart


def solve_live(
    instance: Instance, parameters: Parameters | None = None, *, stop: StopSignal | None = None, **settings: Any
) -> Result:
    """Like `solve`, while the cell shows the best plan and the convergence. Interrupting it keeps the best plan."""
    parameters = (parameters or Parameters()).replace(**settings).resolved(instance)
    cell, history = _Cell(instance, parameters), History()
    with suppress(KeyboardInterrupt), closing(snapshots(instance, parameters, stop=stop)) as run:
        for snapshot in run:
            history.add(snapshot)
            if time.monotonic() > cell.drawn_at + REDRAW_SECONDS:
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
        self.drawn_at = float("-inf")

    def draw(self, history: tuple[Snapshot, ...]) -> None:
        best = history[-1].best if history else None
        cost = f"best cost {self._instance.units.money(best.cost.total)}" if best else "no plan"
        self._status.update({"text/plain": f"{history[-1].progress if history else 0:.0%} done, {cost}"}, raw=True)
        if best and best is not self._mapped:
            self._map.update(_bundle(route_map(self._instance, best.plan, aspect=2.5)), raw=True)
        self._chart.update(self._convergence(history), raw=True)
        self._mapped, self.drawn_at = best, time.monotonic()

    def _convergence(self, history: tuple[Snapshot, ...]) -> dict[str, Any]:
        return _bundle(convergence(history, self._parameters, levels=self._levels, units=self._instance.units))


def _output(bundle: dict[str, Any]) -> Any:
    with suppress(ImportError):
        from IPython.core.getipython import get_ipython
        from IPython.display import display

        if get_ipython():
            return display(bundle, raw=True, display_id=True)
    raise InputError("solve_live draws in a notebook's cell, so anywhere else use solve.")


def _bundle(chart: Figure) -> dict[str, Any]:
    """In whatever form Plotly has chosen for this kind of notebook."""
    return dict(chart.to_plotly().update_layout(height=HEIGHT)._repr_mimebundle_())
