"""The options that say how a table is read, and the advice that names them. Each further file has its own."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Annotated

import typer

from irp.formats.messages import MOST_NAMED, placed, quoted
from irp.formats.tables.reading import Layout, Question, names_in
from irp.model import InputError

reading_option = partial(typer.Option, rich_help_panel="Reading tables (the default is to find out, or to ask)")
Sheets = Annotated[list[str] | None, reading_option(metavar="TITLE", help="The sheet of the workbook.")]
HeaderRow = Annotated[int | None, reading_option(metavar="N", help="The row with the headings, from 1.")]
Columns = Annotated[list[str] | None, reading_option(metavar="KEY=HEADING", help="Which column is what.")]
Encoding = Annotated[str | None, reading_option(metavar="NAME", help="Such as cp1250, if accents come out wrong.")]


def layout_of(sheets: Sheets, header_row: HeaderRow, columns: Columns, encoding: Encoding) -> Layout:
    chosen: dict[str, list[str]] = {}
    for key, heading in pairs(columns, "A choice of column", "min=Reserve"):
        chosen.setdefault(key, []).append(heading)
    return Layout(sheets, header_row, chosen, encoding)


def pairs(texts: list[str] | None, what: str, example: str) -> Iterator[tuple[str, str]]:
    for text in texts or ():
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"{what} needs a name and a value, as in {example}, not {quoted(text)}.")
        yield name.strip().lower(), value.strip()


def answers(error: InputError, prefix: str = "") -> list[str]:
    """The flags that would each settle it."""
    if not isinstance(error, Question):
        return [f"--{prefix}encoding"] if error.field == "encoding" else []
    flag = f"--{prefix}{'column' if error.of_column else error.key.replace('_', '-')}"
    key = f"{error.key}=" if error.of_column else ""
    given = [
        " ".join(f"{flag} {key}{shlex.quote(name)}" for name in names_in(option))
        for option in error.options
        if 0 < len(names_in(option)) <= MOST_NAMED
    ]
    placeholder = "HEADING" if key else "N" if error.key == "header_row" else "NAME"
    none = [f"{flag} {key or repr('')} for none"] if "" in error.options else []
    return (given if 0 < len(given) <= MOST_NAMED else [f"{flag} {key}{placeholder}"]) + none


def advised(error: InputError, remedies: list[str]) -> InputError:
    return InputError(
        f"{str(error).removesuffix('.')} (use {', or '.join(remedies)})." if remedies else str(error), error.field
    )


@contextmanager
def reading_of(file: object, prefix: str) -> Iterator[None]:
    """An error names the file, and the flags with this prefix that would help."""
    try:
        yield
    except InputError as error:
        raise placed(advised(error, answers(error, prefix)), str(file)) from None
