"""Which plan a large map shows, and which of its periods."""

import os
from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from irp.charts.figure import Figure
from irp.charts.maps.plan_map import busy_period, plan_map
from irp.model import Evaluation, Instance, Plan, Rule, Snapshot, evaluate
from irp.model.greedy_plan import greedy_plan
from irp.model.instance import MAX_PERIODS
from irp.model.roads import ROADS_CREDIT
from irp.reports.week import week_table
from irp.search import ranking_plan
from irp.ui.live.feed import Content
from irp.ui.live.text import quiet
from irp.ui.state.link import Query, count_in
from irp.ui.state.tab import current_tab

MOST_FOR_GREEDY = 30_000  # customers times periods times trips; beyond this the page would wait for it


def tile_source() -> dict[str, str]:
    """A visitor's browser asks it, and only while the switch on the map is on."""
    credit = " · ".join(filter(None, [os.environ.get("IRP_TILES_CREDIT"), ROADS_CREDIT]))
    address = os.environ.get("IRP_TILES") or "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    return {"address": address, "credit": credit, "link": "https://www.openstreetmap.org/copyright"}


@dataclass(frozen=True, eq=False)
class Priced:
    """Compared by identity, so that it is a cheap version for the charts drawn from it."""

    instance: Instance
    plan: Plan
    evaluation: Evaluation

    @property
    def cost(self) -> float | None:
        return self.evaluation.cost.total if self.evaluation.feasible else None

    def week(self) -> Markup:
        return quiet("There is no plan to show yet.") if self.cost is None else week_table(self.instance, self.plan)


class Plans:
    """The plans to show of one run, each priced once."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._best: Priced | None = None
        self._busy = 0

    def busy_period(self, shown: Priced) -> int:
        self._busy = busy_period(shown.plan, self._busy)
        return self._busy

    @cached_property
    def ranking(self) -> Priced:
        """It may break a rule. The ranking ignores time, so a greedy plan stands in where it overruns a shift."""
        instance, ranked = self.instance, self._priced(ranking_plan(self.instance))
        overruns = any(fault.rule is Rule.SHIFT for fault in ranked.evaluation.violations)
        is_small = instance.size * instance.periods * len(instance.slots) <= MOST_FOR_GREEDY
        return self._priced(plan) if overruns and is_small and (plan := greedy_plan(instance)) else ranked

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


def plans_of(key: str, instance: Instance) -> Plans:
    return current_tab().memo((Plans, key), (instance, len(instance.road_shapes)), lambda: Plans(instance))


@dataclass(frozen=True)
class MapView:
    period: int | None = None  # until the visitor picks one, the map keeps to a busy period
    side_by_side: bool = False
    tiles: bool = False  # never in a link, since a map server then sees what the visitor looks at

    def content(self, shown: Priced, busy: int, *, selected: int | None = None, aspect: float = 1.05) -> Content:
        period = min(busy if self.period is None else self.period, shown.instance.periods - 1)
        together = self.side_by_side
        tiles = tile_source() | {"on": self.tiles} if shown.instance.geographic else None

        def build() -> Figure:
            chart = plan_map(
                shown.instance,
                shown.plan,
                shown.evaluation,
                period,
                side_by_side=together,
                selected=selected,
                aspect=aspect,
            )
            chart["schedule"]["tiles"] = tiles
            return chart

        return Content(build, (shown, period, together, selected, aspect, tiles))

    def query(self) -> dict[str, str]:
        looks = {"period": self.period is not None and self.period + 1, "map": self.side_by_side and "all"}
        return {name: str(value) for name, value in looks.items() if value}

    @classmethod
    def of_link(cls, query: Query, periods: int = MAX_PERIODS) -> "MapView":
        period = count_in(query, "period", 1, periods)
        return cls(period and period - 1, query.get("map") == "all")
