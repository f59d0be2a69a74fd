"""The one-off compilation of the search, in the background."""

import threading
from functools import cache

from irp import hair
from irp.model import StopSignal
from irp.search import compile_kernels

COMPILING = "Compiling the search. This happens once, and takes a minute or so."
COMPILING_HAIR = "Compiling HAIR. This too happens only once."


@cache
def start_compiling() -> threading.Thread:
    thread = threading.Thread(target=compile_kernels, name="compilation", daemon=True)
    thread.start()
    return thread


@cache
def start_compiling_hair() -> threading.Thread:
    """Only once somebody chooses it, and nobody else waits for it."""
    thread = threading.Thread(target=hair.compile_kernels, name="compilation of HAIR", daemon=True)
    thread.start()
    return thread


def compiling() -> bool:
    return start_compiling().is_alive()


def wait_until_compiled(stop: StopSignal) -> None:
    """Returns early on `stop`, which the compiler itself cannot do."""
    while compiling() and not stop.is_set():
        start_compiling().join(0.05)
