"""A run that draws itself in a notebook's cell."""

import time
from contextlib import closing, suppress
from typing import Any

from irp.charts import convergence, route_map
from irp.charts.runs.known_costs import KnownCosts
from irp.model import InputError, Instance, Parameters, Plan, Result, Snapshot, StopSignal
from irp.model.greedy_plan import ONLY_GREEDY
from irp.notebook.outputs import STARTING, Output, in_a_notebook
from irp.reports.words import gap
from irp.solving import check_instance, conclude, histories, or_greedy_plan

REDRAW_SECONDS = 0.5
LINGER_SECONDS = 0.25  # on an early plan, since most of the gain comes too quickly to be seen
LINGER_SPACING = 1.4  # each such plan is from this many times as late a generation


def solve_live(
    instance: Instance,
    parameters: Parameters | None = None,
    *,
    stop: StopSignal | None = None,
    start: Plan | None = None,
    **settings: Any,
) -> Result:
    """Like `solve`, while the cell shows the best plan and the convergence. Interrupting it keeps the best plan."""
    if not in_a_notebook():
        raise InputError("solve_live draws in a notebook's cell, so anywhere else use solve.")
    parameters = (parameters or Parameters()).replace(**settings).resolved(check_instance(instance))
    cell = _Cell(instance, parameters)
    history: tuple[Snapshot, ...] = ()
    run = histories(instance, parameters, stop=stop or StopSignal(), start=start)
    with suppress(KeyboardInterrupt), closing(run):
        for history in run:
            if cell.is_due(history[-1]):
                cell.draw(history)
    result = or_greedy_plan(conclude(instance, parameters, history, start), start)
    cell.finish(result)
    return result


class _Cell:
    def __init__(self, instance: Instance, parameters: Parameters) -> None:
        self._instance, self._parameters, self._known = instance, parameters, KnownCosts.published(instance)
        self._status, self._chart, self._map = Output(), Output(), Output()
        self._mapped: object = None
        self._drawn_at, self._drawn_generation = float("-inf"), 0
        self._status.show(STARTING)

    def is_due(self, snapshot: Snapshot) -> bool:
        gained = snapshot.best is not self._mapped and snapshot.generation >= LINGER_SPACING * self._drawn_generation
        return gained or time.monotonic() > self._drawn_at + REDRAW_SECONDS

    def draw(self, history: tuple[Snapshot, ...], stage: str = "") -> None:
        time.sleep(max(0, self._drawn_at + LINGER_SECONDS - time.monotonic()))  # the search's clock waits too
        last, instance = history[-1], self._instance
        slowly = " The search is not compiled yet, and so is far slower." if last.uncompiled else ""
        self._status.show(f"{stage or f'{last.progress:.0%} done'}: {self._standing(last)}.{slowly}")
        if last.best and last.best is not self._mapped:
            self._map.show(route_map(instance, last.best.plan, aspect=2.5))
        self._chart.show(convergence(history, self._parameters, levels=self._known.levels, units=instance.units))
        self._mapped, self._drawn_at, self._drawn_generation = last.best, time.monotonic(), last.generation

    def finish(self, result: Result) -> None:
        if result.history:
            self.draw(result.history, "Finished" if result.history[-1].progress >= 1 else "Stopped")
        if result.reason:
            self._status.show(f"No plan. {result.reason}")
        elif result.is_greedy:
            self._status.show(ONLY_GREEDY)

    def _standing(self, snapshot: Snapshot) -> str:
        if not snapshot.best:
            return "no plan yet"
        cost, known = snapshot.best.cost.total, self._known
        words = f"best cost {self._instance.units.money(cost)}"
        if known.cost is None:
            return words
        reference = "optimum" if known.proven else "best known"
        return f"{words}, a gap of {gap(cost, known.cost, known.rounding)} to the {reference}"
