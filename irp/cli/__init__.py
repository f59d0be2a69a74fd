"""The `irp` command: one module for each subcommand, and here the one place where errors become messages."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from irp.cli import app, bench, check, data, generate, simulate, solve, sweep
from irp.cli.describe import one_line
from irp.cli.exit_status import BAD_INPUT
from irp.model import InputError
from irp.version import VERSION

cli = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})
cli.command(context_settings={"ignore_unknown_options": True})(app.app)
cli.command()(solve.solve)
cli.command()(generate.generate)
cli.command()(check.check)
cli.command()(bench.bench)
cli.command()(sweep.sweep)
cli.command()(simulate.simulate)
cli.command()(data.data)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"IRP Lab {VERSION}")
        raise typer.Exit


@cli.callback()
def _irp(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """IRP Lab: solve, check and explore the Inventory Routing Problem."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name need not fit the terminal's encoding
    words = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    try:
        return typer.main.get_command(cli).main(words, prog_name="irp", standalone_mode=False) or 0
    except InputError as error:
        message = str(error)
    except typer.TyperException as error:
        message = error.format_message()
    print(f"Error: {one_line(' '.join(message.split()))}", file=sys.stderr)
    return BAD_INPUT
