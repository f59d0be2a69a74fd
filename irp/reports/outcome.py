"""A run that has ended, in two sentences: what it changed, and what to try next."""

from collections.abc import Sequence

from irp.algorithms import method_of, why_refused
from irp.charts.runs.earlier_runs import EarlierRun
from irp.charts.runs.known_costs import KnownCosts
from irp.model import Algorithm, Evaluation, Instance, Parameters, Result, evaluate
from irp.model.headline import headline
from irp.model.units import negligible
from irp.model.wording import counted

NEGLIGIBLE_SHARE = 0.005  # of the saving
CHANCES = {"pc", "pm", "pvns"}
FEW_VISITS = 60  # customers times periods


def what_changed(result: Result, first: Evaluation, earlier_runs: Sequence[EarlierRun] = ()) -> str:
    """Against the last run on this instance if there was one, and otherwise against the first plan."""
    assert result.plan
    best, money = evaluate(result.instance, result.plan), result.instance.units.money
    total = best.cost.total
    if result.instance.holding_assumed:
        return _with_assumed_holding(result.instance, first, best)
    if earlier_runs:
        last = earlier_runs[-1]
        its_own = last.difference(result.parameters)
        return f"This run ended at {money(total)}, {_beside(total, last.costs[-1])} your last one ({its_own})."
    if not first.feasible:
        return f"The first plan broke a rule, and the search found one that fits: {money(total)}, in {_trips(best)}."
    if total > first.cost.total - negligible(total):
        return f"The search ended at {money(total)}, {_beside(total, first.cost.total)} the first plan."
    fall = f"from {money(first.cost.total)} to {money(total)}"
    return f"The search cut the cost by {_share(1 - total / first.cost.total)}, {fall}, {_how(first, best)}."


def what_next(result: Result, known: KnownCosts, earlier_runs: Sequence[EarlierRun] = ()) -> str:
    """It names only the controls of the first screen, unless it says where the other is."""
    assert result.cost
    parameters, total = result.parameters, result.cost.total
    at_best = known.cost is not None and total <= known.cost + (known.rounding or negligible(total))
    praise = f"That is the {'optimum' if known.proven else 'best cost known'}. " if at_best else ""
    if result.history[-1].progress < 1 and not at_best:
        return "Drag Replay to see how it got there, or press Run and let it finish."
    tried = [parameters, *(earlier.parameters for earlier in earlier_runs)]
    polishing = [run for run in tried if method_of(run).polishes]
    if not at_best and not polishing:
        return "Next, choose MA, which adds a local search, and run again."
    if not at_best and parameters.changed.keys() & parameters.in_use.keys() & CHANCES:
        return "Next, turn a dial the other way, or choose an aim, which puts them all back."
    if not at_best and all(run.in_use.get("vns_depth") == 0 for run in polishing):
        with_ma = "" if method_of(parameters).polishes else "MA and "
        return f"Next, choose {with_ma}“Find the best plan” and run again: it searches deeper."
    if not known.proven and _is_quick_to_prove(result.instance):
        return f"{praise}Next, switch on More controls, and press Prove optimum to see if any plan is cheaper."
    if polishing == tried:
        return f"{praise}Next, choose GA and run again, to see what the local search adds."
    return f"{praise}Next, turn one dial and run again: this run stays on the chart."


def _with_assumed_holding(instance: Instance, first: Evaluation, best: Evaluation) -> str:
    """The total is partly a guess, so only the transport is compared."""
    money, (_, transport, assumed) = instance.units.money, headline(instance, best.cost)
    against = f", {_beside(transport, first.cost.transport)} the first plan's" * first.feasible
    return (
        f"This plan's transport costs {money(transport)}{against}. Holding, which was assumed, adds {money(assumed)}."
    )


def _is_quick_to_prove(instance: Instance) -> bool:
    is_small = len(instance.slots) == 1 and instance.size * instance.periods <= FEW_VISITS
    return is_small and not why_refused(instance, [Parameters(algorithm=Algorithm.EXACT)])


def _beside(cost: float, other: float) -> str:
    if abs(cost - other) <= negligible(other):
        return "the same as"
    if not other:
        return "dearer than"
    return f"{_share(abs(cost / other - 1))} {'cheaper' if cost < other else 'dearer'} than"


def _share(share: float) -> str:
    return f"{share:.1%}" if share >= 0.001 else "less than 0.1%"


def _how(first: Evaluation, best: Evaluation) -> str:
    saving, by_driving = first.cost.total - best.cost.total, first.cost.transport - best.cost.transport
    by_holding = saving - by_driving
    cause, rest = ("driving less", by_holding) if by_driving >= by_holding else ("storing more cheaply", by_driving)
    trips = f", in {_trips(best)} instead of {first.trips}" if _trips(best) != _trips(first) else ""
    return f"{'mostly ' if rest > NEGLIGIBLE_SHARE * saving else ''}by {cause}{trips}"


def _trips(evaluation: Evaluation) -> str:
    return counted(evaluation.trips, "trip")
