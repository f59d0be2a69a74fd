"""Runs summed up set by set, and those that deserve a second look."""

from collections.abc import Iterator, Sequence
from operator import attrgetter, itemgetter

from irp.algorithms.labels import settings_label
from irp.experiments import columns
from irp.experiments.columns import as_cost, as_gap, tabulate
from irp.experiments.experiment import Experiment
from irp.experiments.running.folders import natural_order
from irp.experiments.running.run_log import records_csv
from irp.experiments.summary import Run, Summary, grouped, in_common
from irp.experiments.table import Table
from irp.model import Algorithm
from irp.model.wording import counted, listed

REMARKS_SHOWN = 8
LEGEND = "The reference is the optimum, or else the best cost known. Hits are the runs that reached or beat it."
_COLUMNS = (
    *(columns.FILES, columns.RUNS, columns.MEAN_COST, columns.REFERENCE, columns.MEAN_GAP, columns.WORST_GAP),
    *(columns.HITS, columns.PROVEN, columns.OPEN_GAP, columns.NO_PLAN, columns.INFEASIBLE),
    *(columns.SECONDS, columns.LONGEST, columns.TO_BEST),
)


def by_setting(runs: Sequence[Run]) -> list[Summary]:
    """Runs that differ only in their instance and their seed. The GA comes first, as in the paper."""
    experiment = Experiment.of_records(run.record for run in runs)
    groups = grouped(runs, lambda run: experiment.label_of(run.record)).values()
    ordered = sorted(groups, key=lambda group: list(Algorithm).index(group[0].record.parameters.algorithm))
    return [Summary(settings_label(each[0].record.parameters), each) for each in ordered]


def by_set(runs: Sequence[Run]) -> list[Summary]:
    """The public sets in the paper's order, then every other instance alone, under its name."""
    public = grouped((run for run in runs if run.public_set), attrgetter("public_set"))
    summaries = [Summary(known.label, public[known]) for known in sorted(public, key=attrgetter("order"))]
    others = grouped((run for run in runs if not run.public_set), attrgetter("problem")).values()
    names = [group[0].record.instance for group in others]
    for group in sorted(others, key=lambda group: natural_order(group[0].record.instance)):
        record = group[0].record
        variant = f" ({record.policy.upper()}, fleet of {record.vehicles}, {record.fingerprint[:6]})"
        summaries.append(Summary(record.instance + (variant if names.count(record.instance) > 1 else ""), group))
    return summaries


def set_table(whole: Summary) -> Table:
    sets = by_set(whole.runs)
    notes = [LEGEND] if columns.HITS.value(whole) else []
    if columns.NO_PLAN.value(whole):
        notes.append("Costs and gaps leave out the runs without a plan.")
    rows = [*sets, Summary("All", whole.runs)] if len(sets) > 1 else sets
    return tabulate(whole.label, "Set", rows, _COLUMNS, *notes, *_remarks(whole.runs))


def mean_gaps(summaries: Sequence[Summary], reference: str) -> str:
    """In one line, the best first. Only instances that all have solved count, or the means could not be compared."""
    solved = [each.only(lambda run: run.solved) for each in summaries if each.values("gap")]
    if not (compared := in_common(solved, attrgetter("problem"))):
        return ""
    part = f", on the {len(compared[0].blocks('gap'))} that all have solved" if compared != solved else ""
    gaps = sorted(((each.mean("gap") or 0, each.label) for each in compared), key=itemgetter(0))
    return f"Mean gap to {reference}{part}: {listed(f'{label} {as_gap(gap)}' for gap, label in gaps)}."


def csv_with_gaps(runs: Sequence[Run]) -> bytes:
    """So that a spreadsheet can draw the page's charts."""
    return records_csv(
        (run.record for run in runs),
        reference=[as_cost(run.reference.cost) if run.reference else "" for run in runs],
        gap_percent=[as_gap(run.gap).removesuffix("%") if run.reference and run.solved else "" for run in runs],
    )


def contradictions(runs: Sequence[Run]) -> Iterator[str]:
    """Either the reference or the solver is wrong about each of these."""
    for run in runs:
        if reference := run.reference:
            check, bound, stated = f"Check {run.record.instance}", run.record.bound, as_cost(reference.cost)
            if reference.proven and reference.beaten_by(run.cost):
                yield f"{check}: its cost of {as_cost(run.cost)} is below the proven optimum of {stated}."
            if bound is not None and not reference.reached_by(bound):
                yield f"{check}: its bound of {as_cost(bound)} is above the reference cost of {stated}."


def _remarks(runs: Sequence[Run]) -> list[str]:
    remarks = list(dict.fromkeys(contradictions(runs)))
    if len(remarks) > REMARKS_SHOWN:
        remarks[REMARKS_SHOWN:] = [f"There are {len(remarks) - REMARKS_SHOWN} more to check."]
    beaten = {run.record.fingerprint for run in runs if run.reference and not run.reference.proven and run.gap < 0}
    if beaten:
        remarks.append(f"On {counted(len(beaten), 'file')} a run cost less than the reference, which is not proven.")
    return remarks
