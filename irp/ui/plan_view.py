"""Which plan a large map shows, and which of its periods."""

from dataclasses import dataclass
from functools import cached_property

from irp.charts.plan_map import busy_period, plan_map
from irp.model import Evaluation, Instance, Plan, Snapshot, evaluate
from irp.model.instance import MAX_PERIODS
from irp.search import ranking_plan
from irp.ui.live.feed import Content
from irp.ui.visitors.address import count_in
from irp.ui.visitors.link import Query


@dataclass(frozen=True, eq=False)
class Priced:
    """Compared by identity, so that it is a cheap version for the charts drawn from it."""

    instance: Instance
    plan: Plan
    evaluation: Evaluation

    @property
    def cost(self) -> float | None:
        return self.evaluation.cost.total if self.evaluation.feasible else None


class Plans:
    """The plans to show of one run, each priced once."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._best: Priced | None = None

    @cached_property
    def ranking(self) -> Priced:
        """It may break a rule."""
        return self._priced(ranking_plan(self.instance))

    @cached_property
    def _no_routes(self) -> Priced:
        return self._priced(Plan(((),) * self.instance.periods))

    def at(self, snapshot: Snapshot | None) -> Priced:
        """A feasible plan or, while there is none, one without any route. Before the run, the ranking's."""
        if not (snapshot and snapshot.best):
            return self._no_routes if snapshot or self.ranking.cost is None else self.ranking
        best = self._best
        if not best or best.plan != snapshot.best.plan:
            best = self._best = self._priced(snapshot.best.plan)
        return best

    def _priced(self, plan: Plan) -> Priced:
        return Priced(self.instance, plan, evaluate(self.instance, plan))


@dataclass
class MapView:
    period: int = 0
    picked: bool = False  # until the visitor picks a period, the map keeps to a busy one
    side_by_side: bool = False

    def pick(self, period: int | None) -> None:
        """None for all of them."""
        self.side_by_side = period is None
        if period is not None:
            self.period, self.picked = max(period, 0), True

    def follow(self, plan: Plan) -> None:
        self.period = min(self.period, len(plan.periods) - 1)
        if not (self.picked or self.side_by_side):
            self.period = busy_period(plan, self.period)

    def content(self, shown: Priced, *, selected: int | None = None, aspect: float = 1.05) -> Content:
        period, together = min(self.period, shown.instance.periods - 1), self.side_by_side
        return Content(
            lambda: plan_map(
                shown.instance,
                shown.plan,
                shown.evaluation,
                period,
                side_by_side=together,
                selected=selected,
                aspect=aspect,
            ),
            (shown, period, together, selected, aspect),
        )

    def query(self) -> dict[str, str]:
        return ({"period": str(self.period + 1)} if self.picked else {}) | ({"map": "all"} if self.side_by_side else {})

    @classmethod
    def of_link(cls, query: Query, periods: int = MAX_PERIODS) -> "MapView":
        period = count_in(query, "period", 1, periods)
        return cls((period or 1) - 1, period is not None, query.get("map") == "all")
