"""Other formats of the field: Solomon's, which has what a .vrp file has, and those that we can only name."""

import re
from itertools import islice
from typing import Any

from irp.formats.cells.numerals import Numerals
from irp.formats.cells.text import numbered_lines
from irp.formats.instances.assumptions import Assumer
from irp.formats.instances.places import TOO_MANY, Place
from irp.formats.instances.vrp import routing_instance
from irp.formats.messages import at
from irp.formats.notes import Notes
from irp.model import InputError, Instance
from irp.model.instance import MAX_CUSTOMERS, MAX_VEHICLES

_SOLOMON = re.compile(r"(?i)^\s*VEHICLES?\s+NUMBER\s+CAPACITY\s+(\d+)\s+([\d.]+)\s+CUSTOMERS?\s+CUST.*\n", re.MULTILINE)
_NOT_READ = {
    r"\A\s*Type\s+\d\s+n\s+\d+\s+l\s+\d": "of production routing (.prp)",
    r"\A\s*(?:[\d.]+[ \t]+){2,3}[\d.]+[ \t]*\n\s*(?:-?[\d.]+[ \t]+){6,}[\d.]+[ \t]*\n\s*(?:-?[\d.]+[ \t]+){9}": (
        "of Coelho's dynamic and stochastic benchmarks, with a demand for each period"
    ),
}


def refuse_known_formats(text: str) -> None:
    for beginning, what in _NOT_READ.items():
        if re.match(beginning, text[:5000]):
            raise InputError(f"The file is in the format {what}, which is not read.")


def is_solomon(text: str) -> bool:
    return _SOLOMON.search(text[:2000]) is not None


def parse_solomon(text: str, name: str, given: dict[str, Any], assume: Assumer | None, notes: Notes) -> Instance:
    top, places = _SOLOMON.search(text[:2000]), []
    assert top
    for number, line in islice(numbered_lines(text), top.string.count("\n", 0, top.end()), None):
        with at(f"Line {number}"):
            if (fields := line.split()) and len(fields) != 7:
                raise InputError(f"A customer in Solomon's format has 7 numbers, not {len(fields)}.")
            amounts = {
                key: Numerals(".").read(f, f"The {key}")
                for key, f in zip(("x", "y", "demand"), fields[1:], strict=False)
            }
        places += [Place("", amounts)] if fields else []
        if len(places) > MAX_CUSTOMERS + 1:
            raise InputError(TOO_MANY)
    if len(places) < 2:
        raise InputError("The file must have a depot and a customer.")
    notes.append("The time windows and service times of Solomon's format were ignored.")
    settings = {
        "name": text[: top.start()].strip() or name,
        "vehicles": min(int(top[1]), MAX_VEHICLES),
        "capacity": Numerals(".").read(top[2], "The capacity"),
    }
    return routing_instance(places[0], places[1:], settings | given, assume, notes)
