import threading

import pytest

from irp.ui.background.work import end_all_work


@pytest.fixture(autouse=True)
def no_work_left():
    yield
    end_all_work()


@pytest.fixture
def hold_compilation(monkeypatch):
    """Makes the function that starts a compilation give one that lasts until the returned event is set."""
    done = threading.Event()

    def hold(module, starter):
        compiler = threading.Thread(target=done.wait, daemon=True)
        compiler.start()
        monkeypatch.setattr(module, starter, lambda: compiler)
        return done

    yield hold
    done.set()
