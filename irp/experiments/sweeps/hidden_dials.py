"""A deep VNS can do nearly all the work, so that Pc, Pm and the rest seem not to matter."""

import numpy as np

from irp.experiments.findings import Findings
from irp.experiments.summary import Summary
from irp.model.parameters import DEFAULT_OPERATORS, SETTINGS
from irp.model.wording import listed

DIALS = ("pc", "pm", "pvns", "population", *DEFAULT_OPERATORS)
CEILING = 0.1  # percent: a mean gap that leaves next to nothing to gain
FEWEST_RUNS = 3
TINY = 10  # customers: any search solves such an instance, with or without a VNS
FADED = 1 / 3  # of an effect


def hidden_dials(findings: Findings) -> str:
    """A sentence, if the runs show it. That a dial has no clear effect is not enough: it may have none at any depth."""
    return _seen_to_fade(findings) or _at_the_ceiling(findings)


def _seen_to_fade(findings: Findings) -> str:
    """The depth was varied too, and a dial's effect clearly shrinks with it."""
    faded = []
    for effect in findings.effects.interactions if findings.effects else ():
        names = [axis.name for axis in effect.axes]
        if effect.clear and "vns_depth" in names and set(names) & set(DIALS):
            place = names.index("vns_depth")
            depths, sizes = effect.axes[place].values, np.ptp(effect.means, axis=1 - place)
            shallow, deep = sizes[np.argmin(depths)], sizes[np.argmax(depths)]
            if deep < FADED * shallow:
                moves = f"moves the gap by {shallow:,.2f} points at depth {min(depths):,}"
                faded.append(f"{effect.axes[1 - place].title} {moves} but by {deep:,.2f} at depth {max(depths):,}")
    return f"A deep VNS hides the dials: {listed(faded)}." if faded else ""


def _at_the_ceiling(findings: Findings) -> str:
    """Every setting with a deep VNS ends at about the best cost, which leaves a dial no room to show."""
    deep = [summary for summary in findings.summaries if _is_deep(summary)]
    asked = [summary.runs[0].record.resolved for summary in deep]
    dials = [SETTINGS[name].title for name in DIALS if len({getattr(each, name) for each in asked}) > 1]
    if not dials or all(run.record.customers <= TINY for run in findings.runs):
        return ""
    for summary in deep:
        difference = findings.differences.get(summary.label)
        if len(summary.runs) < FEWEST_RUNS or summary.count(lambda run: not run.solved):
            return ""
        if (difference and difference.clear) or (summary.mean("gap") or 0) > CEILING:
            return ""
    return (
        f"The VNS is so deep that it hides {listed(dials)}: every setting that uses it ends on average within "
        f"{CEILING}% of {findings.reference_in_words}. To see what the dials do, set the VNS depth to 0, give each "
        "run less effort, or take harder instances."
    )


def _is_deep(summary: Summary) -> bool:
    settings = summary.runs[0].record.resolved
    return bool(settings.vns_moves and settings.vns_depth)
