"""The places where SCIP calls us back: to judge a solution, to ask for cuts, and to report."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from pyscipopt import SCIP_EVENTTYPE, SCIP_RESULT, Conshdlr, Eventhdlr, Expr, Variable

from irp.exact.cuts import capacity_cut, exclusion_cut, fractional_cuts, subtour_cut
from irp.exact.formulation import Formulation
from irp.exact.interrupt import interrupt
from irp.exact.plans import best_plan, trace
from irp.exact.point import Point
from irp.exact.progress import Progress

Answer = dict[str, Any]
BROKEN = 1e-5  # above SCIP's own tolerance, so that a cut it already has is never added again


def callback(on_error: Any) -> Callable[[Callable[..., Answer]], Callable[..., Answer]]:
    """An exception cannot pass through SCIP. Keep it for later, end the search, and answer `on_error` meanwhile."""

    def decorate(method: Callable[..., Answer]) -> Callable[..., Answer]:
        @wraps(method)
        def guarded(plugin: "Routes | Reporter", *arguments: Any) -> Answer:
            try:
                plugin.progress.checkpoint()
                return method(plugin, *arguments)
            except Exception as error:
                plugin.errors.append(error)
                plugin.progress.cancel()
                interrupt(plugin.model)
                return {"result": on_error}

        return guarded

    return decorate


class Routes(Conshdlr):
    """The constraint that the edges form routes which the vehicles can drive."""

    def __init__(self, formulation: Formulation, progress: Progress, errors: list[Exception]) -> None:
        self.formulation, self.progress, self.errors = formulation, progress, errors

    @callback(on_error=SCIP_RESULT.INFEASIBLE)
    def conscheck(self, _constraints: Any, solution: Any, *_: Any) -> Answer:
        """Judge a whole solution that SCIP came across elsewhere, such as in strong branching."""
        return {"result": SCIP_RESULT.INFEASIBLE if self._objections(solution) else SCIP_RESULT.FEASIBLE}

    @callback(on_error=SCIP_RESULT.CUTOFF)
    def consenfolp(self, *_: Any) -> Answer:
        """Accept the whole solution of a node, or cut it off."""
        cuts = self._objections(None)
        for cut in cuts:
            self.model.addCons(cut >= 0, removable=True)
        return {"result": SCIP_RESULT.CONSADDED if cuts else SCIP_RESULT.FEASIBLE}

    consenfops = consenfolp

    @callback(on_error=SCIP_RESULT.DIDNOTRUN)
    def conssepalp(self, *_: Any) -> Answer:
        """Cut off a fractional solution, to raise the bound."""
        result = SCIP_RESULT.DIDNOTFIND
        for cut in fractional_cuts(self.formulation, Point.read(self.formulation, Variable.getLPSol)):
            if self._add_row(cut):
                return {"result": SCIP_RESULT.CUTOFF}
            result = SCIP_RESULT.SEPARATED
        return {"result": result}

    def conslock(self, _constraint: Any, kind: Any, down: int, up: int) -> None:
        """Warn SCIP that cuts it has not seen may hold any of these variables, from either side."""
        for variable in self.formulation.in_cuts():
            self.model.addVarLocksType(variable, kind, down + up, down + up)

    def _objections(self, solution: Any) -> list[Expr]:
        """The cuts that a whole solution breaks. If there are none, its plan has been passed on."""
        model, value = self.formulation, partial(self.model.getSolVal, solution)
        tours, subtours = zip(*map(trace, Point.read(model, value).y), strict=True)
        cuts = [subtour_cut(model, t, group, group[0]) for t in model.periods for group in subtours[t]]
        loads = (capacity_cut(model, t, route) for t in model.periods for route in tours[t])
        cuts += [cut for cut in loads if value(cut) < -BROKEN]
        if cuts:
            return cuts
        driven = [model.in_slots(t, tours[t], value) for t in model.periods]
        plan = best_plan(model.instance, driven)
        return [] if plan and self.progress.offer(plan) else [exclusion_cut(model, driven)]

    def _add_row(self, cut: Expr) -> bool:
        """Add `cut >= 0` to the LP, and to the pool for other nodes. Returns whether this node became infeasible."""
        scip = self.model
        row = scip.createEmptyRowUnspec(lhs=-sum(factor for term, factor in cut.terms.items() if not term), local=False)
        scip.cacheRowExtensions(row)
        for term, factor in cut.terms.items():
            if term and factor:
                scip.addVarToRow(row, term[0], factor)
        scip.flushRowExtensions(row)
        infeasible = scip.addCut(row)
        scip.addPoolCut(row)
        scip.releaseRow(row)
        return bool(infeasible)


class Reporter(Eventhdlr):
    """Passes on the bound and the number of nodes."""

    def __init__(self, formulation: Formulation, progress: Progress, errors: list[Exception]) -> None:
        self.formulation, self.progress, self.errors = formulation, progress, errors

    def eventinit(self) -> None:
        self.model.catchEvent(SCIP_EVENTTYPE.NODESOLVED | SCIP_EVENTTYPE.DUALBOUNDIMPROVED, self)

    @callback(on_error=None)
    def eventexec(self, _event: Any) -> Answer:
        self.progress.nodes = self.model.getNTotalNodes()
        if not self.model.isInfinity(abs(bound := self.model.getDualbound())):
            self.progress.bound = max(self.progress.bound, self.formulation.to_cost(bound))
        return {}
