"""Finding a table's header among titles and comments, and telling what its columns mean."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import NamedTuple

from irp.formats.cells.periods import Period
from irp.formats.cells.rows import MAX_COLUMNS, Cell, Row, Sheet, count_numbers, text_of
from irp.formats.messages import quoted
from irp.model import InputError

MAX_ROWS_ABOVE_HEADER = 500
FEWEST_KNOWN_COLUMNS = 2

PLAIN, LIKELY, POSSIBLE = range(3)  # how much doubt there is that a heading means what we take it for


class Heading(NamedTuple):
    key: str
    doubt: int = PLAIN
    period: Period | None = None


Vocabulary = Callable[[str], Heading | None]


def squeezed(text: str) -> str:
    """ "Initial stock (kg)" becomes "initialstock"."""
    without_units = re.sub(r"[(\[][^\d()\[\]][^()\[\]]*[)\]]", "", unicodedata.normalize("NFKC", text[:200]))
    return re.sub(r"[\W_]", "", without_units.casefold())


def word_list(plain: dict[str, str], likely: dict[str, str], possible: dict[str, str]) -> dict[str, Heading]:
    """By squeezed word, from each key's synonyms between commas."""
    return {
        squeezed(word): Heading(key, doubt)
        for doubt, words in ((POSSIBLE, possible), (LIKELY, likely), (PLAIN, plain))
        for key, synonyms in words.items()
        for word in (*synonyms.split(","), *([key] if words is plain else []))
    }


class Top(NamedTuple):
    """A sheet, read as far as its likeliest header."""

    sheet: Sheet
    above: list[Row]
    header: Row | None
    below: list[Row]  # the rows already taken from the sheet
    keys: set[str]


def top_of(sheet: Sheet, vocabulary: Vocabulary) -> Top:
    """The header is the likeliest row above the first row of numbers; of two alike, the lower."""
    rows: list[Row] = []
    best, start, end, header = (0, 0), 0, 0, None
    for row in islice(sheet.rows, MAX_ROWS_ABOVE_HEADER):
        rows.append(row)
        alone = _known(row, vocabulary)
        both = _stacked(rows[-2], row, vocabulary) if len(rows) > 1 and rows[-2].filled and row.filled else row
        together = _known(both, vocabulary)
        if together > best and (together > alone or (together == alone and _is_merged_down(rows[-2:], vocabulary))):
            best, start, end, header = together, len(rows) - 2, len(rows), both
        elif best[0] >= FEWEST_KNOWN_COLUMNS and count_numbers(row) >= 3 and alone <= best:
            break
        elif alone >= best:
            best, start, end, header = alone, len(rows) - 1, len(rows), row
    if header is None or best[0] < FEWEST_KNOWN_COLUMNS:
        return _foreign(sheet, rows, vocabulary)
    return Top(sheet, rows[:start], header, rows[end:], keys_of(header, vocabulary))


def _is_merged_down(rows: list[Row], vocabulary: Vocabulary) -> bool:
    """Only a heading that we know shows it: a remark may be repeated down a whole column."""
    twice = (above for i, above in enumerate(rows[0].cells) if len(rows) == 2 and above == rows[1].cell(i) != "")
    return any(vocabulary(text_of(cell)) for cell in twice)


def _foreign(sheet: Sheet, rows: list[Row], vocabulary: Vocabulary) -> Top:
    """Headings that we do not know are still words over numbers, and the user can say what they mean."""
    for i, row in enumerate(rows[:-1]):
        if len(row.filled) >= 3 and not count_numbers(row) and count_numbers(rows[i + 1]) >= 2:
            return Top(sheet, rows[:i], row, rows[i + 1 :], keys_of(row, vocabulary))
    return Top(sheet, rows, None, [], set())


def tops_of(sheets: list[Sheet], vocabulary: Vocabulary) -> list[Top]:
    """Of every sheet of a workbook, or of a CSV file under its likeliest separator."""
    tops = [top_of(sheet, vocabulary) for sheet in sheets]
    if sheets and sheets[0].separator:
        return [max(tops, key=lambda top: (len(top.keys), top.header is not None))]
    return tops


def _headings(row: Row, vocabulary: Vocabulary) -> list[tuple[Heading, int]]:
    cells = enumerate(row.cells[:MAX_COLUMNS])
    known = [(heading, i) for i, cell in cells if cell != "" and (heading := vocabulary(text_of(cell)))]
    # "Mon" beside "Tue" is a day's demand, but "May" or "2024" alone could be anything.
    if sum(bool(heading.doubt and heading.period) for heading, _ in known) == 1:
        return [(heading, i) for heading, i in known if not (heading.doubt and heading.period)]
    return known


def keys_of(row: Row, vocabulary: Vocabulary) -> set[str]:
    return {heading.key for heading, _ in _headings(row, vocabulary)}


def _known(row: Row, vocabulary: Vocabulary) -> tuple[int, int]:
    headings = {heading for heading, _ in _headings(row, vocabulary)}
    return len({heading.key for heading in headings}), sum(not heading.doubt for heading in headings)


def _stacked(upper: Row, lower: Row, vocabulary: Vocabulary) -> Row:
    """A header of two rows, such as "Demand" over "Mon" and "Tue". CSV has only the first of merged cells."""
    cells: list[Cell] = []
    group = ""
    for above, below in zip_longest(*(map(text_of, row.cells[:MAX_COLUMNS]) for row in (upper, lower)), fillvalue=""):
        group = above or group
        if below in ("", above):
            cells.append(above)
        else:
            cells.append(below if vocabulary(below) and not vocabulary(f"{group} {below}") else f"{group} {below}")
    return Row(lower.number, cells)


@dataclass
class Columns:
    single: dict[str, int] = field(default_factory=dict)
    by_period: dict[str, dict[Period, int]] = field(default_factory=dict)
    doubtful: set[int] = field(default_factory=set)

    @property
    def keys(self) -> set[str]:
        return {*self.single, *self.by_period}

    def of(self, key: str) -> list[int]:
        return [*([self.single[key]] if key in self.single else []), *self.by_period.get(key, {}).values()]

    @property
    def used(self) -> set[int]:
        return {column for key in self.keys for column in self.of(key)}


def columns_of(header: Row, vocabulary: Vocabulary) -> Columns:
    """Where each key is. A doubtful heading, such as "stock", counts only if no column has a plainer one."""
    known = _headings(header, vocabulary)
    least = {heading.key: heading.doubt for heading, _ in sorted(known, key=lambda each: -each[0].doubt)}
    rivals = Counter(heading for heading, _ in known)
    columns, seen = Columns(), Counter[Heading]()
    for heading, i in known:
        key, doubt, period = heading
        if doubt > least[key]:
            continue
        if doubt == POSSIBLE and rivals[heading] > 1 and (key != "period" or seen[heading]):
            continue  # neither of two guesses is taken, but "Date" and "Day" tell the same thing
        if period is None:
            first = columns.single.setdefault(key, i)
        else:
            repeat = seen[heading] if period.kind in ("weekday", "month") else 0
            first = columns.by_period.setdefault(key, {}).setdefault(period._replace(repeat=repeat), i)
        if first != i:
            both = f"{quoted(text_of(header.cells[first]))} and {quoted(text_of(header.cells[i]))}"
            raise InputError(f"The columns {both} both mean {key!r}, so rename or remove one of them.", "columns")
        seen[heading] += 1
        if doubt:
            columns.doubtful.add(i)
    return columns
