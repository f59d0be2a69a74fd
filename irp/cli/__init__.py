"""The `irp` command: one module for each subcommand, and here the one place where errors become messages."""

import errno
import io
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from typing import Annotated

import typer

from irp.cli import app, bench, check, data, generate, next_week, simulate, solve, sweep, tune, variants
from irp.cli.exit_status import BAD_INPUT
from irp.cli.writing import Copy, Stream, complain, rescue
from irp.formats.files import cause_of
from irp.model import InputError
from irp.version import VERSION

cli = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})
cli.command(context_settings={"ignore_unknown_options": True})(app.app)
cli.command()(solve.solve)
cli.command()(generate.generate)
cli.command()(check.check)
cli.command("next")(next_week.next_week)
cli.command()(variants.variants)
cli.command()(bench.bench)
cli.command()(sweep.sweep)
cli.command(cls=tune.TuneCommand)(tune.tune)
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
    if words[0] == "app":  # a server's log has no end, and is no result to rescue
        return _run(words)
    with redirect_stdout(Stream(sys.stdout)) as output, redirect_stderr(Stream(sys.stderr)):
        status = _run(words)
        if output.error is None or isinstance(output.error, BrokenPipeError):  # as when `head` has seen enough
            return status
        complain(f"Cannot write to standard output: {cause_of(output.error)}.")
        text = output.text.getvalue()
        if not rescue([Copy("The output", "irp-output-*.txt", lambda: text.encode(errors="backslashreplace"))]):
            print(text, end="", file=sys.stderr)
        return BAD_INPUT


def _run(words: list[str]) -> int:
    try:
        return typer.main.get_command(cli).main(words, prog_name="irp", standalone_mode=False) or 0
    except InputError as error:
        complain(error)
    except typer.TyperException as error:
        complain(error.format_message())
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        complain(f"Cannot write a working file, such as the compiled search: {cause_of(error)}.")
    return BAD_INPUT
