"""The solution format of the 12th DIMACS Implementation Challenge."""

import platform
import re
from contextlib import suppress
from pathlib import Path

from irp.formats.cells.numerals import Numerals, is_number, plain
from irp.formats.cells.text import numbered_lines
from irp.formats.messages import at, quoted
from irp.formats.plans.exports import required_plan
from irp.model import InputError, Plan, Result, Route

_DAY = re.compile(r"day\s*(\d{1,9})\s*:?", re.IGNORECASE | re.ASCII)
_ROUTE = re.compile(r"route\s*\d+\s*:(.*)", re.IGNORECASE | re.ASCII)
_TOUR = re.compile(r"0 ?- ?(.*)0")
_STOP = re.compile(r"(\d{1,9}) ?\(([^()]*)\) ?- ?", re.ASCII)
_TOTAL_LINE = 3  # after the routes come transport, customer holding, supplier holding, and then the total


def dimacs_solution(result: Result) -> bytes:
    best = required_plan(result)
    lines = []
    for day, routes in enumerate(best.plan.periods, 1):
        at_home: list[Route] = [()] * (result.instance.vehicles - len(routes))
        lines.append(f"Day {day}")
        lines += [f"Route {number}: {_tour(route)}" for number, route in enumerate([*routes, *at_home], 1)]
    cost = best.cost
    lines.append(f"{cost.transport:.2f}".removesuffix(".00"))
    lines += [f"{amount:.2f}" for amount in (cost.customer_holding, cost.supplier_holding, cost.total)]
    lines += [processor_name(), f"{result.seconds:.2f}"]
    return "".join(line + "\n" for line in lines).encode()


def _tour(route: Route) -> str:
    return " - ".join(["0", *(f"{customer} ( {plain(quantity)} )" for customer, quantity in route), "0"])


def processor_name() -> str:
    with suppress(OSError):
        if match := re.search(r"^model name\s*: (.+)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE):
            return match[1]
    return platform.processor() or platform.machine() or "Unknown processor"


def is_dimacs_solution(text: str) -> bool:
    return re.search(r"^[ \t]*(day[ \t]*\d|route[ \t]*\d+[ \t]*:)", text, re.IGNORECASE | re.MULTILINE) is not None


def parse_dimacs_solution(text: str) -> tuple[Plan, float | None]:
    """The plan, and the total that the file states for it."""
    days: list[list[list[tuple[int, float]]]] = []
    footer: list[str] = []
    for number, raw in numbered_lines(text):
        line = " ".join(raw.partition("#")[0].split())
        day, route = _DAY.fullmatch(line), _ROUTE.fullmatch(line)
        if not line or not (days or day or route):  # a title may come first
            continue
        with at(f"Line {number}"):
            if day and int(day[1]) == len(days) + 1 and not footer:
                days.append([])
            elif route and days and not footer:
                days[-1].append(_stops(route[1]))
            elif not (day or route) and (is_number(line) or len(footer) > _TOTAL_LINE):
                footer.append(line)
            else:
                expected = "A cost" if footer else f"'Day {len(days) + 1}'" + (", a route or a cost" if days else "")
                raise InputError(f"{expected} was expected, not {quoted(line)}.")
    stated = Numerals(".").read(footer[_TOTAL_LINE], "The total") if len(footer) > _TOTAL_LINE else None
    return Plan.of(days), stated


def _stops(text: str) -> list[tuple[int, float]]:
    tour = _TOUR.fullmatch(text.strip().replace("–", "-"))
    if not tour or _STOP.sub("", tour[1]):
        raise InputError(f"A route must look like '0 - 5 ( 15 ) - 2 ( 47 ) - 0', not {quoted(text.strip())}.")
    return [(int(i), Numerals(".").read(quantity.strip(), "A quantity")) for i, quantity in _STOP.findall(tour[1])]
