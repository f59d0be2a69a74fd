"""Running what `irp simulate` asks for, and printing and saving the outcome."""

import json
import sys
import textwrap
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import typer

from irp.cli.batch import counting, finished
from irp.cli.describe import WIDTH, instance_line, one_line, part_lines
from irp.cli.exit_status import BAD_INPUT, INTERRUPTED
from irp.cli.progress import until_ctrl_c
from irp.cli.writing import Copy, rescue, written
from irp.experiments.simulations.study import Study
from irp.experiments.simulations.summary import conclusion, summarise, summary_table
from irp.formats.files import check_writable
from irp.formats.messages import Notes
from irp.model import InputError, Instance, StopSignal
from irp.model.distances import Floats
from irp.model.errors import show
from irp.model.labels import with_unit
from irp.model.units import money
from irp.model.wording import counted
from irp.reports.simulation_files import simulation_bytes, simulation_document, study_bytes, study_document, suffix_of
from irp.simulation.record import Simulation, cost_titles, percent
from irp.simulation.scenario import Scenario, Strategy
from irp.simulation.simulator import run_to_the_end


class Files:
    def __init__(self, paths: list[Path], sources: list[Path | None]) -> None:
        self.paths, self.all_written = paths, True
        for path in paths:
            suffix_of(path)
            check_writable(path)
            if path.exists() and any(source and source.exists() and path.samefile(source) for source in sources):
                raise InputError(f"Cannot write {path}: it is one of the files that are being read.")

    def write(self, what: str, content: Callable[[str], bytes]) -> list[str]:
        saved = [path for path in self.paths if written(path, partial(content, suffix_of(path)))]
        self.all_written = saved == self.paths
        if not self.all_written:
            forms = {".json": f"The whole {what}", ".csv": f"The {what}'s main table"}
            rescue(Copy(words, f"irp-{what}-*{suffix}", partial(content, suffix)) for suffix, words in forms.items())
        return [f"Wrote {path}" for path in saved]


def run_one(instance: Instance, scenario: Scenario, history: Floats | None, files: Files, notes: Notes | None) -> None:
    """With notes, the result is printed as JSON."""

    def work(stop: StopSignal, count: Callable[[], None]) -> Simulation:
        return run_to_the_end(instance, scenario, history, stop, lambda _: count())

    simulation, interrupted = until_ctrl_c(counting("Days", scenario.days), work)
    saved = files.write("simulation", partial(simulation_bytes, simulation))
    if notes is None:
        print(*_lines(simulation), *saved, sep="\n")
    else:
        print(json.dumps(simulation_document(simulation) | {"notes": notes}))
    if interrupted:
        print(f"Interrupted after {len(simulation.days)} of {counted(scenario.days, 'day')}.", file=sys.stderr)
    if interrupted or not files.all_written:
        raise typer.Exit(INTERRUPTED if interrupted else BAD_INPUT)


def run_many(study: Study, files: Files, as_json: bool, workers: int | None, scheduler: str | None) -> None:
    with finished(study, "simulation", workers=workers, scheduler=scheduler) as batch:
        records, instance = batch.records, study.instance
        saved, summaries = files.write("comparison", partial(study_bytes, records)), summarise(records)
        if as_json:
            print(json.dumps(study_document(records)))
        else:
            setting = _setting(study.scenario.resolved(instance), instance, study.history is not None)
            table = summary_table(one_line(f"{instance.name}: {setting}"), summaries, instance.units)
            lines = [table.markdown(), ""] if summaries else []
            print(*lines, *textwrap.wrap(conclusion(summaries), WIDTH), *saved, sep="\n")
    if not files.all_written:
        raise typer.Exit(BAD_INPUT)


def _setting(scenario: Scenario, instance: Instance, own_demand: bool) -> str:
    demand = "from the table" if own_demand else f"at a variation of {show(scenario.variation)}"
    price = with_unit(show(scenario.shortage_cost or 0), instance.units.cost)
    return f"{counted(scenario.days, 'day')} {demand}, {price} for each lost unit"


def _lines(simulation: Simulation) -> Iterator[str]:
    instance, scenario, cost = simulation.instance, simulation.scenario, simulation.cost
    seed = "" if simulation.own_demand else f", seed {scenario.seed}"
    ahead = f", {counted(scenario.look_ahead or 0, 'day')} ahead" * (scenario.strategy is Strategy.ROLLING)
    yield instance_line(instance)
    yield f"{scenario.strategy.label}{ahead}{seed}: {_setting(scenario, instance, simulation.own_demand)}"
    yield ""
    parts = {f"  {name}": getattr(cost, name) for name in cost_titles(scenario)}
    yield from part_lines({"Total cost": cost.total} | parts, cost.total, instance.units.cost)
    yield ""
    yield f"{'Fill rate':<20}{percent(simulation.fill_rate)}"
    start = f" ({money(float(instance.start[1:].sum()), grouping='')} at the start)"
    yield (
        with_unit(f"{'Closing stock':<20}{money(simulation.closing_stock, grouping='')}", instance.units.quantity)
        + start
    )
    routes = [route for day in simulation.days for route in day.routes]
    counts = [counted(len(routes), "trip"), counted(sum(map(len, routes)), "stop")]
    counts += [counted(sum(len(day.transfers) for day in simulation.days), "transfer")] * scenario.transshipment
    yield f"{', '.join(counts)}; computed in {simulation.seconds:.2f} s"
