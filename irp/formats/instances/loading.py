"""Load an instance, in whichever format."""

import os
from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import Any

from irp.formats.cells.durations import minutes_of
from irp.formats.cells.rows import Sheet
from irp.formats.content import Content, content_of, is_json, sheets_of
from irp.formats.documents import parse_json
from irp.formats.files import AnyPath, read_file
from irp.formats.instances.assumptions import Assumer
from irp.formats.instances.building import with_cost_per_km, with_settings
from irp.formats.instances.checks import odd_times
from irp.formats.instances.dat import is_dat, parse_dat
from irp.formats.instances.fleet_source import FleetSource
from irp.formats.instances.headings import PLACES
from irp.formats.instances.instance_json import instance_from
from irp.formats.instances.matrix import DISTANCES, DURATIONS
from irp.formats.instances.road_sheets import MatrixFile, MatrixSource, Roads
from irp.formats.instances.settings import SETTINGS
from irp.formats.instances.table_reader import instance_from_sheets
from irp.formats.instances.vrp import is_vrp, parse_vrp
from irp.formats.messages import warn
from irp.formats.runs import run_json
from irp.formats.tables.finding import find_header, known_to
from irp.formats.tables.reading import FURTHER_FILES, Layout, Reading, answered_in_python
from irp.model import InputError, Instance, VehicleKind
from irp.model.facts import Dimension
from irp.model.instance import ENDINGS
from irp.model.wording import listed

INSTANCE_SUFFIXES = (".json", ".csv", ".xlsx", ".dat", ".vrp")
OVERRIDES = {field: fact for field, fact in SETTINGS.items() if field not in ("name", "description", "holding_assumed")}
_OPTIONS = (*OVERRIDES, "closing_stock", *vars(Layout()))


def load_instance(path: AnyPath, **options: Any) -> Instance:
    """Read a .dat, .json, .csv, .xlsx or .vrp file: `load_instance("shops.csv", periods=6, capacity=400)`.

    Each setting of the instance (docs/fields.md) is an option, as is `closing_stock`. It overrides the file unless it
    is None. `sheet`, `header_row`, `columns={"min": "Reserve"}`, `encoding` and `supplier` say how to read a table.
    `distances`, `durations` and `fleet` are the paths of further tables, and `distances_layout` and so on are dicts of
    the first four for those. The fleet may also be a list of kinds of vehicle.
    `assume=True`, or a dict of values, fills in what is missing. Each note on the file is a warning.
    """
    return parse_instance(read_file(path), os.fspath(path), **options)


def parse_instance(data: bytes, filename: str, **options: Any) -> Instance:
    """Like `load_instance`, for a file's content. An instance without a title takes the file's name."""
    reading = Reading()
    with answered_in_python():
        instance = read_instance(data, filename, reading, **options)
    warn(reading.notes, PurePath(filename).name)
    return instance


def read_instance(
    data: bytes,
    filename: str,
    reading: Reading,
    *,
    assume: bool | Mapping[str, float] | None = False,
    distances: MatrixFile | AnyPath | None = None,
    distances_layout: Mapping[str, Any] | None = None,
    durations: MatrixFile | AnyPath | None = None,
    durations_layout: Mapping[str, Any] | None = None,
    fleet: MatrixFile | AnyPath | Sequence[VehicleKind] | None = None,
    fleet_layout: Mapping[str, Any] | None = None,
    **options: Any,
) -> Instance:
    """Like `parse_instance`, but the notes go into `reading`."""
    if unknown := options.keys() - set(_OPTIONS):
        known = listed([*_OPTIONS, *FURTHER_FILES, *(f"{name}_layout" for name in FURTHER_FILES), "assume"])
        raise TypeError(f"There is no option {min(unknown)!r}: the options are {known}.")
    given = _given(options)
    layout = Layout(**{key: given.pop(key) for key in vars(Layout()) if key in given})
    path = PurePath(filename.encode(errors="replace").decode())
    name, suffix, notes = path.stem or "Unnamed", path.suffix.lower(), reading.notes
    values = assume if isinstance(assume, Mapping) else {} if assume else None
    assumer = None if values is None else Assumer(values, reading)

    content = content_of(data, notes, layout.encoding)
    roads = Roads(
        reading,
        MatrixSource(DISTANCES, Layout(**distances_layout or {}), _further_file(distances)),
        MatrixSource(DURATIONS, Layout(**durations_layout or {}), _further_file(durations)),
    )
    kinds = _further_file(fleet) if isinstance(fleet, str | os.PathLike) else fleet
    vehicles = FleetSource(Layout(**fleet_layout or {}), kinds, notes)
    if (sheets := _as_table(content, suffix, layout)) is not None:
        instance = instance_from_sheets(sheets, name, given, layout, assumer, roads, vehicles)
    else:
        instance = _from_text(str(content), name, suffix, given, assumer, vehicles)
        instance = with_cost_per_km(roads.add_to(instance), given.get("cost_per_km"), notes)
        if layout != Layout(encoding=layout.encoding):
            notes.append("The file is not a table, so what was said about reading one was not used.")
    if "speed" in given and durations is None and instance.duration_matrix is not None:
        instance = instance.replace(duration_matrix=None)
        notes.append("Its own durations were replaced by the speed that you gave.")
    if assumer:
        assumer.note_unneeded()
    notes += odd_times(instance) if sheets or given or fleet else ()
    return instance


def _further_file(file: MatrixFile | AnyPath | None) -> MatrixFile | None:
    return file if isinstance(file, MatrixFile | None) else MatrixFile(PurePath(file).name, read_file(file))


def _given(options: Mapping[str, Any]) -> dict[str, Any]:
    """A length of time may be a text such as "8:30"."""
    given = {key: value for key, value in options.items() if value is not None}
    for name, fact in OVERRIDES.items():
        if fact.dimension is Dimension.MINUTES and isinstance(given.get(name), str):
            given[name] = minutes_of(given[name], f"The {fact.title}")
    if given.keys() >= ENDINGS:
        raise InputError("A cover sets the closing stock, so give only one of the two.", "cover")
    return given


def _as_table(content: Content, suffix: str, layout: Layout) -> list[Sheet] | None:
    """A .dat file may list the columns too, but it has its line of three or four numbers."""
    if not isinstance(content, str):
        return content or [Sheet([])]
    if is_json(content) or is_vrp(content) or suffix in (".json", ".vrp"):
        return None
    if suffix in (".csv", ".tsv", ".xlsx") or layout.header_row:
        return sheets_of(content)
    if is_dat(content[:100_000]):
        return None
    header = find_header((sheets := sheets_of(content))[0], known_to(PLACES, layout))
    return sheets if header and ("name" in header.keys or suffix != ".dat") and len(header.row.filled) > 2 else None


def _from_text(
    text: str, name: str, suffix: str, given: dict[str, Any], assume: Assumer | None, fleet: FleetSource
) -> Instance:
    def settings(cost_per_km: float | None = None) -> dict[str, Any]:
        """The cost per km has to wait for the distances."""
        stated = {} if cost_per_km is None else {"cost_per_km": cost_per_km}
        return {key: value for key, value in fleet.settings(stated, given, None).items() if key != "cost_per_km"}

    if is_json(text) or suffix == ".json":
        document = parse_json(text)
        is_run = document.get("format") == run_json.FORMAT
        instance = run_json.instance_of_run(document) if is_run else instance_from(document, name)
        return with_settings(instance, settings(instance.cost_per_km))
    if is_vrp(text) or suffix == ".vrp":
        return parse_vrp(text, name, settings(), assume, fleet.notes)
    if suffix != ".dat" and not is_dat(text[:100_000]):
        raise InputError("The file is no table of places, and none of the other formats of an instance.")
    return with_settings(parse_dat(text, name, fleet.notes), settings())
