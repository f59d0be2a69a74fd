import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from irp.experiments import batch
from tests.ui.support import new_tab, restart


@pytest.fixture(autouse=True)
def tab():
    """For tests that open no page. No work is left afterwards."""
    yield new_tab()
    restart()


@pytest.fixture
def hold_compilation(monkeypatch):
    """Makes the function that starts a compilation give one that lasts until the returned event is set."""
    done = threading.Event()

    def hold(module, starter):
        compiler = threading.Thread(target=done.wait, daemon=True)
        compiler.start()
        monkeypatch.setattr(module, starter, lambda *_: compiler)
        return done

    yield hold
    done.set()


@pytest.fixture
def in_threads(monkeypatch):
    """Batches do not wait for processes to start."""
    with ThreadPoolExecutor(2) as executor:
        monkeypatch.setattr(batch, "run_jobs", partial(batch.run_jobs, executor=executor))
        yield
        restart()
