"""`irp generate`"""

from pathlib import Path
from typing import Annotated

import typer

from irp.cli.describe import instance_line
from irp.cli.groups import with_option_groups
from irp.cli.setting_options import given, setting_options
from irp.cli.writing import preparing
from irp.formats import INSTANCE_SUFFIXES, instance_bytes
from irp.formats.files import check_writable, explained, write_file
from irp.model import generator
from irp.model.generator import Recipe

RecipeOptions = setting_options(Recipe, "Recipe (the defaults are the paper's)", required=("customers", "periods"))

_COUNT = (
    "Write a family of so many, with seeds from --seed. --output is then a folder, or a name such as "
    "family/town.csv, which gets each seed added."
)


@with_option_groups
def generate(
    recipe: RecipeOptions,  # type: ignore[valid-type]
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="Its name ends in .json, .csv, .xlsx or .dat.")
    ],
    count: Annotated[int | None, typer.Option(metavar="N", help=_COUNT)] = None,
    initial_holding: Annotated[
        bool, typer.Option(help="Charge holding cost on the starting stock. A DIMACS .dat file does not.")
    ] = True,
) -> None:
    """Write a random instance that is sure to have a plan."""
    if count is None:
        check_writable(output)
    with preparing(output):
        family = generator.generate_family(Recipe(**given(recipe)), 1 if count is None else count)
        instances = [instance.replace(initial_holding=initial_holding) for instance in family]
        paths = [output] if count is None else _numbered(output, Recipe(**given(recipe)).seed, count)
        contents = [instance_bytes(instance, path.suffix) for instance, path in zip(instances, paths, strict=True)]
        with explained("write", output):
            paths[0].parent.mkdir(parents=True, exist_ok=True)
        for path, content in zip(paths, contents, strict=True):
            write_file(path, content)
    for instance, path in zip(instances, paths, strict=True):
        print(f"{instance_line(instance)}\nWrote {path}")


def _numbered(output: Path, first: int, count: int) -> list[Path]:
    """By their seeds, so that a family can be added to."""
    is_file = output.suffix.lower() in INSTANCE_SUFFIXES and not output.is_dir()
    model = output if is_file else output / "instance.json"
    return [model.with_stem(f"{model.stem}-{seed}") for seed in range(first, first + count)]
