"""`irp data`"""

import time
from contextlib import closing
from datetime import date
from typing import Annotated

import typer

from irp.formats.files import MEGABYTE
from irp.keeping.database import FILE, Database, StorageError, advice, data_folder
from irp.model import InputError
from irp.model.errors import whole_number
from irp.model.wording import counted

DAY = 86400  # seconds
LISTED = 10


def data(
    forget_after: Annotated[
        int | None, typer.Option(metavar="DAYS", help="Delete all the work of visitors who have not come for so long.")
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", help="Really delete. Without it, only say what would go.")] = False,
) -> None:
    """Show how much work the dashboard keeps, or clear out old visitors. The server may be running."""
    folder = data_folder()
    days = None if forget_after is None else whole_number(forget_after, "--forget-after", "forget_after", 1, 100_000)
    print(f"The data folder is {folder}.")
    if not (folder / FILE).exists():
        print("Nothing is kept there yet.")
        return
    try:
        with closing(Database(folder)) as database:
            if days:
                _forget(database, time.time() - days * DAY, yes)
            _show_use(database)
    except StorageError as error:
        raise InputError(advice(error, folder)) from None


def _forget(database: Database, before: float, really: bool) -> None:
    old = [use for use in database.uses() if use.seen < before]
    whose = (
        f"{counted(len(old), 'visitor')}, with {_amount(sum(use.items for use in old), sum(use.size for use in old))}"
    )
    if really:
        database.forget_visitors(before)
    print(f"Deleted {whose}." if really else f"This would delete {whose}. Add --yes to do it.")


def _show_use(database: Database) -> None:
    uses = database.uses()
    total = _amount(sum(use.items for use in uses), sum(use.size for use in uses))
    print(f"It holds {total}, of {counted(len(uses), 'visitor')}." + " The largest:" * (len(uses) > LISTED))
    for use in sorted(uses, key=lambda use: -use.size)[:LISTED]:
        print(f"  {use.visitor[:8]}  last seen {date.fromtimestamp(use.seen)}  {_amount(use.items, use.size)}")


def _amount(items: int, size: int) -> str:
    return f"{counted(items, 'item')} in {size / MEGABYTE:,.1f} MB"
