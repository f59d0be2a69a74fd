"""Routing instances, of CVRPLIB and of Solomon. They have places, a day's demand and a vehicle, and no stock."""

import re
from typing import Any

import numpy as np

from irp.formats.cells.numerals import Numerals
from irp.formats.cells.text import numbered_lines
from irp.formats.instances.assumptions import Assumer
from irp.formats.instances.building import build_instance
from irp.formats.instances.places import Place
from irp.formats.instances.sheets import TOO_MANY
from irp.formats.messages import Notes, at, quoted, some
from irp.formats.tables.reading import Unsaid
from irp.model import InputError, Instance
from irp.model.distances import euclidean
from irp.model.errors import number
from irp.model.instance import MAX_CUSTOMERS, MAX_VEHICLES
from irp.model.units import LARGEST_AMOUNT

_SOLOMON = re.compile(r"(?is)(.{0,200}?)VEHICLES?\s+NUMBER\s+CAPACITY\s+(\d+)\s+(\S+)\s+CUSTOMERS?\s+CUST[^\n]*")
_FIELDS = {"NODE_COORD": "x y", "DEMAND": "demand", "SOLOMON": "x y demand ready due service"}
_USED = {*_FIELDS, "DEPOT", "NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "EDGE_WEIGHT_TYPE"}
_ROUNDINGS = {"EUC_2D": None, "EXACT_2D": None, "CEIL_2D": np.ceil, "FLOOR_2D": np.floor}


def is_vrp(text: str) -> bool:
    return bool(re.search(r"(?im)^[ \t]*(?:NODE_COORD|DEMAND)_SECTION", text) or _SOLOMON.match(text))


def parse_vrp(text: str, name: str, given: dict[str, Any], assume: Assumer | None, notes: Notes) -> Instance:
    stated, nodes, depots = _parsed(text, notes)
    if (weights := stated.get("EDGE_WEIGHT_TYPE", "EUC_2D").upper()) not in _ROUNDINGS:
        raise InputError(f"The distances are of the type {quoted(weights)}, and only straight lines can be read.")
    for node in (node for node, amounts in nodes.items() if not amounts.keys() >= {"x", "demand"}):
        raise InputError(f"Node {node:g} must be in both the NODE_COORD_SECTION and the DEMAND_SECTION.")
    if len(nodes) < 2 or stated.get("DIMENSION", str(len(nodes))) != str(len(nodes)):
        promised = quoted(stated.get("DIMENSION", "at least 2"))
        raise InputError(f"The file must have {promised} nodes, the depot included, but it has {len(nodes)}.")
    if len(depots := depots or [min(nodes)]) != 1 or depots[0] not in nodes:
        raise InputError("The DEPOT_SECTION must name exactly one of the nodes.")
    if assume is None:
        missing = "the periods, the stocks, the holding costs and the production"
        raise Unsaid(f"A routing instance says nothing of {missing}, so they have to be assumed.", "assume")
    order = sorted(nodes, key=lambda node: (node not in depots, node))
    places = [Place(f"Customer {i}" if i else "Supplier", nodes[node]) for i, node in enumerate(order)]
    if places[0].amounts.pop("demand"):
        notes.append("The depot's own demand was ignored.")
    if ignored := [key for key in stated if key not in _USED]:
        notes.append(f"Of the file, {some(ignored)} was ignored.")
    notes.append("The file's demand was taken as the demand of every period.")
    settings: dict[str, Any] = {"name": stated.get("NAME") or name, "description": stated.get("COMMENT", "")}
    settings |= {key.lower(): _read(stated[key], key) for key in ("CAPACITY", "VEHICLES") if key in stated}
    x, y = (np.array([place.amounts[axis] for place in places]) for axis in "xy")
    # CVRPLIB's published costs are for rounded distances, but not where the coordinates have decimals.
    settings["round_distances"] = weights == "EUC_2D" and not np.any(x % 1) and not np.any(y % 1)
    if rounded := _ROUNDINGS[weights]:
        settings["distance_matrix"] = rounded(euclidean(x, y))
    return build_instance(places[0], places[1:], settings | given, assume, notes)


def _read(text: str, what: str) -> float:
    return number(Numerals(".").read(text, label := f"The {what}"), label, what, -LARGEST_AMOUNT, LARGEST_AMOUNT)


def _parsed(text: str, notes: Notes) -> tuple[dict[str, str], dict[float, dict[str, float]], list[float]]:
    """Its settings and the titles of its sections, each node's amounts, and its depots."""
    stated, nodes, depots, section = dict[str, str](), dict[float, dict[str, float]](), list[float](), ""
    if top := _SOLOMON.match(text):
        stated = {"NAME": top[1].strip(), "VEHICLES": str(min(int(top[2][:9]), MAX_VEHICLES)), "CAPACITY": top[3]}
        stated["EDGE_WEIGHT_TYPE"], section, text = "EXACT_2D", "SOLOMON", "\n" * top[0].count("\n") + text[top.end() :]
        notes.append("The time windows of Solomon's format were ignored.")
    for line_number, raw in numbered_lines(text):
        if (line := raw.strip()).upper() == "EOF":
            break
        with at(f"Line {line_number}"):
            if title := re.match(r"(?i)(\w+)_SECTION\b", line):
                stated[section := title[1].upper()] = ""
            elif not line or line.startswith("#"):
                continue
            elif ":" in line:
                stated[line.partition(":")[0].strip().upper()] = line.partition(":")[2].strip('" \t')
            elif section == "DEPOT":
                depots += (node for word in line.split() if (node := _read(word, "depot")) != -1)
            elif keys := _FIELDS.get(section, "").split():
                if len(words := line.split()) != len(keys) + 1:
                    raise InputError(f"A line here must have {len(keys) + 1} numbers, not {len(words)}.")
                if keys[0] in (amounts := nodes.setdefault(_read(words[0], "node"), {})):
                    raise InputError(f"The node {words[0]} is listed twice.")
                amounts |= {key: _read(word, key) for key, word in zip(keys, words[1:], strict=True)}
                number(amounts.get("demand", 0), "The demand", "demand")
            elif not section:
                notes.append(f"Line {line_number} was ignored: {quoted(line)}.")
        if len(nodes) > MAX_CUSTOMERS + 1:
            raise InputError(TOO_MANY)
    return stated, nodes, depots
