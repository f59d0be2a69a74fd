"""The solver at a desk: it improves the draft, or gives a plan of its own to set beside it."""

from dataclasses import replace

from irp.keeping.content import Kind
from irp.model import InputError, Instance, Parameters, Plan, why_infeasible
from irp.model.units import negligible
from irp.planning.draft import Draft
from irp.planning.edits import Step
from irp.ui.background.live_run import LiveRun
from irp.ui.background.paced import Pace
from irp.ui.state.tab import shelf

RUNS_LOOKED_AT = 5  # the visitor's latest, for the best plan


class Solver:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.run: LiveRun | None = None  # from the draft. It is not kept as a run, since no seed would give it again
        self.rival: LiveRun | None = None
        self._found: Draft | None = None

    def improve(self, draft: Draft, parameters: Parameters) -> None:
        if reason := why_infeasible(self.instance.replace(locks=draft.locks)):
            raise InputError(reason)
        self.run = LiveRun(self.instance, parameters, Pace.FAST, draft.plan).start()

    @property
    def has_ended(self) -> bool:
        return bool(self.run and not self.run.alive)

    def better_than(self, draft: Draft) -> Draft | None:
        """The run's best so far, if that is feasible where the draft is not, or cheaper."""
        best, now = self.run and self.run.best, draft.evaluation
        if not best or (now.feasible and best.cost.total > now.cost.total - negligible(now.cost.total)):
            return None
        found = replace(Draft.of(self.instance, best.plan), locks=draft.locks)
        if found != self._found:  # which has been priced already
            self._found = found
        return self._found

    def conclude(self, draft: Draft) -> tuple[Step | None, str]:
        """The step to its best plan, or else why there is none."""
        run, better = self.run, self.better_than(draft)
        assert run
        stopped = run.alive
        self.abandon()
        solver, within = f"The {run.parameters.algorithm.upper()}", " within your locks" * bool(draft.locks)
        if better:
            freed = ", and freed your typed quantities" * bool(draft.typed)
            did = "improved" if draft.evaluation.feasible else "completed"
            return Step(better, f"{solver} {did} the plan{within}{freed}"), ""
        if run.error:
            raise InputError(run.error)
        wanted = "nothing cheaper" if draft.evaluation.feasible else "no plan that keeps every rule"
        return None, f"{solver} found {wanted}{within}{' before it was stopped' * stopped}."

    def toggle_rival(self, subject: str, parameters: Parameters) -> None:
        """The best of the visitor's runs on this instance. If there is none, one is made, and kept."""
        if self.rival:
            self.rival = None
            return
        if reason := why_infeasible(self.instance):
            raise InputError(reason)
        items = [item for item in shelf().items(Kind.RUN, Kind.PROOF) if item.subject == subject][-RUNS_LOOKED_AT:]
        runs = [run for item in items if (run := LiveRun.of(item)) and (run.best or run.moving)]
        best = min(runs, key=lambda run: run.best.cost.total if run.best else float("inf"), default=None)
        self.rival = best or LiveRun(self.instance, parameters).keep()

    @property
    def rival_plan(self) -> Plan | None:
        return best.plan if self.rival and (best := self.rival.best) else None

    def abandon(self) -> None:
        if self.run:
            self.run.stop()
        self.run = self._found = None
