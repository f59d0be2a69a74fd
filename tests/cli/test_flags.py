"""The flags that a release has had are a promise. A new one needs no line here until it is released."""

import subprocess
import sys
from dataclasses import fields

import pytest
import typer

from irp.cli import cli
from irp.cli.generate import RecipeOptions
from irp.cli.options import SearchOptions
from irp.cli.setting_options import given
from irp.model import PRESETS, Parameters
from irp.model.generator import Recipe
from tests.cli.support import error_of, irp

INSTANCE = """--policy --vehicles --periods --capacity --initial-holding --no-initial-holding --round-distances
    --no-round-distances --cost-per-km --encoding --column --assume --assumption --distances --closing-stock
    --period-names --cost-unit --quantity-unit --distance-unit --sheet --header-row --supplier --distances-sheet
    --distances-header-row --distances-column --distances-encoding --cover --speed --detour --shift --trips
    --fixed-cost --unloading --loading --closed --open-on --fleet --fleet-column --durations --durations-column"""
SEARCH = """--algorithm --scope --pc --pm --pvns --population --generations --time-limit --seed --neighbourhoods
    --restart-after --preset --vns-depth --crossover --mutation --selection --replacement --threads
    --tabu-tenure --penalty-after --jump-after --mip-nodes"""
BATCH = "--runs --csv --workers --scheduler"
FLAGS = {
    "app": "options --scheduler --osrm",
    "data": "--forget-after --yes",
    "solve": f"file {INSTANCE} {SEARCH} --output -o --json --osrm --driver-sheets --save-instance",
    "generate": """--customers --periods --seed --layout --demand --variation --holding-low --holding-high
        --supplier-holding --minimum-level --capacity-factor --vehicles --policy --initial-holding
        --no-initial-holding --output -o --count""",
    "next": f"file plan {INSTANCE} --output -o --plan-sheet --plan-header-row --plan-column --plan-encoding",
    "check": f"file plans {INSTANCE} --json --csv --plan-sheet --plan-header-row --plan-column --plan-encoding",
    "variants": f"file {INSTANCE} --students --count --seed --output -o",
    "bench": f"folder {INSTANCE} {SEARCH} {BATCH} --reference --match --with-ga --plans",
    "sweep": f"files {INSTANCE} {SEARCH} {BATCH} --vary --target --dry-run --report",
    "tune": f"files {INSTANCE} {SEARCH} --test --recipe --count --tune --trials --study --json --workers --scheduler",
    "simulate": f"""file {INSTANCE} --strategy --days --variation --seed --demand --shortage-cost --safety-stock
        --look-ahead --transshipment --transfer-rate --runs --workers --scheduler --output -o --json
        --demand-sheet --demand-header-row --demand-column --demand-encoding""",
}


def test_each_command_has_its_flags():
    commands = typer.main.get_command(cli).commands
    found = {
        name: {flag for parameter in command.params for flag in (*parameter.opts, *parameter.secondary_opts)}
        for name, command in commands.items()
    }
    assert {name: set(flags.split()) - found[name] for name, flags in FLAGS.items()} == {name: set() for name in found}


@pytest.mark.parametrize(("options", "record"), [(SearchOptions, Parameters), (RecipeOptions, Recipe)])
def test_every_setting_has_a_flag(options, record):
    assert {field.name for field in fields(options)} - {"preset"} == {field.name for field in fields(record)}


def test_the_defaults_are_the_papers():
    assert SearchOptions().parameters() == Parameters()
    assert Recipe(**given(RecipeOptions(customers=20, periods=3))) == Recipe()


def test_an_option_overrides_the_preset_even_with_its_usual_value():
    assert SearchOptions(preset="paper").parameters() == PRESETS["Paper's settings"]
    chosen = SearchOptions(preset="As-Printed", neighbourhoods="all", restart_after=60, vns_depth=0).parameters()
    assert chosen == Parameters(scope="routes", restart_after=60, vns_depth=0)


@pytest.mark.parametrize("command", FLAGS)
def test_each_command_has_help(command, capsys):
    status, out, _ = irp(capsys, command, "--help")
    assert status == 0
    assert f"irp {command}" in out


def test_no_arguments_list_the_commands_and_there_is_a_version(capsys):
    out = irp(capsys).out
    assert all(command in out for command in FLAGS)
    assert irp(capsys, "--version").out.startswith("IRP Lab ")


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("slove", "solve"),
        ("solve", "FILE"),
        ("solve village-bakery --colour red", "--colour"),
        ("solve village-bakery --pc", "--pc"),
        ("solve village-bakery --pc often", "--pc"),
        ("solve village-bakery --algorithm magic", "--algorithm"),
        ("solve village-bakery --crossover pmx", "crossover must be one of ox, region"),
        ("solve village-bakery --preset best", "preset must be one of shallow, deep, paper, as-printed"),
        ("solve village-bakery --threads 0", "Threads must"),
        ("solve village-bakery --vns-depth -1", "VNS depth"),
        ("solve village-bakery extra", "extra"),
        ("generate --periods 3 -o x.json", "--customers"),
        ("app --server.colour red", "--server.colour"),
    ],
)
def test_a_usage_error_is_one_line_that_names_the_word(arguments, named, capsys):
    assert named in error_of(capsys, *arguments.split())


def test_the_command_line_starts_without_the_heavy_libraries():
    heavy = {"numba", "openpyxl", "pandas", "plotly", "pyscipopt", "scipy", "streamlit"}
    code = "import sys, irp.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "irp.cli.solve" in loaded
    assert not heavy.intersection(loaded)
