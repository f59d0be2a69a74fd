"""The findings of a sweep in one plain sentence."""

import math
from collections.abc import Sequence

from irp.experiments.sweeps.statistics import Difference
from irp.experiments.sweeps.summary import Findings, Summary
from irp.model.units import HALF_CENT, money
from irp.model.wording import counted

MOST_NAMED = 3

Rival = tuple[Summary, Difference]


def conclusion(findings: Findings) -> str:
    best, runs = findings.best, findings.runs
    if not runs:
        return "Every run failed, so there is nothing to compare." if findings.failures else "No run has finished."
    if best is None:
        return "No run found a feasible plan, so there is nothing to compare."
    rivals = [(summary, summary.against_best) for summary in findings.summaries if summary.against_best]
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
    return _clear(best, beaten, level) if beaten else _unclear(best, level)


def p_in_words(p_value: float) -> str:
    """Rounded up, so that a p-value just above the level never looks as if it were on it."""
    if p_value < 0.001:
        return "< 0.001"
    digits = 3 if p_value < 0.1 else 2
    return f"{math.ceil(round(p_value * 10**digits, 6)) / 10**digits:.{digits}f}"


def _clear(best: Summary, beaten: Sequence[Rival], level: Sequence[Rival]) -> str:
    closest = min(beaten, key=lambda rival: (rival[0].planless, rival[0].gap.mean if rival[0].gap else math.inf))
    against = f"against {closest[0].label}: " if len(beaten) > 1 else ""
    losers = _listed(beaten) if level or len(beaten) == 1 else "every other setting"
    doubt = f", but is not clearly better than {_listed(level, 'or', 'the remaining {}')}" if level else ""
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
    if rival.planless > best.planless or not (best.gap and rival.gap):
        return f"which found no plan in {rival.planless} of {counted(len(rival.runs), 'run')}"
    saving = 100 * (rival.gap.mean - best.gap.mean) / (100 + rival.gap.mean)
    if abs(saving) < HALF_CENT:
        return "within 0.01% on average"
    return f"{abs(saving):.{1 if abs(saving) >= 1 else 2}f}% {'cheaper' if saving > 0 else 'dearer'} on average"


def _wins(share: float) -> str:
    return f"winning {share:.0%} of pairs of runs"


def _p(difference: Difference) -> str:
    text = p_in_words(difference.p_value)
    return f"corrected p {text}" if text.startswith("<") else f"corrected p = {text}"


def _listed(rivals: Sequence[Rival], joint: str = "and", many: str = "{} other settings") -> str:
    labels = [summary.label for summary, _ in rivals]
    if len(labels) > (MOST_NAMED if len(rivals[0][0].setting) == 1 else 1):
        return many.format(len(labels))
    return f" {joint} ".join(filter(None, [", ".join(labels[:-1]), labels[-1]]))
