"""`irp simulate`: what does a strategy cost when demand is not what was forecast?"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from irp.cli.batch import Runs, Scheduler, Workers
from irp.cli.describe import print_notes
from irp.cli.layouts import Columns, Encoding, HeaderRow, Sheets, layout_of, reading_of
from irp.cli.options import InstanceFile, InstanceOptions, with_option_groups
from irp.cli.setting_options import given, setting_options
from irp.experiments.running.runner import worker_count
from irp.formats.demand import read_demand
from irp.formats.files import read_file
from irp.formats.messages import Notes
from irp.formats.tables.reading import Layout, Reading
from irp.model import InputError, Instance
from irp.model.distances import Floats
from irp.model.errors import choice, whole_number
from irp.simulation.scenario import Scenario, Strategy, days_to_live

_option = partial(typer.Option, rich_help_panel="Simulation")
_STRATEGY = f"One of {', '.join(Strategy)}. Several with commas, or all, are compared on the same days."
_DEMAND = "The true demand, in place of random days: a table with name, demand_1, demand_2 and so on."
_OUTPUT = "Save to this file (.json, .csv or .xlsx); may be repeated."
ScenarioOptions = setting_options(Scenario, "Simulation", without=("strategy",))


@with_option_groups
def simulate(
    file: InstanceFile,
    reading: InstanceOptions,
    settings: ScenarioOptions,  # type: ignore[valid-type]
    strategy: Annotated[str, _option(metavar="NAME", help=_STRATEGY)] = Strategy.ROLLING.value,
    demand: Annotated[Path | None, _option(metavar="TABLE", help=_DEMAND)] = None,
    demand_sheet: Sheets = None,
    demand_header_row: HeaderRow = None,
    demand_column: Columns = None,
    demand_encoding: Encoding = None,
    output: Annotated[list[Path] | None, typer.Option("--output", "-o", metavar="FILE", help=_OUTPUT)] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    runs: Runs = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Live through days of uncertain demand, by a reorder point, a fixed plan, rolling plans or hindsight."""
    names = Strategy if strategy.strip().lower() == "all" else strategy.split(",")
    strategies = tuple(dict.fromkeys(choice(name, Strategy, "The strategy", "strategy") for name in names))
    scenario = Scenario(**given(settings), strategy=strategies[0])
    if whole_number(runs, "The number of runs", "runs", 1) > 1 and demand:
        raise InputError("A demand table is one run of days, so --runs would only repeat it: give one of the two.")
    worker_count(workers, scheduler)
    instance, notes = reading.read(file)
    layout = layout_of(demand_sheet, demand_header_row, demand_column, demand_encoding or reading.encoding)
    history = _history(demand, instance, layout, notes) if demand else None
    scenario = scenario.replace(days=days_to_live(given(settings).get("days"), history))

    from irp.cli.simulations import Files, run_many, run_one  # Numba and SciPy are slow to import
    from irp.experiments.simulations.study import Study

    files = Files(output or [], [Path(file), reading.distances, demand])
    if runs == 1 and len(strategies) == 1 and not scheduler:
        run_one(instance, scenario, history, files, notes if as_json else None)
    else:
        study = Study(instances=(instance,), scenario=scenario, strategies=strategies, runs=runs, history=history)
        run_many(study, files, as_json, workers, scheduler)


def _history(path: Path, instance: Instance, layout: Layout, notes: Notes) -> Floats:
    data, reading = read_file(path), Reading()
    with reading_of(path, "demand-"):
        history = read_demand(data, instance, reading, layout)
    print_notes(reading.notes, str(path))
    notes += reading.notes
    return history
