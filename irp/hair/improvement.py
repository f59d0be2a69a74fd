"""What HAIR tries on each new best plan. Each step returns a feasible plan: the one it was given, if it finds none."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from irp.exact.plans import best_plan
from irp.hair.estimates import Tours, tours_of, with_only
from irp.hair.walker import Walker
from irp.model import HairStep, Instance, Plan, evaluate
from irp.search.clock import Clock


class Improvement:
    def __init__(self, instance: Instance, nodes: int, walker: Walker, clock: Clock) -> None:
        self._instance, self._walker, self._nodes = instance, walker, nodes
        self.steps: dict[HairStep, Callable[[Plan], Plan]] = {HairStep.TOURS: walker.shortened}
        if nodes:
            from irp.hair.programs import Programs  # without programs, HAIR does without SCIP

            self._programs = Programs(instance, nodes, clock)
            self.steps |= {
                HairStep.REASSIGN: self._reassign,
                HairStep.MERGE: self._merge,
                HairStep.REVISIT: self._revisit,
            }

    def close(self) -> None:
        if self._nodes:
            self._programs.close()

    def repaired(self, plan: Plan, *, new_routes: bool) -> Plan | None:
        """What the second program makes of a solution that may break rules."""
        found = self._programs.revisit(tours_of(plan), new_routes=new_routes) if self._nodes else None
        return self._cheapest([found], plan)

    def _reassign(self, plan: Plan) -> Plan:
        return self._cheapest([self._programs.reassign(tours_of(plan))], plan) or plan

    def _merge(self, plan: Plan) -> Plan:
        return self._cheapest(self._merges(tours_of(plan)), plan) or plan

    def _revisit(self, plan: Plan) -> Plan:
        return self.repaired(plan, new_routes=False) or plan

    def _merges(self, tours: Tours) -> Iterator[Tours | None]:
        """Each two consecutive routes as one, in either period. If the second program cannot repair that, the route
        beyond the closed one moves a period into the gap, and it tries again."""
        driven = [t for t, tour in enumerate(tours) if tour]
        for k, (first, second) in enumerate(pairwise(driven)):
            both = with_only(self._instance, max(tours[first], tours[second], key=len), tours[first] + tours[second])
            for kept, closed, beyond, towards in ((first, second, k + 2, -1), (second, first, k - 1, 1)):
                merged = list(tours)
                merged[kept], merged[closed] = both, ()
                found = self._programs.revisit(merged)
                if found is None and 0 <= beyond < len(driven):
                    t = driven[beyond]
                    merged[t + towards], merged[t] = merged[t], ()
                    found = self._programs.revisit(merged)
                yield found

    def _cheapest(self, candidates: Iterable[Tours | None], known: Plan) -> Plan | None:
        """At their true cost: with the best quantities, and with their new tours shortened."""
        priced = []
        for tours in filter(None, candidates):
            if plan := best_plan(self._instance, [[tour] if tour else [] for tour in tours]):
                plan = self._walker.shortened(plan, known)
                if (evaluation := evaluate(self._instance, plan)).feasible:
                    priced.append((evaluation.cost.total, plan))
        return min(priced, key=lambda each: each[0])[1] if priced else None
