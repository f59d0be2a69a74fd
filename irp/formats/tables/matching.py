"""The one step from columns to meanings. A column is taken if it is the one candidate and its values fit."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from irp.formats.cells.periods import Period, period_of
from irp.formats.cells.rows import text_of
from irp.formats.messages import Notes, quoted, some
from irp.formats.tables.fields import Field, Kind, Looks, Meaning, squeezed
from irp.formats.tables.reading import Layout, Names, Question, Reading, names_in
from irp.formats.tables.table import Table
from irp.model import InputError

Chosen = Mapping[str, list[str]]
Candidate = dict[int, Period | None]  # one column, or one for each period

SAMPLE = 200  # different values are enough to tell what a column holds


def chosen_columns(columns: Mapping[str, Names], kind: Kind) -> Chosen:
    chosen: dict[str, list[str]] = {}
    for word, names in columns.items():
        if not (meaning := kind.meaning(word)) or meaning.period or (word not in kind.fields and not meaning.usual):
            raise InputError(f"A column can be one of {', '.join(kind.fields)}, not {quoted(word)}.", "columns")
        chosen[meaning.key] = names_in(names)
        if len(chosen[meaning.key]) > 1 and not kind.fields[meaning.key].series:
            raise InputError(f"Only one column can be the {kind.fields[meaning.key].title}.", "columns")
    for heading, count in Counter(_spelt(heading) for names in chosen.values() for heading in names).items():
        if count > 1:
            raise InputError(f"The column {quoted(heading)} cannot mean two things.", "columns")
    return chosen


def _spelt(heading: str) -> str:
    return " ".join(heading.casefold().split())


def match(table: Table, kind: Kind, chosen: Chosen, reserved: Collection[int] = ()) -> list[Question]:
    """Give the table its columns, but for those about which it has to ask."""
    table.single, table.series = {}, {}
    by_heading = {_spelt(heading): i for i, heading in reversed(table.headings.items())}
    by_heading |= {heading: i for i, heading in table.headings.items()}
    for key, names in chosen.items():
        columns = [by_heading.get(name, by_heading.get(_spelt(name), -1)) for name in names]
        if columns and -1 not in columns:
            _take(table, key, _as_chosen(table, kind, columns))
    free = set(table.headings).difference(reserved, table.columns(*table.keys))
    undecided = [field for key, field in kind.fields.items() if key not in table.keys and chosen.get(key, True)]
    meanings = {i: m for i in sorted(free) if (m := kind.meaning(text_of(table.header.cell(i))))}
    meanings, questions = {i: m for i, m in meanings.items() if kind.fields[m.key] in undecided}, []
    for field in undecided:
        candidates = _candidates(table, field, meanings)
        if field.shows and Meaning(field.key) not in meanings.values():
            showing: list[Candidate] = [{i: None} for i in sorted(free) if _mostly(field.shows, table.values(i))]
            named = [each for each in candidates if each in showing]  # such as dates under "Day", beside "Weekday"
            candidates = named or [*candidates, *(each for each in showing if not each.keys() & meanings)]
        if candidates and (question := _doubt(table, field, candidates)):
            questions.append(question)
        elif candidates:
            _take(table, field.key, candidates[0])
    return questions


def _as_chosen(table: Table, kind: Kind, columns: list[int]) -> Candidate:
    """Several are the periods in the order given, unless they are dates."""
    own = [meaning.period if (meaning := kind.meaning(table.headings[i])) else None for i in columns]
    if len(columns) > 1 and all(period and period.kind == "date" for period in own) and len(set(own)) == len(own):
        return dict(zip(columns, own, strict=True))
    return {i: period_of(str(number)) if len(columns) > 1 else None for number, i in enumerate(columns, 1)}


def _candidates(table: Table, field: Field, meanings: dict[int, Meaning]) -> list[Candidate]:
    meanings = {i: meaning for i, meaning in meanings.items() if meaning.key == field.key}
    usual = {i: meaning for i, meaning in meanings.items() if meaning.usual}
    offered = usual or {i: m for i, m in meanings.items() if m.period or any(map(field.fits, table.values(i)[:SAMPLE]))}
    series: Candidate = {i: meaning.period for i, meaning in offered.items() if meaning.period}
    alone: list[Candidate] = [{i: None} for i in offered if i not in series]
    if len(series) == 1:
        ((i, period),) = series.items()
        # "May" alone could be anything, and "Demand (May)" says where the figure is from.
        if not usual or not period or period.rank > 1900 or not re.search(r"\d", squeezed(table.headings[i])):
            return [*alone, {i: None}] if usual else alone
    return [*alone, series] if series else alone


def _mostly(looks: Looks, values: list[str]) -> bool:
    return 2 * sum(bool(looks(text)) for text in values[:SAMPLE]) >= len(values[:SAMPLE]) > 0


def _doubt(table: Table, field: Field, candidates: list[Candidate]) -> Question | None:
    names, *rivals = named = [[table.headings[i] for i in candidate] for candidate in candidates]
    options: list[str | list[str]] = [each if len(each) > 1 else each[0] for each in named]
    options += [] if field.needed else [""]
    if rivals:
        columns = some([" to ".join(dict.fromkeys([each[0], each[-1]])) for each in named])
        return Question(f"The columns {columns} could each be the {field.title}.", field.key, options)
    values = [text for i in [*candidates[0]][:SAMPLE] for text in table.values(i)[:SAMPLE]]
    if values and not _mostly(field.fits, values):
        odd = quoted(next(text for text in values if not field.fits(text)))
        return Question(f"The column {quoted(names[0])} has {odd}, which is no {field.title}.", field.key, options)
    if field.doubt and len(names) == 1 and re.search(field.doubt, said := table.in_full(*candidates[0]), re.IGNORECASE):
        return Question(f"The column {quoted(said)} would count for one period as it is.", field.key, options)
    periods = [period for period in candidates[0].values() if period and period.kind not in ("weekday", "month")]
    if len(set(periods)) < len(periods):
        return Question(f"Among {some(names)}, a period has more than one {field.title}.", field.key)
    by_year = periods and all(period.kind == "number" and period.rank > 1900 for period in periods)
    if len(names) > 1 and (by_year or all(re.search(r"(?i)(?<![a-z])p\W?\d", name) for name in names)):
        other = "the same figure of different years" if by_year else "products"
        return Question(f"The columns {some(names)} may be periods, or {other}.", field.key, [names, *names])
    return None


def _take(table: Table, key: str, candidate: Candidate) -> None:
    seen = Counter[Period]()
    for column, period in candidate.items():
        if period is None:
            table.single[key] = column
        else:
            table.series.setdefault(key, {})[period._replace(repeat=seen[period])] = column
            seen[period] += 1


def conclude(tables: Sequence[Table], kind: Kind, chosen: Chosen, questions: list[Question], reading: Reading) -> None:
    """Record what was taken, and ask the first question."""
    reading.headings = list(dict.fromkeys(heading for table in tables for heading in table.headings.values()))
    for key in kind.fields:
        if taken := list(dict.fromkeys(table.headings[i] for table in tables for i in table.columns(key))):
            reading.taken[key] = taken
    present = set(map(_spelt, reading.headings))
    for key, names in chosen.items():
        if absent := [name for name in names if _spelt(name) not in present]:
            message = f"There is no column {quoted(absent[0])}: the table has {some(reading.headings)}."
            raise Question(message, key, [""])
    if questions:
        raise questions[0]
    for table in tables:
        if row := table.units_row:
            reading.notes.append(f"{table.line(row)}, {quoted(row.words)}, was taken as the units of the columns.")
    for key, taken in reading.taken.items():
        odd = [h for h in taken if not (m := kind.meaning(h)) or m.mistyped or not (m.usual or m.period)]
        if odd and key not in chosen and kind.fields[key].is_amount:
            reading.notes.append(f"The column {some(odd)} was taken as the {kind.fields[key].title}.")


def settle(table: Table, kind: Kind, layout: Layout, reading: Reading, reserved: Collection[int] = ()) -> None:
    """The columns of a file's only table."""
    reading.headings = list(table.headings.values())
    chosen = chosen_columns(layout.columns, kind)
    conclude([table], kind, chosen, match(table, kind, chosen, reserved), reading)


def require(table: Table, reading: Reading, *keys: str) -> None:
    """One of these."""
    if not table.keys.intersection(keys):
        message = f"{table.line(table.header)}: the header has no column {keys[0]!r}."
        raise Question(message, keys[0], reading.unused)


def note_unused(table: Table, notes: Notes, kept: Collection[int] = ()) -> None:
    if unused := [table.headings[i] for i in table.other_columns() if i not in kept]:
        notes.append(f"What stands under {some(unused)} was not used.")
