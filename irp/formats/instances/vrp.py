"""CVRPLIB's .vrp files. They have places, a day's demand and a vehicle, and nothing about stock."""

import re
from typing import Any

import numpy as np
from vrplib.parse import parse_vrplib

from irp.formats.cells.text import numbered_lines
from irp.formats.instances.assumptions import Assumer
from irp.formats.instances.building import build_instance
from irp.formats.instances.places import Place
from irp.formats.messages import quoted
from irp.formats.notes import Notes, some
from irp.formats.tables.reading import Unsaid
from irp.model import InputError, Instance
from irp.model.distances import euclidean
from irp.model.errors import number, whole_number
from irp.model.instance import MAX_CUSTOMERS

_USED = {"name", "comment", "type", "dimension", "capacity", "vehicles", "edge_weight_type"}
_USED |= {"node_coord", "demand", "depot", "node_coord_type", "display_data_type", "edge_weight_format"}
_SECTION = re.compile(r"(\w+)_SECTION\b", re.IGNORECASE)


def is_vrp(text: str) -> bool:
    return re.search(r"^[ \t]*(?:NODE_COORD|DEMAND)_SECTION", text, re.IGNORECASE | re.MULTILINE) is not None


def parse_vrp(text: str, name: str, given: dict[str, Any], assume: Assumer | None, notes: Notes) -> Instance:
    data = _parsed(text, notes)
    weights = str(data.get("edge_weight_type", "EUC_2D")).upper()
    if "node_coord" not in data or "demand" not in data:
        absent = "NODE_COORD_SECTION" if "node_coord" not in data else "DEMAND_SECTION"
        raise InputError(f"The file has no {absent}, and a network needs both positions and demand.")
    if weights in ("EXPLICIT", "GEO") or not weights.endswith("_2D") or weights.startswith(("MAN", "MAX")):
        raise InputError(f"The distances are of the type {quoted(weights)}, and only straight lines can be read.")
    places = _places(data)
    depots = [depot + 1 for depot in data["depot"].tolist()] if "depot" in data else [next(iter(places))]
    if len(depots) != 1 or depots[0] not in places:
        raise InputError("The DEPOT_SECTION must name exactly one of the nodes.")
    supplier = places.pop(depots[0])
    if "depot" not in data:
        notes.append("The file has no DEPOT_SECTION, so its first node was taken as the supplier.")
    if ignored := [key.upper() for key in data if key not in _USED]:
        notes.append(f"Of the file, {some(ignored)} was ignored.")
    settings: dict[str, Any] = {"name": _text(data, "name") or name, "description": _text(data, "comment")}
    settings |= {key: data[key] for key in ("capacity", "vehicles") if key in data}
    x, y = (np.array([place.amounts[axis] for place in (supplier, *places.values())]) for axis in "xy")
    # The library's published costs are for rounded distances, but not where the coordinates have decimals.
    settings["round_distances"] = weights == "EUC_2D" and not np.any(x % 1) and not np.any(y % 1)
    if weights in ("CEIL_2D", "FLOOR_2D"):
        settings["distance_matrix"] = (np.ceil if weights == "CEIL_2D" else np.floor)(euclidean(x, y))
    return routing_instance(supplier, list(places.values()), settings | given, assume, notes)


def routing_instance(
    supplier: Place, customers: list[Place], settings: dict[str, Any], assume: Assumer | None, notes: Notes
) -> Instance:
    if assume is None:
        missing = "the periods, the stocks, the holding costs and the production"
        raise Unsaid(f"A routing instance says nothing of {missing}, so they have to be assumed.", "assume")
    if supplier.amounts.pop("demand"):
        notes.append("The depot's own demand was ignored.")
    notes.append("The file's demand was taken as the demand of every period.")
    for i, place in enumerate((supplier, *customers)):
        place.name = f"Customer {i}" if i else "Supplier"
    return build_instance(supplier, customers, settings, assume, notes)


def _parsed(text: str, notes: Notes) -> dict[str, Any]:
    """vrplib drops each line's first number, its node, so that gets another in front.

    It also stops at any line with "EOF" in it, so those letters are kept apart in a setting's value.
    """
    settings, sections, section = [], [], ""
    for line_number, raw in numbered_lines(text):
        line = raw.strip()
        if line.upper() == "EOF":
            break
        if start := _SECTION.match(line):
            section = start[1].upper()
            sections.append(f"{section}_SECTION" if section != "EDGE_WEIGHT" else "DISTANCES_SECTION")
        elif ":" in line:
            settings.append(line.replace("EOF", "E\0OF").replace("_SECTION", " SECTION"))
        elif section in ("NODE_COORD", "DEMAND", "DEPOT") and line and not line.startswith("#"):
            sections += line.split() if section == "DEPOT" else [f"0 {line}"]
        elif line and not section and not line.startswith("#"):
            notes.append(f"Line {line_number} was ignored: {quoted(line)}.")
        if len(settings) + len(sections) > 2 * MAX_CUSTOMERS + 100:
            raise InputError(f"The file has more than the limit of {MAX_CUSTOMERS} customers.")
    try:
        return dict(parse_vrplib("\n".join(settings + sections), compute_edge_weights=False))
    except (ValueError, TypeError, RuntimeError, IndexError, OverflowError):
        raise InputError("The file is not in the format of CVRPLIB: a section is repeated or damaged.") from None


def _text(data: dict[str, Any], key: str) -> str:
    return str(data.get(key, "")).replace("\0", "").strip('" ')


def _places(data: dict[str, Any]) -> dict[int, Place]:
    positions, demands = _rows(data, "node_coord", ("x", "y")), _rows(data, "demand", ("demand",))
    if lone := sorted(positions.keys() ^ demands.keys()):
        raise InputError(f"Node {lone[0]} must be in both the NODE_COORD_SECTION and the DEMAND_SECTION.")
    if len(positions) < 2 or data.get("dimension", len(positions)) != len(positions):
        promised = quoted(data.get("dimension", "at least 2"))
        raise InputError(f"The file must have {promised} nodes, the depot included, but it has {len(positions)}.")
    return {node: Place(f"Node {node}", positions[node] | demands[node]) for node in sorted(positions)}


def _rows(data: dict[str, Any], section: str, keys: tuple[str, ...]) -> dict[int, dict[str, float]]:
    rows, title, low = {}, f"{section.upper()}_SECTION", 0 if section == "demand" else -1e12
    for row in data[section].tolist() if hasattr(data[section], "tolist") else data[section]:
        try:
            node, *values = map(float, row)
            amounts = dict(zip(keys, values, strict=True))
        except (ValueError, TypeError):
            raise InputError(
                f"Each line of the {title} must have {len(keys) + 1} numbers, not {quoted(row)}."
            ) from None
        if (node := whole_number(node, f"A node of the {title}", "id")) in rows:
            raise InputError(f"Node {node} is in the {title} twice.")
        rows[node] = {key: number(v, f"The {key} of node {node}", key, low, 1e12) for key, v in amounts.items()}
    return rows
