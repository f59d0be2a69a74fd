"""Compiles kernels in another process, which fills the cache on disk. This one stays responsive, and only loads them.

That process runs this file. It prints its progress, and ends when its standard input closes, as it does when we end.
"""

import gc
import os
import signal
import sqlite3
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any

from numba.core import event

from irp.search.jit import COMPILABLE, cache_folder, package_of

PATIENCE = 300  # seconds to wait for another program that is filling the same cache


class Compilation:
    """Calling it makes some kernels ready, by a short run on a tiny instance: its rehearsal."""

    def __init__(self, rehearse: Callable[[], object]) -> None:
        self.rehearse = rehearse
        self.progress = 0.0  # from 0 to 1
        self._loading, self._compiling = threading.Lock(), threading.Lock()
        self._looked = self._done = False

    def __call__(self) -> None:
        with self._compiling:
            if self.is_needed():
                with suppress(OSError):
                    self._compile_elsewhere()
                with event.install_listener("numba:compile", _Counter(self.rehearse, self._advance)):
                    self.rehearse()  # compiles here whatever the other process has failed to
                self._done = True

    def is_done(self) -> bool:
        return self._done

    def is_needed(self) -> bool:
        """Whether a call would have to compile. The first time, this loads what the cache has."""
        with self._loading:
            if not self._looked:
                with suppress(_NotCachedError), event.install_listener("numba:compile", _Refusal()):
                    self.rehearse()
                    self._done = True
                self._looked = True
        return not self._done

    def _compile_elsewhere(self) -> None:
        command = [sys.executable, "-P", "-m", __name__, self.rehearse.__module__, self.rehearse.__name__]
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        same_imports = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
        with subprocess.Popen(command, env=same_imports, **pipes) as process:
            for line in process.stdout or ():
                with suppress(ValueError):
                    self._advance(float(line))

    def _advance(self, share: float) -> None:
        self.progress = max(self.progress, share)


class _NotCachedError(Exception):
    pass


class _Refusal(event.Listener):
    """Lets this thread load kernels, but not compile them."""

    def __init__(self) -> None:
        self._thread = threading.current_thread()

    def on_start(self, compiling: event.Event) -> None:
        if threading.current_thread() is self._thread and compiling.data["dispatcher"].py_func in COMPILABLE:
            raise _NotCachedError

    def on_end(self, compiled: event.Event) -> None:
        pass


class _Counter(event.Listener):
    """Tells what share of the functions in a rehearsal's package has been compiled."""

    def __init__(self, rehearse: Callable[[], object], tell: Callable[[float], object]) -> None:
        self._all = {function for function in COMPILABLE if package_of(function) == package_of(rehearse)}
        self._left, self._tell = set(self._all), tell

    def on_start(self, compiling: event.Event) -> None:
        pass

    def on_end(self, compiled: event.Event) -> None:
        self._left.discard(compiled.data["dispatcher"].py_func)
        self._tell(1 - len(self._left) / len(self._all))


def _fill_the_cache(module: str, name: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.set_threshold(20_000, 10, 100)  # or collecting garbage would take a tenth of the time
    rehearse = getattr(import_module(module), name).rehearse
    folder = cache_folder(package_of(rehearse))
    folder.mkdir(parents=True, exist_ok=True)
    lock = sqlite3.connect(folder / "lock", timeout=PATIENCE)  # a lock on any system, which ends with its process
    lock.execute("BEGIN EXCLUSIVE")
    with event.install_listener("numba:compile", _Counter(rehearse, lambda share: print(share, flush=True))):
        rehearse()
    os._exit(0)  # tidying up would take seconds


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    _fill_the_cache(*sys.argv[1:])
