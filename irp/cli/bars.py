"""Progress bars, which only a terminal gets."""

import sys

from rich.console import Console
from rich.progress import Progress, ProgressColumn


def progress_bar(*columns: ProgressColumn | str) -> Progress:
    hidden = not sys.stderr.isatty()
    console = Console(stderr=True, quiet=hidden)  # Rich 13 ends even a disabled bar with an empty line
    return Progress(*columns, console=console, transient=True, disable=hidden)
