"""The findings of an experiment in one plain sentence."""

import math
from collections.abc import Sequence

from irp.experiments.findings import Findings
from irp.experiments.statistics import Difference
from irp.experiments.summary import Summary
from irp.model.units import HALF_CENT, money
from irp.model.wording import counted, listed

MOST_NAMED = 3

Rival = tuple[Summary, Difference]


def conclusion(findings: Findings) -> str:
    best, runs = findings.best, findings.runs
    if not runs:
        return "Every run failed, so there is nothing to compare." if findings.failures else "No run has finished."
    if best is None:
        return "No run found a feasible plan, so there is nothing to compare."
    rivals = [(each, findings.differences[each.label]) for each in findings.summaries if each is not best]
    if not rivals:
        return f"Only {best.label} has results, so there is nothing to compare it with."
    instances = len({run.record.fingerprint for run in runs})
    if len({(run.record.fingerprint, run.cost) for run in runs}) == instances < len(runs):
        cost = money(runs[0].cost) if instances == 1 else "instance by instance"
        return f"There is no clear difference: all {len(runs):,} runs ended at the same cost, {cost}."
    if upsets := [rival for rival in rivals if rival[1].clear and rival[1].win_share < 0.5]:
        return _upset(best, min(upsets, key=lambda rival: rival[1].win_share))
    beaten = [rival for rival in rivals if rival[1].clear]
    level = [rival for rival in rivals if not rival[1].clear]
    named = MOST_NAMED if len(findings.experiment.axes) < 2 else 1  # a label of two values is long
    return _clear(best, beaten, level, named) if beaten else _unclear(best, level)


def p_in_words(p_value: float) -> str:
    """Rounded up, so that a p-value just above the level never looks as if it were on it."""
    if p_value < 0.001:
        return "< 0.001"
    digits = 3 if p_value < 0.1 else 2
    return f"{math.ceil(round(p_value * 10**digits, 6)) / 10**digits:.{digits}f}"


def _clear(best: Summary, beaten: Sequence[Rival], level: Sequence[Rival], named: int) -> str:
    closest = min(beaten, key=lambda rival: (_planless(rival[0]), rival[0].mean("gap") or 0))
    against = f"against {closest[0].label}: " if len(beaten) > 1 else ""
    losers = _listed(beaten, named) if level or len(beaten) == 1 else "every other setting"
    doubt = f", but is not clearly better than {_listed(level, named, 'or', 'the remaining {}')}" if level else ""
    return f"{best.label} clearly beats {losers} ({against}{_evidence(best, closest)}){doubt}."


def _unclear(best: Summary, rivals: Sequence[Rival]) -> str:
    if not any(difference.testable for _, difference in rivals):
        return f"There is no clear difference: {best.label} leads, but so few runs could never show one, so add seeds."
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
    text = p_in_words(difference.p_value)
    return f"corrected p {text}" if text.startswith("<") else f"corrected p = {text}"


def _listed(rivals: Sequence[Rival], most: int, joint: str = "and", many: str = "{} other settings") -> str:
    return many.format(len(rivals)) if len(rivals) > most else listed((each.label for each, _ in rivals), joint)
