"""The solution format of the 12th DIMACS Implementation Challenge."""

import re
from functools import cache

import cpuinfo

from irp.formats.cells.numerals import Numerals, is_number, plain
from irp.formats.cells.text import numbered_lines
from irp.formats.messages import Notes, abridged, at, quoted
from irp.formats.plans.exports import required_plan
from irp.model import InputError, Plan, Result, Route
from irp.model.units import money

_DAY = re.compile(r"day\s*(\d{1,9})\s*:?", re.IGNORECASE | re.ASCII)
_ROUTE = re.compile(r"route\s*\d+\s*:(.*)", re.IGNORECASE | re.ASCII)
_TOUR = re.compile(r"0 ?- ?(.*)0")
_STOP = re.compile(r"(\d{1,9}) ?\(([^()]*)\) ?- ?", re.ASCII)
_TOTAL_LINE = 3  # after the routes come transport, customer holding, supplier holding, and then the total
_FOOTER_LINES = 6  # with the processor and the seconds


@cache
def processor_name() -> str:
    return str(cpuinfo.get_cpu_info().get("brand_raw") or "Unknown processor")


def dimacs_solution(result: Result) -> bytes:
    best = required_plan(result)
    lines = []
    for day, routes in enumerate(best.plan.periods, 1):
        at_home: list[Route] = [()] * (len(result.instance.slots) - len(routes))
        lines.append(f"Day {day}")
        lines += [f"Route {number}: {_tour(route)}" for number, route in enumerate([*routes, *at_home], 1)]
    cost = best.cost
    lines.append(money(cost.transport, cost.total, "").removesuffix(".00"))
    lines += [money(amount, cost.total, "") for amount in (cost.customer_holding, cost.supplier_holding, cost.total)]
    lines += [processor_name(), f"{result.seconds:.2f}"]
    return "".join(line + "\n" for line in lines).encode()


def _tour(route: Route) -> str:
    return " - ".join(["0", *(f"{customer} ( {plain(quantity)} )" for customer, quantity in route), "0"])


def is_dimacs_solution(text: str) -> bool:
    """A table's rows may start with "Day 1" too, but they go on."""
    pattern = r"^[ \t]*(day[ \t]*\d+[ \t:]*$|route[ \t]*\d+[ \t]*:)"
    return re.search(pattern, text, re.IGNORECASE | re.MULTILINE) is not None


def parse_dimacs_solution(text: str, notes: Notes) -> tuple[Plan, float | None]:
    """The plan, and the total that the file states for it. Of the solutions in a solver's log, the last counts."""
    lines = [
        (number, line) for number, raw in numbered_lines(text) if (line := " ".join(raw.partition("#")[0].split()))
    ]
    starts = [i for i, (_, line) in enumerate(lines) if (day := _DAY.fullmatch(line)) and int(day[1]) == 1]
    if len(starts) > 1:
        notes.append(f"The file has {len(starts)} solutions, and the last was read, from line {lines[starts[-1]][0]}.")
    days: list[list[list[tuple[int, float]]]] = []
    footer: list[str] = []
    ignored: Notes = []
    for number, line in lines[starts[-1] if len(starts) > 1 else 0 :]:
        day, route = _DAY.fullmatch(line), _ROUTE.fullmatch(line)
        with at(f"Line {number}"):
            if day and int(day[1]) == len(days) + 1 and not footer:
                days.append([])
            elif route and days and not footer:
                days[-1].append(_stops(route[1]))
            elif day or route or (days and _STOP.search(line)):
                expected = "A cost" if footer else f"'Day {len(days) + 1}'" + (", a route or a cost" if days else "")
                raise InputError(f"{expected} was expected, not {quoted(line)}.")
            elif days and len(footer) < _FOOTER_LINES and (is_number(line) or len(footer) > _TOTAL_LINE):
                footer.append(line)
            else:
                ignored.append(f"Line {number} was ignored: {quoted(line)}.")
    notes += abridged(ignored, "more lines that are no part of the solution were ignored")
    stated = Numerals(".").read(footer[_TOTAL_LINE], "The total") if len(footer) > _TOTAL_LINE else None
    return Plan.of(days), stated


def _stops(text: str) -> list[tuple[int, float]]:
    tour = _TOUR.fullmatch(text.strip().replace("–", "-"))
    if not tour or _STOP.sub("", tour[1]):
        raise InputError(f"A route must look like '0 - 5 ( 15 ) - 2 ( 47 ) - 0', not {quoted(text.strip())}.")
    return [(int(i), Numerals(".").read(quantity.strip(), "A quantity")) for i, quantity in _STOP.findall(tour[1])]
