"""A deep VNS can do nearly all the work, so that Pc, Pm and the rest seem not to matter."""

from itertools import filterfalse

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

    def is_there(summary: Summary) -> bool:
        difference = findings.differences.get(summary.label)
        if len(summary.values("gap")) < max(FEWEST_RUNS, len(summary.runs)) or (difference and difference.clear):
            return False
        return (summary.mean("gap") or 0) <= CEILING

    bred = [summary for summary in findings.summaries if "pc" in summary.runs[0].record.parameters.in_use]
    deep, others = list(filter(_is_deep, bred)), list(filterfalse(_is_deep, bred))
    asked = [summary.runs[0].record.parameters for summary in deep]
    tried = [each.in_use | each.operators for each in asked]
    dials = [SETTINGS[name].title for name in DIALS if len({each[name] for each in tried}) > 1]
    too_easy = all(run.record.customers <= TINY for run in findings.runs) or (others and all(map(is_there, others)))
    if not dials or too_easy or not all(map(is_there, deep)):
        return ""
    return (
        f"The VNS is so deep that it hides {listed(dials)}: every setting that uses it ends on average within "
        f"{CEILING}% of {findings.reference_in_words}. To see what the dials do, set the VNS depth to 0. If they "
        "still tie, give each run less effort, or take harder instances."
    )


def _is_deep(summary: Summary) -> bool:
    settings = summary.runs[0].record.resolved
    return bool(settings.vns_moves and settings.vns_depth)
