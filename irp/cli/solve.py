"""`irp solve`"""

import json
import sys
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from irp.algorithms import check_runs, method_of
from irp.algorithms.labels import follows_the_paper, operators_in_words, paper_parts
from irp.catalogue import best_known
from irp.cli.describe import WIDTH, cost_lines, fleet_lines, instance_line, one_line, plan_lines
from irp.cli.exit_status import BAD_INPUT, NO_FEASIBLE_PLAN
from irp.cli.options import InstanceFile, InstanceOptions, SearchOptions, with_option_groups
from irp.cli.outputs import Outputs
from irp.cli.starting import StartOptions, start_document, start_lines
from irp.experiments.running.workers import local_cores
from irp.formats.runs.summary import parts_document, summary
from irp.model import InputError, Parameters, Result, Status, evaluate
from irp.model.errors import show
from irp.model.greedy_plan import ONLY_GREEDY
from irp.model.parameters import MAX_THREADS, SETTINGS
from irp.model.starting import within_locks
from irp.model.units import money
from irp.model.wording import counted

if TYPE_CHECKING:
    from irp.what_if.ways_out import WayOut

_OUTPUT_HELP = (
    "Save to this file; may be repeated. The name chooses what: the whole run (.json), a report (.html), "
    "an animation (.gif), the plan (.csv, .xlsx, .geojson, or .txt for DIMACS), "
    "or the convergence (ending in history.csv)."
)


@with_option_groups
def solve(
    file: InstanceFile,
    reading: InstanceOptions,
    search: SearchOptions,
    starting: StartOptions,
    output: Annotated[list[Path] | None, typer.Option("--output", "-o", metavar="FILE", help=_OUTPUT_HELP)] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    osrm: Annotated[
        str | None, typer.Option(metavar="URL", help="Send the positions to this OSRM server, and plan on its roads.")
    ] = None,
    driver_sheets: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save a sheet to print for each trip (.html).")
    ] = None,
    save_instance: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the instance as it was solved, with its roads.")
    ] = None,
) -> None:
    """Find a plan for an instance. Ctrl-C ends the search early and keeps its best plan."""
    parameters = search.parameters()
    for table in ("distances", "durations"):
        if osrm is not None and getattr(reading, table):
            raise InputError(f"The {table} come from --osrm or from --{table}, so give only one of the two.")
    instance, notes = reading.read(file)
    check_runs(instance, [parameters])
    start, on_the_start = starting.read(instance)
    notes += on_the_start
    if search.threads is None and "threads" in parameters.in_use:
        parameters = parameters.replace(threads=min(local_cores(), MAX_THREADS))
    files = Outputs(output or [], driver_sheets, save_instance)
    files.check(instance, [Path(file), *reading.further_files], on_roads=osrm is not None)

    from irp.cli.progress import Watch  # Numba is slow to import
    from irp.cli.roads import on_roads, with_all_shapes

    if osrm is not None:
        instance, on_the_roads = on_roads(instance, osrm, file)
        notes += on_the_roads
    result, interrupted = Watch(instance, parameters, start).solve()
    if osrm is not None and files.paths:
        result = with_all_shapes(result, osrm)
    if result.is_greedy:
        print(ONLY_GREEDY, file=sys.stderr)
    saved = files.save(result)
    if not as_json:
        print(*_lines(result, interrupted), *(f"Wrote {path}" for path in saved), sep="\n", flush=True)
    ways = [] if result.best else _explain_no_plan(result, look_for_ways=not interrupted)
    if as_json:
        offers = [{"change": way.words, "options": way.settings} for way in ways]
        parts = parts_document(instance, evaluate(instance, result.plan)) if result.plan else {}
        print(json.dumps(summary(result) | parts | start_document(result) | {"notes": notes, "ways_out": offers}))
    if not files.all_written:
        raise typer.Exit(BAD_INPUT)
    if not result.best:
        raise typer.Exit(NO_FEASIBLE_PLAN)


def _explain_no_plan(result: Result, *, look_for_ways: bool) -> list["WayOut"]:
    """The reason comes first, since the ways out may have to wait for the search to compile."""
    from irp.what_if.ways_out import find_ways_out

    print(f"No plan: {one_line(result.reason or '')}", file=sys.stderr)
    ways = find_ways_out(within_locks(result.instance, result.start)) if look_for_ways else []
    for line in _way_out_lines(ways):
        print(one_line(line), file=sys.stderr)
    return ways


def _way_out_lines(ways: Sequence["WayOut"]) -> Iterator[str]:
    if ways:
        yield f"A plan was found with {'any one of these changes' if len(ways) > 1 else 'this change'}:"
    for way in ways:
        flags = " ".join(f"--{name} {show(v) if isinstance(v, float) else v}" for name, v in way.settings.items())
        yield f"  {way.words}{f' ({flags})' if flags else ''}"


def _lines(result: Result, interrupted: bool) -> Iterator[str]:
    yield instance_line(result.instance)
    if result.history:
        yield _length(result) + (", stopped by Ctrl-C" if interrupted else "")
        yield from _method(result.parameters)
    if result.best:
        instance, plan = result.instance, result.best.plan
        evaluation = evaluate(instance, plan)
        yield from ("", *plan_lines(instance, plan), "")
        yield from (*fleet_lines(instance, plan, evaluation), *cost_lines(instance, evaluation))
        yield from start_lines(result)
        yield from _standing(result, result.best.cost.total)


def _length(result: Result) -> str:
    parameters, seconds = result.parameters, f"{result.seconds:.2f} s{' uncompiled' * result.uncompiled}"
    if parameters.algorithm.proves:
        return f"Branch-and-cut: {counted(result.generations, 'node')} in {seconds}"
    found = f", best found in generation {result.best.generation}" if result.best and not result.is_greedy else ""
    generations = counted(result.generations, "generation")
    if parameters.effort and result.history[-1].effort:
        generations += f" and an effort of {min(round(result.history[-1].effort, 4), parameters.effort):g}"
    return f"{parameters.algorithm.label}, seed {parameters.seed}: {generations} in {seconds}{found}"


def _method(parameters: Parameters) -> Iterator[str]:
    dials = [SETTINGS[name].in_words(parameters.in_use[name]) for name in method_of(parameters).dials]
    lines = {"Settings": ", ".join(dials), "Operators": operators_in_words(parameters)}
    if "vns_depth" in parameters.in_use:
        yield f"VNS depth {parameters.vns_depth}, on {counted(parameters.threads, 'thread')}"
    credit = paper_parts(parameters) if follows_the_paper(parameters) else ""
    for text in (*(f"{title}: {words}" for title, words in lines.items() if words), credit):
        yield from textwrap.wrap(one_line(text), WIDTH, subsequent_indent="    ")


def _standing(result: Result, total: float) -> Iterator[str]:
    """How good the plan is, as far as anyone knows."""
    if result.status is Status.OPTIMAL:
        yield "Proven optimal within the locks." if result.start and result.start.locks else "Proven optimal."
        return
    if result.bound and total:
        bound = money(result.bound, total, "")
        yield f"Not proven optimal: the lower bound is {bound}, a gap of {1 - result.bound / total:.2%}."
    if (reference := best_known(result.instance)) and reference.cost:
        known = "the proven optimum" if reference.proven else "the best known cost"
        gap = total / reference.cost - 1
        if abs(total - reference.cost) <= reference.rounding:
            yield f"This equals {known}."
        else:
            yield f"This is {abs(gap):.2%} {'above' if gap > 0 else 'below'} {known}, {reference.cost:.2f}."
