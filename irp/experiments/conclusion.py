"""The findings of an experiment in a few plain sentences."""

import math
from collections.abc import Sequence

from irp.algorithms.labels import effort_as_time
from irp.experiments.columns import as_percent
from irp.experiments.findings import Findings, Pair
from irp.experiments.statistics import FEWEST_INSTANCES, Difference, p_is
from irp.experiments.summary import Summary
from irp.experiments.sweeps.effects import Effect, Effects
from irp.experiments.sweeps.hidden_dials import hidden_dials
from irp.model.units import HALF_CENT, money
from irp.model.wording import counted, listed

MOST_NAMED = 3
UNEQUAL_TIME = 3  # times as long

Rival = tuple[Summary, Difference]


def conclusion(findings: Findings) -> str:
    return " ".join(paragraphs(findings))


def paragraphs(findings: Findings) -> list[str]:
    """Which setting is best, whether it will be on new instances, what each parameter does, and what may mislead."""
    said = [_on_the_best(findings)]
    if findings.differences and not _all_tie(findings):
        said += [_on_new_instances(findings), _on_effects(findings.effects), _on_unequal_time(findings)]
    timed = effort_as_time(run.record.parameters for run in findings.runs)
    return list(filter(None, [*said, hidden_dials(findings), timed]))


def _all_tie(findings: Findings) -> bool:
    outcomes = {(run.record.fingerprint, run.cost) for run in findings.runs}
    return len(outcomes) == len({fingerprint for fingerprint, _ in outcomes}) < len(findings.runs)


def _on_the_best(findings: Findings) -> str:
    best, runs = findings.best, findings.runs
    if not runs:
        return "Every run failed, so there is nothing to compare." if findings.failures else "No run has finished."
    if best is None:
        return "No run found a feasible plan, so there is nothing to compare."
    rivals = [(each, findings.differences[each.label]) for each in findings.summaries if each is not best]
    if not rivals:
        return f"Only {best.label} has results, so there is nothing to compare it with."
    if _all_tie(findings):
        cost = money(runs[0].cost) if len(findings.by_instance) == 1 else "instance by instance"
        return f"There is no clear difference: all {len(runs):,} runs ended at the same cost, {cost}."
    if upsets := [rival for rival in rivals if rival[1].clear and rival[1].win_share < 0.5]:
        return _upset(best, min(upsets, key=lambda rival: rival[1].win_share))
    beaten = [rival for rival in rivals if rival[1].clear]
    level = [rival for rival in rivals if not rival[1].clear]
    if beaten:
        return _clear(best, beaten, level, _most_named(findings))
    # With few seeds on many instances, the next sentence may have what the ranks within each could not show.
    return f"{best.label} did best." if findings.has_clear_winner else _unclear(best, level)


def _most_named(findings: Findings) -> int:
    return MOST_NAMED if len(findings.experiment.axes) < 2 else 1  # a label of several values is long


def _on_new_instances(findings: Findings) -> str:
    if not (pairs := [pair for pair in findings.pairs if pair.label == findings.ranking[0].label]):
        return ""
    count, most = len(findings.by_instance), _most_named(findings)
    opening = f"Taking the {count:,} instances as a sample,"
    if not (won := [pair for pair in pairs if pair.saving.gain]):
        unclear = f"{opening} it is not clear that the best setting would beat any other on new ones"
        if count < FEWEST_INSTANCES:
            return f"{unclear}. That usually takes more instances."
        nearest = min(pairs, key=lambda pair: (not pair.saving.ahead, pair.saving.p_value, -pair.saving.wins))
        return f"{unclear} ({_paired_evidence(nearest)})."
    open_ones = [pair.rival for pair in pairs if not pair.saving.gain]
    losers = _named([pair.rival for pair in won], most) if open_ones or len(won) == 1 else "every other setting"
    doubt = f", but not clearly {_named(open_ones, most, 'or', 'the remaining {}')}" if open_ones else ""
    evidence = _paired_evidence(min(won, key=lambda pair: (pair.saving.percent is None, pair.saving.percent)))
    return f"{opening} on new ones like them it should beat {losers} on average ({evidence}){doubt}."


def _paired_evidence(pair: Pair) -> str:
    saving, words = pair.saving, []
    if saving.percent is not None and saving.interval:
        words.append(f"a saving of {as_percent(saving.percent)}")
        words.append(f"95% interval {' to '.join(map(as_percent, saving.interval))}")
    words += [f"better on {saving.wins:,} and worse on {saving.losses:,}", f"corrected {p_is(saving.p_value)}"]
    return f"against {pair.rival}: {', '.join(words)}"


def _on_effects(effects: Effects | None) -> str:
    if not effects or effects.sample < 2:
        return ""
    clear = sorted((effect for effect in effects.alone if effect.clear), key=lambda effect: -effect.size)
    unclear = [effect.label for effect in effects.alone if not effect.clear]
    if not clear:
        largest = max(effects.alone, key=lambda effect: effect.size)
        words = f"no parameter has a clear effect over these {effects.sample_in_words}."
        words += f" The largest is that of {_effect(largest)}, which may be luck." * bool(largest.size)
    else:
        words = f"what clearly matters is {listed(map(_effect, clear))}."
        words += f" {listed(unclear)} {'has' if len(unclear) == 1 else 'have'} no clear effect." if unclear else ""
    depend = [" with ".join(axis.title for axis in each.axes) for each in effects.interactions if each.clear]
    together = (
        f"These interact: {_named(depend, MOST_NAMED, many='{} pairs')}." if depend else "No two clearly interact."
    )
    return f"Pooled over the rest, {words} {together}"


def _effect(effect: Effect) -> str:
    return f"{effect.label} (best at {effect.best_value}, by up to {effect.size:,.2f} points of gap)"


def _on_unequal_time(findings: Findings) -> str:
    """Equal generations are no equal budget, least of all between algorithms."""
    best, beaten = (
        findings.ranking[0],
        [each for each in findings.ranking[1:] if findings.differences[each.label].clear],
    )
    if not beaten:
        return ""
    quickest = min(beaten, key=lambda each: each.mean("seconds") or 0)
    ratio = (best.mean("seconds") or 0) / (quickest.mean("seconds") or math.inf)
    if ratio < UNEQUAL_TIME:
        return ""
    return (
        f"The best setting also took {ratio:,.0f} times as long as {quickest.label}, so their budgets were not equal."
    )


def _clear(best: Summary, beaten: Sequence[Rival], level: Sequence[Rival], named: int) -> str:
    closest = min(beaten, key=lambda rival: (_planless(rival[0]), rival[0].mean("gap") or 0))
    against = f"against {closest[0].label}: " if len(beaten) > 1 else ""
    losers = _named([each.label for each, _ in beaten], named) if level or len(beaten) == 1 else "every other setting"
    others = [each.label for each, _ in level]
    doubt = f", but is not clearly better than {_named(others, named, 'or', 'the remaining {}')}" if level else ""
    return f"{best.label} clearly beats {losers} ({against}{_evidence(best, closest)}){doubt}."


def _unclear(best: Summary, rivals: Sequence[Rival]) -> str:
    if not any(difference.testable for _, difference in rivals):
        return f"There is no clear difference: {best.label} leads, but these runs are too few to tell. Add seeds."
    widest = min(rivals, key=lambda rival: (rival[1].p_value, -rival[1].win_share))
    lead = f"{'even ' if len(rivals) > 1 else ''}its lead over {widest[0].label}"
    return f"There is no clear difference: {best.label} did best, but {lead} could be luck ({_evidence(best, widest)})."


def _upset(best: Summary, rival: Rival) -> str:
    summary, difference = rival
    wins = f"{_wins(1 - difference.win_share)}, {_p(difference)}"
    return (
        f"{best.label} did best overall because it has fewer bad runs, yet {summary.label} usually beats it ({wins})."
    )


def _evidence(best: Summary, rival: Rival) -> str:
    summary, difference = rival
    return f"{_saving(best, summary)}, {_wins(difference.win_share)}, {_p(difference)}"


def _saving(best: Summary, rival: Summary) -> str:
    ours, theirs = best.mean("gap"), rival.mean("gap")
    if _planless(rival) > _planless(best) or ours is None or theirs is None:
        return f"which found no plan in {_planless(rival)} of {counted(len(rival.runs), 'run')}"
    saving = 100 * (theirs - ours) / (100 + theirs)
    if abs(saving) < HALF_CENT:
        return "within 0.01% on average"
    return f"{abs(saving):.{1 if abs(saving) >= 1 else 2}f}% {'cheaper' if saving > 0 else 'dearer'} on average"


def _planless(summary: Summary) -> int:
    return summary.count(lambda run: not run.solved)


def _wins(share: float) -> str:
    return f"winning {share:.0%} of pairs of runs"


def _p(difference: Difference) -> str:
    return f"corrected {p_is(difference.p_value)}"


def _named(labels: Sequence[str], most: int, joint: str = "and", many: str = "{} other settings") -> str:
    return many.format(len(labels)) if len(labels) > most else listed(labels, joint)
