"""The one-off compilation of the search, in the background."""

import threading
from functools import cache

from irp.algorithms import METHODS
from irp.model import Algorithm, Parameters, StopSignal

COMPILING = "Compiling the search. This happens once, and takes half a minute or so."


def start_compiling(algorithm: Algorithm = Parameters.algorithm) -> threading.Thread:
    """Any other than the default is compiled only once somebody chooses it, and nobody else waits for it."""
    return _started(algorithm)


@cache
def _started(algorithm: Algorithm) -> threading.Thread:
    thread = threading.Thread(target=METHODS[algorithm].compile, name=f"compilation of {algorithm}", daemon=True)
    thread.start()
    return thread


def compiling(algorithm: Algorithm = Parameters.algorithm) -> bool:
    return start_compiling(algorithm).is_alive()


def how_far(algorithm: Algorithm = Parameters.algorithm) -> str:
    """For a line that is kept up to date."""
    return f"Compiling the search, once: {METHODS[algorithm].share_compiled():.0%}."


def wait_until_compiled(stop: StopSignal, algorithm: Algorithm = Parameters.algorithm) -> None:
    """Returns early on `stop`, which the compiler itself cannot do."""
    while compiling(algorithm) and not stop.is_set():
        start_compiling(algorithm).join(0.05)
