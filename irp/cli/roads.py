"""`--osrm`, behind a progress bar."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rich.progress import BarColumn, MofNCompleteColumn, TextColumn

from irp import osrm
from irp.cli.bars import progress_bar
from irp.cli.describe import print_notes
from irp.formats.messages import Notes
from irp.model import InputError, Instance, Result


def on_roads(instance: Instance, server: str, file: str) -> tuple[Instance, Notes]:
    notes: Notes = []
    with _bar() as show:
        instance = osrm.roads_of(instance, server, notes, show)
    print_notes(notes, file)
    return instance, notes


def with_all_shapes(result: Result, server: str) -> Result:
    """A server that has gone since the run began must not cost the run."""
    try:
        with _bar() as show:
            return osrm.fetch_shapes(result, server, on_progress=show)
    except (InputError, KeyboardInterrupt) as error:
        print(f"Some legs of the plan are drawn straight. {error}".strip(), file=sys.stderr)
        return result


@contextmanager
def _bar() -> Iterator[osrm.Progress]:
    columns = (BarColumn(24), MofNCompleteColumn(), TextColumn("{task.description}"))
    with progress_bar(*columns) as bar:
        task = bar.add_task("Asking the OSRM server", total=None)
        yield lambda what, done, total: bar.update(task, completed=done, total=total, description=f"Fetching {what}")
