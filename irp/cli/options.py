"""The options that several commands share.

@with_option_groups
def command(file: InstanceFile, reading: InstanceOptions, search: SearchOptions) -> None:
    solve(reading.load(file), search.parameters())
"""

import sys
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, make_dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from irp.algorithms.labels import effort_as_time
from irp.catalogue import SAMPLE_FOLDER, samples
from irp.cli.describe import print_notes
from irp.cli.groups import with_option_groups
from irp.cli.layouts import Columns, Encoding, HeaderRow, Sheets, advised, answers, layout_of, pairs, reading_option
from irp.cli.setting_options import given, setting_options
from irp.experiments.running.folders import find_instances
from irp.experiments.sweeps.named import PRESET_NAMES
from irp.formats.cells.numerals import Numerals
from irp.formats.files import read_file
from irp.formats.instances.assumptions import ASSUMPTIONS
from irp.formats.instances.headings import PLACES
from irp.formats.instances.loading import OVERRIDES, read_instance
from irp.formats.messages import Notes, placed, some
from irp.formats.tables.reading import FURTHER_FILES, Reading, Unsaid
from irp.model import ClosingStock, InputError, Instance, Parameters
from irp.model.facts import Dimension, Fact
from irp.model.wording import listed

__all__ = ["InstanceFile", "InstanceOptions", "SearchOptions", "with_option_groups"]

InstanceFile = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help="An instance (.csv, .xlsx, .json, .dat, .vrp), or a sample such as market-towns."
    ),
]

_KEYS = ", ".join(PLACES.fields)
_instance = partial(typer.Option, rich_help_panel="Instance (the default is what the file says)")
_search = partial(typer.Option, rich_help_panel="Search")


def _flag(name: str, fact: Fact) -> Any:
    """One with a parser of its own arrives as text."""
    is_time = fact.dimension is Dimension.MINUTES
    kind, word = str if fact.parse or is_time else fact.kind, name.replace("_", "-")
    option = _instance(
        *([f"--{word}/--no-{word}"] if kind is bool else []),
        help=fact.about + " A table needs it." * fact.required + " Hours work too, as in 1:30 or 1.5h." * is_time,
        metavar="MINUTES" if is_time else {int: "N", float: "NUMBER", str: "TEXT"}.get(kind),
        case_sensitive=False,
    )
    return Annotated[kind | None, option]


_Overrides: Any = make_dataclass(
    "Overrides", [(name, _flag(name, fact), None) for name, fact in OVERRIDES.items()], frozen=True, kw_only=True
)


@dataclass(frozen=True, kw_only=True)
class InstanceOptions(_Overrides):
    distances: Annotated[
        Path | None, _instance(metavar="FILE", help="A matrix (.csv, .xlsx) from each row's place to each column's.")
    ] = None
    durations: Annotated[
        Path | None, _instance(metavar="FILE", help="The minutes of driving, in a matrix like that of --distances.")
    ] = None
    fleet: Annotated[
        Path | None, _instance(metavar="FILE", help="A table (.csv, .xlsx) with a row for each kind of vehicle.")
    ] = None
    closing_stock: Annotated[
        ClosingStock | None,
        _instance(case_sensitive=False, help="What customers must end with: start is what they began with."),
    ] = None
    sheet: Annotated[
        list[str] | None, reading_option(metavar="TITLE", help="The sheet with the places; repeat it for several.")
    ] = None
    header_row: HeaderRow = None
    column: Annotated[
        list[str] | None,
        reading_option(
            metavar="KEY=HEADING", help=f"Which column is what, such as min=Reserve. KEY is one of {_KEYS}."
        ),
    ] = None
    supplier: Annotated[
        str | None, reading_option(metavar="NAME", help="Which place is the supplier; '' if it has no row.")
    ] = None
    encoding: Encoding = None
    distances_sheet: Sheets = None
    distances_header_row: HeaderRow = None
    distances_column: Columns = None
    distances_encoding: Encoding = None
    durations_sheet: Sheets = None
    durations_header_row: HeaderRow = None
    durations_column: Columns = None
    durations_encoding: Encoding = None
    fleet_sheet: Sheets = None
    fleet_header_row: HeaderRow = None
    fleet_column: Columns = None
    fleet_encoding: Encoding = None
    assume: Annotated[bool, _instance("--assume", help="Fill in what the file lacks, and list what was assumed.")] = (
        False
    )
    assumption: Annotated[
        list[str] | None,
        _instance(
            metavar="NAME=VALUE", help=f"Like --assume, with your own value for one of {', '.join(ASSUMPTIONS)}."
        ),
    ] = None

    def for_reader(self) -> dict[str, Any]:
        """As the options of `load_instance`."""
        options = asdict(self)
        layout, *further = (
            vars(layout_of(*(options.pop(prefix + name) for name in ("sheet", "header_row", "column", "encoding"))))
            for prefix in ("", *(f"{name}_" for name in FURTHER_FILES))
        )
        values = pairs(options.pop("assumption"), "--assumption", "holding=0.05")
        assumed = {name: Numerals(".").read(value, f"The assumption {name}") for name, value in values}
        layouts = {f"{name}_layout": each for name, each in zip(FURTHER_FILES, further, strict=True)}
        return layout | options | layouts | {"assume": assumed or self.assume}

    @property
    def further_files(self) -> list[Path]:
        return [path for name in FURTHER_FILES if (path := getattr(self, name))]

    def read(self, file: str | Path) -> tuple[Instance, Notes]:
        """From a path or, where there is no such file, from the sample with that key. Prints the notes."""
        path, options, reading = _path_of(str(file)), self.for_reader(), Reading()
        data = read_file(path)
        try:
            instance = read_instance(data, path.name, reading, **options)
        except InputError as error:
            further = error.field if error.field in FURTHER_FILES else ""
            fault = advised(error, answers(error, f"{further}-") if further else _remedies(error, reading))
            raise (
                fault if further and getattr(self, further) else placed(fault, str(file))
            ) from None  # it names its file
        print_notes(reading.notes, str(file))
        return instance, reading.notes

    def find(self, folder: Path, patterns: Sequence[str] = (), ignored: Collection[Path] = ()) -> dict[str, Instance]:
        """Those in a folder or a zip, by their paths. Prints the notes, and what could not be read."""
        found = find_instances(folder, patterns, ignored, **self.for_reader())
        for name, notes in found.notes.items():
            print_notes(notes, name)
        for name, fault in found.skipped.items():
            print(f"Skipped {name}: {fault}", file=sys.stderr)
        return found.instances


def _remedies(error: InputError, reading: Reading) -> list[str]:
    """The options that supply what the file does not say."""
    if "no weekday is known" in str(error):
        return ["--period-names Mon"]
    if not isinstance(error, Unsaid):
        return answers(error)
    flags = " and ".join(f"--{need}" for need in error.needs if need not in PLACES.fields)
    remedies = [flags] if flags else []
    if reading.unused and (
        absent := [need for need in error.needs if need in PLACES.fields.keys() - reading.taken.keys()]
    ):
        remedies.append(f"--column {absent[0]}=HEADING to take one of {some(reading.unused)}")
    return remedies + ["--assume to fill it in"] * (error.assumable and "assume" not in error.needs)


def _path_of(file: str) -> Path:
    # A key is a single word, and nothing else is looked up among the samples.
    if not file.replace("-", "").isalnum() or len(file) > 100 or Path(file).is_file():
        return Path(file)
    if (packaged := SAMPLE_FOLDER / f"{file}.json").is_file():
        return packaged
    if Path(file).exists():
        return Path(file)
    raise InputError(
        f"There is no file or sample called {file}: the samples are {', '.join(s.key for s in samples())}."
    )


@dataclass(frozen=True, kw_only=True)
class SearchOptions(setting_options(Parameters, "Search")):  # type: ignore[misc]
    preset: Annotated[
        str | None, _search(metavar="NAME", help=f"One of {', '.join(PRESET_NAMES)}. The other options override it.")
    ] = None

    def parameters(self) -> Parameters:
        chosen = {name: value for name, value in given(self).items() if name != "preset"}
        parameters = self._base().replace(**chosen)
        if unread := [f"--{name.replace('_', '-')}" for name in chosen if name not in parameters.in_use]:
            print(f"Note: --algorithm {parameters.algorithm} does not read {listed(unread)}.", file=sys.stderr)
        if words := effort_as_time([parameters]):
            print(f"Note: {words}", file=sys.stderr)
        return parameters

    def _base(self) -> Parameters:
        if self.preset is None:
            return Parameters()
        if preset := PRESET_NAMES.get(self.preset.strip().lower()):
            return preset
        raise InputError(f"The preset must be one of {', '.join(PRESET_NAMES)}, not {self.preset!r}.", "preset")
