"""Where an instance's fleet comes from, and what becomes of the settings that say otherwise."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from irp.formats.cells.numerals import Numerals
from irp.formats.cells.rows import Sheet
from irp.formats.content import content_of, sheets_of
from irp.formats.instances.fleet import VEHICLES, is_ours, kinds_in, settle_fleet
from irp.formats.instances.fleet_finding import take_fleet
from irp.formats.instances.road_sheets import MatrixFile
from irp.formats.messages import Notes, placed, quoted
from irp.formats.tables.finding import check_cells, only_table
from irp.formats.tables.reading import Layout, Question, Reading
from irp.formats.tables.table import Table
from irp.model import InputError, VehicleKind
from irp.model.errors import show
from irp.model.fleet import checked_fleet
from irp.model.shorthands import OF_VEHICLES
from irp.model.wording import counted, listed

_SIZE = ("capacity", "vehicles")


@dataclass
class FleetSource:
    layout: Layout
    given: MatrixFile | Sequence[VehicleKind] | None  # in place of any table in the instance's file
    notes: Notes
    table: Table | None = None

    def take_from(self, sheets: list[Sheet]) -> list[Sheet]:
        """Returns the sheets without their table of vehicles."""
        self.table, others = take_fleet(sheets, Layout() if self.given else self.layout)
        return others

    @property
    def has_own_rates(self) -> bool:
        return bool(self.table and "cost_per_km" in self.table.single)

    def settings(
        self, stated: Mapping[str, Any], given: Mapping[str, Any], numerals: Numerals | None
    ) -> dict[str, Any]:
        """Those that the file has `stated`, with the fleet, and then what the user has `given`."""
        if self.given and self.table:
            self.notes.append("Its own table of vehicles was replaced by the fleet that you gave.")
            self.table = None
        if self.table and given.keys() >= set(_SIZE):
            self.notes.append("The table of vehicles was not used, since you gave their number and their capacity.")
            self.table = None
        if not (self.given or self.table):
            return {**stated, **given}
        kinds, shared = self._kinds({**stated, **given}, stated, numerals)
        if "capacity" in given and len({kind.capacity for kind in kinds}) > 1:
            self.notes.append("Every kind of vehicle got the capacity that you gave, in place of its own.")
        kinds = tuple(replace(kind, capacity=given.get("capacity", kind.capacity)) for kind in kinds)
        fleet = self._sized(kinds, given.get("vehicles"))
        others = {name: value for name, value in stated.items() if name not in OF_VEHICLES}
        differing = (name for name in _SIZE if name not in given and stated.get(name, fleet[name]) != fleet[name])
        unlike = [f"{name} {show(stated[name])}" for name in differing]
        yields = not (self.given or fleet["fleet"])  # a plain list of like vehicles does, to the file's settings
        if unlike:
            verb = "gives way to" if yields else "takes the place of"
            self.notes.append(f"The table of vehicles {verb} the file's {listed(unlike)}.")
        return shared | (fleet | others if yields else others | fleet) | dict(given)

    def _kinds(
        self, settings: Mapping[str, Any], stated: Mapping[str, Any], numerals: Numerals | None
    ) -> tuple[tuple[VehicleKind, ...], dict[str, Any]]:
        """With the settings that the table gives."""
        if self.given and not isinstance(self.given, MatrixFile):
            return checked_fleet(self.given), {}
        own, file = Reading(), self.given if isinstance(self.given, MatrixFile) else None
        usual = {name: stated[name] for name in OF_VEHICLES if name in stated}
        try:
            self.table = table = self.table or self._table_of(file, own)
            check_cells(table)
            shared = settle_fleet(table, self.layout, own, None if file else numerals)
            kinds = kinds_in(table, usual, settings.get("cost_per_km", 1.0), own.notes)
        except InputError as error:
            if isinstance(error, Question) and not file:  # the options that would answer it are about the places
                raise InputError(f"The table of vehicles is unclear, so rename a column. {error}", "fleet") from None
            error.field = "fleet"
            raise placed(error, file.name) if file else error from None
        self.notes += (f"{file.name}: {note}" if file else note for note in own.notes)
        return kinds, shared

    def _table_of(self, file: Any, own: Reading) -> Table:
        """The file may be another instance's, with its places."""
        sheets = sheets_of(content_of(file.data, own.notes, self.layout.encoding))
        is_chosen = self.layout.sheet or self.layout.header_row
        found, others = (None, sheets) if is_chosen else take_fleet(sheets, self.layout)
        if found is None:
            return only_table(sheets, VEHICLES, self.layout, own)
        if rest := [row for sheet in others for row in sheet.rows]:
            own.notes.append(f"Only its table of vehicles was read, and not {quoted(rest[0].words)} or what follows.")
        return found

    def _sized(self, kinds: tuple[VehicleKind, ...], number: int | None) -> dict[str, Any]:
        """Like vehicles with nothing but a capacity need no fleet."""
        count, largest = sum(kind.count for kind in kinds), max(kind.capacity for kind in kinds)
        unnamed = {replace(kind, name="Vehicle", count=1) for kind in kinds}
        if self.table and not is_ours(self.table) and unnamed == {VehicleKind(name="Vehicle", capacity=largest)}:
            self.notes.append(f"The table of vehicles gives {counted(count, 'vehicle')} of {show(largest)}.")
            return {"fleet": (), "capacity": largest, "vehicles": count}
        if number not in (None, count):
            if len(unnamed) > 1:
                names = listed(kind.name for kind in kinds)
                raise InputError(
                    f"The fleet has several kinds, {names}: change their numbers in its table.", "vehicles"
                )
            kinds = (replace(kinds[0] if len(kinds) == 1 else unnamed.pop(), count=number or 0),)
        return {"fleet": kinds, "capacity": largest, "vehicles": number or count}
