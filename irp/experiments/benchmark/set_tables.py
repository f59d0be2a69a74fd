"""Benchmark runs summed up set by set, and the runs that deserve a second look."""

from collections.abc import Iterator, Sequence

from irp.algorithms.labels import settings_label
from irp.catalogue.public_sets import PublicSet
from irp.experiments.benchmark.reference_table import References
from irp.experiments.benchmark.scores import Score, by_set, by_settings, score
from irp.experiments.running.records import Record
from irp.experiments.table import Table, duration, money, percent
from irp.model.wording import counted

REMARKS_SHOWN = 8
LEGEND = "The reference is the optimum, or else the best cost known. Hits are the runs that reached or beat it."


def set_tables(records: Sequence[Record], references: References) -> list[Table]:
    """One table for each choice of settings."""
    return [set_table(settings_label(settings), runs, references) for settings, runs in by_settings(records).items()]


def verdict(records: Sequence[Record], references: References) -> str:
    """Each algorithm's mean gap in one line, the best first; empty if there are no gaps.

    Only files that every algorithm has solved count, or the means could not be compared.
    """
    groups = by_settings(records)
    solved = [{run.fingerprint for run in runs if run.cost is not None} for runs in groups.values()]
    shared = set.intersection(*filter(None, solved)) if any(solved) else set()
    scores = {
        settings.algorithm: score([run for run in runs if run.fingerprint in shared], references)
        for settings, runs in groups.items()
    }
    part = f", on the {len(shared)} that all have solved" if any(files > shared for files in solved) else ""
    gaps = sorted((result.gap, algorithm) for algorithm, result in scores.items() if result.gap is not None)
    parts = [f"{algorithm.label} {gap:z.2f}%" for gap, algorithm in gaps]
    return f"Mean gap to the best known costs{part}: {', '.join(parts)}." if parts else ""


def set_table(title: str, records: Sequence[Record], references: References) -> Table:
    exact = any(run.parameters.algorithm.proves for run in records)
    rows = []
    for group, runs in by_set(records).items():
        result = score(runs, references)
        if isinstance(group, PublicSet):
            files = str(result.files) if result.files == group.size else f"{result.files} of {group.size}"
            rows.append({"Set": group.label} | score_cells(result, exact) | {"Files": files})
        else:
            rows.append({"Set": group} | score_cells(result, exact))
    overall = score(records, references)
    if len(rows) > 1:
        rows.append({"Set": "All"} | score_cells(overall, exact) | {"Mean cost": "", "Reference": ""})
    notes = [LEGEND] if overall.compared else []
    if overall.no_plan:
        notes.append("Costs and gaps leave out the runs without a plan.")
    return Table(title, rows, [*notes, *_remarks(records, references)])


def score_cells(result: Score, exact: bool) -> dict[str, str]:
    return {
        "Files": str(result.files),
        "Runs": str(result.runs),
        "Mean cost": money(result.cost),
        "Reference": money(result.reference),
        "Mean gap": percent(result.gap),
        "Worst gap": percent(result.worst_gap),
        "Hits": f"{result.hits}/{result.compared}" if result.compared else "",
        "Proven": f"{result.proven}/{result.runs}" if exact else "",
        "Cost above bound": percent(result.open_gap),
        "No plan": str(result.no_plan or ""),
        "Infeasible": str(result.infeasible or ""),
        "Seconds": duration(result.seconds),
        "Longest": duration(result.longest) if exact else "",
        "To best (s)": duration(result.seconds_to_best),
    }


def contradictions(records: Sequence[Record], references: References) -> Iterator[str]:
    """Either the reference or the solver is wrong about each of these."""
    for run in records:
        if reference := references.get(run.fingerprint):
            stated = money(reference.cost)
            if reference.proven and run.cost is not None and reference.beaten_by(run.cost):
                yield f"Check {run.instance}: its cost of {money(run.cost)} is below the proven optimum of {stated}."
            if run.bound is not None and not reference.reached_by(run.bound):
                yield f"Check {run.instance}: its bound of {money(run.bound)} is above the reference cost of {stated}."


def _remarks(records: Sequence[Record], references: References) -> list[str]:
    remarks = list(dict.fromkeys(contradictions(records, references)))
    if len(remarks) > REMARKS_SHOWN:
        remarks[REMARKS_SHOWN:] = [f"There are {len(remarks) - REMARKS_SHOWN} more to check."]
    beaten = {
        run.fingerprint
        for run in records
        if (reference := references.get(run.fingerprint)) and not reference.proven
        if run.cost is not None and reference.beaten_by(run.cost)
    }
    if beaten:
        remarks.append(f"On {counted(len(beaten), 'file')} a run cost less than the reference, which is not proven.")
    return remarks
