"""What the visitor can say about any uploaded table: its sheet, its header, its columns, and a reader's question."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from irp.formats.cells.rows import letters, text_of
from irp.formats.messages import MOST_NAMED
from irp.formats.tables.fields import Kind
from irp.formats.tables.reading import Question, Reading, names_in
from irp.keeping.inputs import Said
from irp.model.errors import whole_number
from irp.ui.messages import plain
from irp.ui.state.controls import Field, act, bound, optional_number

WIDTH = 165
SHOWN_COLUMNS = 30

Change = Callable[[Said], dict[str, Any]]  # from what has been said so far, the fields that change


class TableForm(NamedTuple):
    key: str
    item_id: str  # of the file
    kind: Kind
    reading: Reading
    said: Said
    change: Callable[[Change], object]

    def field(self, name: str, value: Any) -> Field:
        return Field(
            key=f"{self.key}_{'column_' * (name in self.kind.fields)}{name}",
            value=value,
            save=partial(self.answer, name),
        )

    def answer(self, name: str, value: Any) -> None:
        self.change(partial(_answered, name, value))


def _answered(name: str, value: Any, said: Said) -> dict[str, Any]:
    """Another sheet has other columns, and a column means one thing."""
    if name == "sheet":
        return {"sheet": names_in(value), "header_row": None, "columns": {}}
    if name == "header_row":
        return {"header_row": None if value is None else whole_number(value, "The header's row", name, 1)}
    if name in ("encoding", "supplier"):
        return {name: value if name == "supplier" else value or None}
    headings = names_in(value)
    others = {key: chosen for key, chosen in said.columns.items() if set(chosen).isdisjoint(headings)}
    return {"columns": others | {name: headings}}


def ask(form: TableForm, question: Question, words: str) -> None:
    titles = {
        "sheet": "Which sheet?",
        "header_row": "Which row has the headings?",
        "supplier": "Which is the supplier?",
    }
    title = titles.get(question.key) or f"Which column is the {form.kind.fields[question.key].title}?"
    st.info(plain(words), title=title, icon=":material/help:")
    with st.container(horizontal=True, gap="xsmall"):
        for number, option in enumerate(question.options if len(question.options) <= 2 * MOST_NAMED else ()):
            first, *more = names_in(option) or ["No column" if question.of_column else "It has no row"]
            label = plain(f"{first} to {more[-1]}, one a period" if more else first)
            key = f"{form.key}_answer_{question.key}_{number}--{form.item_id}"
            st.button(label, key=key, on_click=act(form.answer, question.key, option))


def layout_controls(form: TableForm, error: Exception | None, *, several_sheets: bool = False) -> None:
    reading, said = form.reading, form.said
    if len(reading.sheets) > 1:
        read = [title for title in said.sheet or reading.sheets_read if title in reading.sheets]
        if several_sheets:
            about = "The sheets with the places. Settings and vehicles are found on any sheet."
            bound(
                st.multiselect, "Sheets", reading.sheets, width=2 * WIDTH + 16, help=about, **form.field("sheet", read)
            )
        else:
            choose(
                "Sheet",
                reading.sheets,
                "Not chosen",
                "The sheet with the table.",
                form.field("sheet", "".join(read[:1])),
            )
    if reading.top:
        hint, about = str(reading.header_row or "Not found"), "The row with the headings. Clear it to have it found."
        optional_number(
            "Header in row", placeholder=hint, width=WIDTH, help=about, **form.field("header_row", said.header_row)
        )
    if said.encoding or any("not UTF-8" in note for note in reading.notes) or "not valid" in str(error):
        about, field = (
            "How the file was saved, such as cp1250, cp1254 or cp932.",
            form.field("encoding", said.encoding or ""),
        )
        bound(st.text_input, "Text encoding", placeholder="As detected", width=WIDTH, help=about, **field)


def column_controls(form: TableForm) -> None:
    headings = form.reading.headings
    for key, field in form.kind.fields.items() if headings else ():
        taken = [each for each in (form.said.columns | form.reading.taken).get(key, []) if each in headings]
        if field.series:
            width = 2 * WIDTH + 16 if len(taken) > 1 else WIDTH
            in_order = lambda chosen, key=key: form.answer(key, [each for each in headings if each in chosen])  # noqa: E731
            options = form.field(key, taken) | {"save": in_order}
            bound(
                st.multiselect,
                field.title.capitalize(),
                headings,
                width=width,
                placeholder="No column",
                help=field.about,
                **options,
            )
        else:
            choose(field.title.capitalize(), headings, "No column", field.about, form.field(key, "".join(taken[:1])))


def choose(label: str, options: list[str], none: str, about: str, field: Field) -> None:
    bound(st.selectbox, label, ["", *options], format_func=lambda each: each or none, width=WIDTH, help=about, **field)


def show_top(reading: Reading) -> None:
    """The file as it stands, for choosing its header and its columns."""
    if rows := reading.top:
        columns = range(min(max(len(row.cells) for row in rows), SHOWN_COLUMNS))
        cells = {letters(i): [text_of(row.cell(i)) for row in rows] for i in columns}
        st.caption("The first rows of the file, by their numbers.")
        st.dataframe(
            pd.DataFrame(cells, index=[row.number for row in rows]),
            height=min(35 * len(rows) + 38, 353),
            alt="The first rows of the file",
        )
