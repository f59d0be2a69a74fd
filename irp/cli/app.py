"""`irp app`"""

import os
from pathlib import Path
from typing import Annotated

import typer

from irp.model import InputError

# A wheel carries the dashboard inside the package; a checkout has it beside the package.
_PACKAGED = Path(__file__).parents[1] / "dashboard" / "app.py"
SCRIPT = _PACKAGED if _PACKAGED.is_file() else Path(__file__).parents[2] / "app.py"

NO_STREAMLIT = (
    "The dashboard needs Streamlit, which is missing: pip install streamlit, which on Windows needs the x64 build of "
    "Python. The other commands work without it."
)


def app(
    options: Annotated[
        list[str] | None,
        typer.Argument(metavar="[STREAMLIT OPTIONS]", help="Such as --server.port 8600 or --server.address 0.0.0.0."),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run sweeps and benchmarks on this Dask cluster.")
    ] = None,
    osrm: Annotated[
        str | None, typer.Option(metavar="URL", help="Let visitors fetch road distances from this OSRM server.")
    ] = None,
) -> None:
    """Open the dashboard. Only this computer can reach it, unless you give --server.address."""
    import click

    try:
        from streamlit.web import cli as streamlit
    except ImportError:
        raise InputError(NO_STREAMLIT) from None

    from irp.experiments.running.cluster import SCHEDULER_VARIABLE
    from irp.keeping.database import StorageError, advice, data_folder, served_database
    from irp.osrm import SERVER_VARIABLE, Server

    if osrm is not None:
        Server(osrm)  # refuses what is no address
        os.environ[SERVER_VARIABLE] = osrm
    if scheduler:
        os.environ[SCHEDULER_VARIABLE] = scheduler
    try:
        served_database()
    except StorageError as error:
        raise InputError(advice(error, data_folder())) from None
    try:
        # Streamlit takes the theme and the address from the .streamlit folder beside the script.
        streamlit.main(["run", str(SCRIPT), *(options or [])], prog_name="irp app", standalone_mode=False)
    except click.ClickException as error:
        raise InputError(error.format_message()) from None
    except click.Abort:  # Ctrl-C, which is how a server is meant to end
        return
