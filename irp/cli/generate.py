"""`irp generate`"""

from pathlib import Path
from typing import Annotated

import typer

from irp.cli.describe import instance_line
from irp.cli.groups import with_option_groups
from irp.cli.setting_options import given, setting_options
from irp.cli.writing import preparing
from irp.formats import save_instance
from irp.formats.files import check_writable
from irp.model import generator
from irp.model.generator import Recipe

RecipeOptions = setting_options(Recipe, "Recipe (the defaults are the paper's)", required=("customers", "periods"))


@with_option_groups
def generate(
    recipe: RecipeOptions,  # type: ignore[valid-type]
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="Its name ends in .json, .csv, .xlsx or .dat.")
    ],
    initial_holding: Annotated[
        bool, typer.Option(help="Charge holding cost on the starting stock. A DIMACS .dat file does not.")
    ] = True,
) -> None:
    """Write a random instance that is sure to have a plan."""
    check_writable(output)
    instance = generator.generate(**given(recipe)).replace(initial_holding=initial_holding)
    with preparing(output):
        save_instance(instance, output)
    print(f"{instance_line(instance)}\nWrote {output}")
