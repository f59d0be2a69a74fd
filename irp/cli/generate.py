"""`irp generate`"""

from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from irp.cli.describe import instance_line
from irp.cli.groups import with_option_groups
from irp.cli.writing import preparing
from irp.formats import save_instance
from irp.formats.files import check_writable
from irp.model import Policy, generator
from irp.model.generator import Demand, Layout, Recipe

_option = partial(typer.Option, rich_help_panel="Recipe (the defaults are the paper's)")
_choice = partial(_option, case_sensitive=False)


@dataclass(frozen=True, kw_only=True)
class RecipeOptions:
    customers: Annotated[int, _option(metavar="N", help="The number of customers.")]
    periods: Annotated[int, _option(metavar="T", help="The number of periods.")]
    seed: Annotated[int, _option(metavar="N", help="The same seed gives the same instance.")] = Recipe.seed
    layout: Annotated[Layout, _choice(help="Where the customers lie.")] = Recipe.layout
    demand: Annotated[Demand, _choice(help="How demand changes over the periods.")] = Recipe.demand
    variation: Annotated[
        float, _option(metavar="SHARE", help="How far seasonal or noisy demand strays, from 0 to 1.")
    ] = Recipe.variation
    holding_low: Annotated[float, _option(metavar="COST", help="The customers' lowest holding cost.")] = (
        Recipe.holding_low
    )
    holding_high: Annotated[float, _option(metavar="COST", help="Their highest.")] = Recipe.holding_high
    supplier_holding: Annotated[float, _option(metavar="COST", help="The supplier's.")] = Recipe.supplier_holding
    minimum_level: Annotated[
        float, _option(metavar="PERIODS", help="Each customer's minimum stock, in periods of its demand.")
    ] = Recipe.minimum_level
    capacity_factor: Annotated[
        float, _option(metavar="PERIODS", help="What the whole fleet carries, in periods of everyone's demand.")
    ] = Recipe.capacity_factor
    vehicles: Annotated[int, _option(metavar="K", help="The size of the fleet.")] = Recipe.vehicles
    policy: Annotated[Policy, _choice(help="Order-up-to or maximum-level.")] = Recipe.policy


@with_option_groups
def generate(
    recipe: RecipeOptions,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="Its name ends in .json, .csv, .xlsx or .dat.")
    ],
    initial_holding: Annotated[
        bool, typer.Option(help="Charge holding cost on the starting stock. A DIMACS .dat file does not.")
    ] = True,
) -> None:
    """Write a random instance that is sure to have a plan."""
    check_writable(output)
    instance = generator.generate(**asdict(recipe)).replace(initial_holding=initial_holding)
    with preparing(output):
        save_instance(instance, output)
    print(f"{instance_line(instance)}\nWrote {output}")
