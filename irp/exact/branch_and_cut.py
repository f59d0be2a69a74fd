"""One search by SCIP, from building the model to freeing it."""

import math
import threading

from pyscipopt import SCIP_PARAMSETTING, Model

from irp.exact.fleet_formulation import FleetFormulation
from irp.exact.formulation import Formulation
from irp.exact.interrupt import interrupt
from irp.exact.limits import matters_who_drives
from irp.exact.plugins import Reporter, Routes
from irp.exact.progress import Cancelled, Progress
from irp.exact.settings import COMMON_SETTINGS

SETTINGS = COMMON_SETTINGS | {
    "misc/usesymmetry": 0,  # SCIP would see symmetries that the cuts still to come do not have
    "constraints/components/propfreq": -1,  # and separate parts that those cuts join
}
PARTING_WAIT = 0.25  # seconds; after that, the thread tidies up unwatched
LAST = -9_000_000  # a priority: judge only solutions that are whole and meet every other constraint


class BranchAndCut(threading.Thread):
    """Writes what it finds to `progress`. SCIP cannot yield from inside its search, hence the thread."""

    def __init__(self, progress: Progress) -> None:
        super().__init__(name="branch-and-cut", daemon=False)  # Python must not exit from under SCIP
        self.progress = progress
        self.errors: list[Exception] = []
        self._solving: Model | None = None
        self._solving_lock = threading.RLock()

    def run(self) -> None:
        scip = Model()
        try:
            self._search(self._prepare(scip))
        except Exception as error:
            self.errors.append(error)
        finally:
            with self._solving_lock:
                self._solving = None
            scip.free()

    def cancel(self) -> None:
        self.progress.cancel()
        with self._solving_lock:
            if self._solving:
                interrupt(self._solving)
        if threading.current_thread() is not self:  # the garbage collector may drop a reader from any thread
            self.join(PARTING_WAIT)

    def raise_failure(self) -> None:
        if self.errors and not isinstance(self.errors[0], Cancelled):
            raise self.errors[0]

    def _prepare(self, scip: Model) -> Formulation:
        scip.hideOutput()
        formulation = FleetFormulation if matters_who_drives(self.progress.instance) else Formulation
        model = formulation(scip, self.progress.instance, self.progress.checkpoint)
        _tune(model)
        routes = Routes(model, self.progress, self.errors)
        scip.includeConshdlr(
            routes, "routes", "", sepapriority=1, enfopriority=LAST, chckpriority=LAST, sepafreq=1, needscons=False
        )
        scip.includeEventhdlr(Reporter(model, self.progress, self.errors), "reporter", "")
        if start := self.progress.best:
            scip.setObjlimit(model.to_objective(start.cost.total))  # search only for what beats it
            scip.setParam("nodeselection/bfs/stdpriority", 1_000_000)  # lowest bound first; with no plan, SCIP dives
        return model

    def _search(self, model: Formulation) -> None:
        scip, progress = model.scip, self.progress
        with self._solving_lock:
            self._solving = scip
        progress.checkpoint()
        scip.optimizeNogil()
        progress.checkpoint()
        progress.nodes = scip.getNTotalNodes()
        if scip.getStatus() == "optimal":
            progress.bound = max(progress.bound, model.to_cost(scip.getDualbound()))
            progress.exhausted = True
        elif scip.getStatus() == "infeasible":  # nothing beats the start, or there is no plan at all
            progress.bound = math.inf
            progress.exhausted = True


def _tune(model: Formulation) -> None:
    scip = model.scip
    # SCIP's general tools do not know about subtours, and on this model cost several times what they save.
    scip.setPresolve(SCIP_PARAMSETTING.OFF)
    scip.setHeuristics(SCIP_PARAMSETTING.OFF)
    scip.setSeparating(SCIP_PARAMSETTING.OFF)
    scip.setParams(SETTINGS)
    # Decide first which periods have routes, then who is visited, and only then the edges.
    for (_, i), visit in model.x.items():
        scip.chgVarBranchPriority(visit, 1 if i else 2)
