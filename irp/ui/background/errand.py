"""A short job that any page may start, such as opening a file. Its progress stands where notices do."""

from collections.abc import Callable
from typing import Any

from irp.model import InputError
from irp.ui.background.work import Work, work_for
from irp.ui.state.tab import current_tab

ERRAND = "errand"

Report = Callable[[str, int, int], None]  # what is being done, how many are done, and of how many


class _Cancelled(Exception):
    pass


class Errand(Work):
    def __init__(self, words: str, task: Callable[[Report], Any], then: Callable[[Any], object]) -> None:
        super().__init__()
        self.words, self._task, self._then = words, task, then
        self._share = 0.0
        self._outcomes: list[Any] = []

    @property
    def progress(self) -> float:
        return self._share

    @property
    def delay(self) -> None:
        """It needs neither a core nor the search."""

    def work(self) -> None:
        def report(what: str, done: int, total: int) -> None:
            if self.signal.is_set():
                raise _Cancelled
            self.words, self._share = f"{what}: {done:,} of {total:,}", done / max(total, 1)

        try:
            self._outcomes.append(self._task(report))
        except _Cancelled:
            return

    def conclude(self) -> None:
        """In the tab's script, once it has ended."""
        current_tab().drop(ERRAND)
        if self.error:
            raise InputError(self.error)
        for outcome in self._outcomes:
            self._then(outcome)


def run_errand(words: str, task: Callable[[Report], Any], then: Callable[[Any], object]) -> None:
    """`task` runs in a thread. What it returns goes to `then`, which may change the state."""
    if errand := current_errand():
        raise InputError(f"Please wait until this has ended. {errand.words}.")
    work_for(ERRAND, None, lambda: [Errand(words, task, then)])


def current_errand() -> Errand | None:
    return next(iter(current_tab().recall(ERRAND) or ()), None)
