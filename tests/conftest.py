import os
import signal
import tempfile
import threading
from pathlib import Path

import pytest
from hypothesis import settings

from tests.osrm.support import prepare_map, routing
from tests.support import skip_unless_ci

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")

# No test touches the user's own data folder. This one goes when the process ends.
DATA = tempfile.TemporaryDirectory(prefix="irp-data-", ignore_cleanup_errors=True)
os.environ["IRP_DATA"] = DATA.name

# A job that a shell starts in the background ignores Ctrl-C, and so would the processes that the tests send it to.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def benchmarks():
    """The folder of public instances."""
    folder = os.environ.get("IRP_BENCHMARKS")
    if not folder or not Path(folder).is_dir():
        skip_unless_ci("needs the public instances: set IRP_BENCHMARKS to their folder")
    return Path(folder)


class HeldCompilation:
    """The search seems not to be compiled until `finish` is called."""

    def __init__(self):
        self._finished = threading.Event()

    def __call__(self):
        self._finished.wait()

    def is_needed(self):
        return not self._finished.is_set()

    def finish(self):
        self._finished.set()
        for thread in threading.enumerate():
            if thread.name == "head start":
                thread.join()


@pytest.fixture
def cold(monkeypatch):
    from irp.search import compile_kernels

    compile_kernels()
    monkeypatch.setattr("irp.search.head_start.compile_kernels", held := HeldCompilation())
    yield held
    held.finish()


@pytest.fixture(scope="session")
def town_map(tmp_path_factory):
    return prepare_map(tmp_path_factory.mktemp("osrm"))


@pytest.fixture(scope="session")
def osrm(town_map):
    """The address of a real OSRM server."""
    with routing(town_map) as address:
        yield address
