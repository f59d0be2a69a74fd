"""What many seeds say. Every strategy lived through the same days, so costs are compared seed by seed."""

import math
from collections.abc import Iterable, Iterator, Sequence

from irp.experiments.simulations.study import SimulationRecord, label_of
from irp.experiments.statistics import LEVEL, holm, paired_p_value
from irp.experiments.summary import Summary, grouped, in_common
from irp.experiments.table import Table
from irp.model import Units
from irp.model.labels import titled
from irp.model.units import money
from irp.simulation.day import COST_TITLES, SimulationCost
from irp.simulation.record import Simulation, percent
from irp.simulation.scenario import Strategy

NOTICEABLE = 0.0005  # a smaller share of the cost would read 0.0%
FEWEST_SEEDS = 5  # shortages are rare and dear, so fewer would say little of the spread
TOO_FEW = "So few runs can hardly tell a real difference from luck."


class StrategySummary(Summary):
    """Of one strategy, with or without transshipment."""

    @property
    def strategy(self) -> Strategy:
        return self.runs[0].scenario.strategy

    @property
    def transshipment(self) -> bool:
        return self.runs[0].scenario.transshipment

    @property
    def cost(self) -> SimulationCost:
        return SimulationCost(*(self.mean(f"cost.{part}") or 0.0 for part in vars(SimulationCost())))

    @property
    def costs(self) -> list[float]:
        return self.values("cost.total")

    @property
    def fill_rate(self) -> float:
        return self.mean("fill_rate") or 0.0

    @property
    def closing_stock(self) -> float:
        return self.mean("closing_stock") or 0.0

    @property
    def fill_rate_interval(self) -> tuple[float, float] | None:
        interval = self.interval("fill_rate")
        return interval and (max(interval[0], 0.0), min(interval[1], 1.0))


def summarise(records: Iterable[SimulationRecord]) -> list[StrategySummary]:
    """Of the seeds that all of them have finished."""

    def place(record: SimulationRecord) -> tuple[int, bool, int]:
        return list(Strategy).index(record.scenario.strategy), record.scenario.transshipment, record.scenario.seed

    finished = sorted((record for record in records if not record.failed), key=place)
    groups = grouped(finished, lambda record: label_of(record.scenario))
    return in_common([StrategySummary(*group) for group in groups.items()], lambda record: record.scenario.seed)


def conclusion(summaries: Sequence[StrategySummary]) -> str:
    return " ".join(paragraphs(summaries))


def paragraphs(summaries: Sequence[StrategySummary]) -> list[str]:
    if not summaries:
        return ["No seed has been finished by every strategy."]
    with_transfers = any(each.transshipment for each in summaries)
    compared = [each for each in summaries if each.transshipment == with_transfers]
    doubt = TOO_FEW * (len(summaries) > 1 and len(compared[0].runs) < FEWEST_SEEDS)
    return list(filter(None, (" ".join(_on_strategies(compared)), " ".join(_on_transfers(summaries)), doubt)))


def _on_strategies(summaries: Sequence[StrategySummary]) -> Iterator[str]:
    """Hindsight is no rival: nobody could follow it."""
    seers = [each for each in summaries if each.strategy is Strategy.HINDSIGHT]
    best, *rivals = sorted([each for each in summaries if each not in seers] or seers, key=lambda each: each.cost.total)
    runs, verb = len(best.runs), "was the cheapest" if rivals else f"cost {money(best.cost.total)}"
    when = (f"Over {runs} seeds" if runs > 1 else "On these days") + " with transfers" * best.transshipment
    met = f"met {percent(best.fill_rate)} of the demand"
    yield f"{when}, {best.strategy.words} {verb}{' on average' * (runs > 1)}, and {met}."
    # The best was picked after seeing the costs, so the correction counts every pair.
    p_values = holm([paired_p_value(best.costs, rival.costs) for rival in rivals], math.comb(len(rivals) + 1, 2))
    for rival, p_value in zip(rivals, p_values, strict=True):
        verdict = "" if runs < FEWEST_SEEDS else ", a clear difference" if p_value <= LEVEL else ", which may be luck"
        yield f"It cost {against(best.cost, rival.cost)} {rival.strategy.words}{verdict}."
    if seers and best not in seers:
        yield f"Hindsight, which knew the demand, cost {against(seers[0].cost, best.cost)} {best.strategy.words}."
        yield from _why_it_lost(seers[0], best)


def _on_transfers(summaries: Sequence[StrategySummary]) -> Iterator[str]:
    without = {each.strategy: each for each in summaries if not each.transshipment}
    pairs = [(each, without[each.strategy]) for each in summaries if each.transshipment and each.strategy in without]
    p_values = holm([paired_p_value(helped.costs, alone.costs) for helped, alone in pairs], len(pairs))
    for (helped, alone), p_value in zip(pairs, p_values, strict=True):
        name, change = helped.strategy.words, against(helped.cost, alone.cost)
        paid = "paid off for" if helped.cost.total < alone.cost.total else "did not pay off for"
        if len(helped.runs) < FEWEST_SEEDS:
            yield f"With transfers, {name} cost {change} without them."
        else:
            effect = paid if p_value <= LEVEL else "made no clear difference to"
            yield f"Transfers {effect} {name}: it cost {change} without them."


def why_hindsight_lost(simulations: Sequence[Simulation]) -> list[str]:
    """No sentences, unless it did."""
    cheapest = min(simulations, key=lambda each: each.cost.total)
    seer = next((each for each in simulations if each.scenario.strategy is Strategy.HINDSIGHT), cheapest)
    return _why_it_lost(seer, cheapest)


def _why_it_lost(seer: Simulation | StrategySummary, winner: Simulation | StrategySummary) -> list[str]:
    """Only the causes that the figures bear out."""
    if seer.cost.total <= (1 + NOTICEABLE) * winner.cost.total:
        return []
    causes = {
        "it must leave stock after the last day, and ended with more": (
            seer.closing_stock > (1 + NOTICEABLE) * winner.closing_stock
        ),
        "it drives even where a lost sale is cheaper": winner.cost.shortage > seer.cost.shortage,
        "it drives even where a transfer is cheaper": winner.cost.transshipment > seer.cost.transshipment,
    }
    found = [cause for cause, holds in causes.items() if holds]
    by_search = "one short search plans all its days, and may miss the cheapest plan"
    return [f"Hindsight can lose: {'; '.join(found) or by_search}."]


def against(one: SimulationCost, other: SimulationCost) -> str:
    """Such as "2.5% less than"."""
    change = one.total / other.total - 1 if other.total else float(one.total > 0)
    return "the same as" if abs(change) < NOTICEABLE else f"{abs(change):.1%} {'more' if change > 0 else 'less'} than"


def summary_table(title: str, summaries: Sequence[StrategySummary], units: Units) -> Table:
    def row(each: StrategySummary) -> dict[str, str]:
        total, interval = each.cost.total, each.interval("cost.total")
        parts = {COST_TITLES[name]: money(part, total) for name, part in vars(each.cost).items()}
        return {
            "Strategy": each.label,
            titled("Cost", units.cost): money(total, total),
            "±": money((interval[1] - interval[0]) / 2, total) if interval else "",
            **parts,
            "Transfers": parts["Transfers"] if each.transshipment else "",
            "Fill rate": percent(each.fill_rate),
            titled("Closing stock", units.quantity): money(each.closing_stock),
        }

    notes = (
        ["Means over the seeds. ± gives the 95% interval of the mean cost."]
        if any(len(each.runs) > 1 for each in summaries)
        else []
    )
    return Table(title, list(map(row, summaries)), notes)
