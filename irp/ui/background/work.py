"""Work in the background, on behalf of one visitor."""

import logging
import threading
import time
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Self, TypeVar

from irp.keeping.content import Content
from irp.keeping.shelf import Item
from irp.model import InputError, Parameters, StopSignal
from irp.ui.background.compilation import compiling, how_far, wait_until_compiled
from irp.ui.background.cores import CORES, Claim
from irp.ui.messages import FAULT
from irp.ui.state.tab import Tab, current_tab, current_visitor

NOTICEABLE_SECONDS = 0.7  # a shorter wait in the queue is only another visitor's turn
MOST_UNDER_WAY = 10  # of one visitor's kept work
STORING_SHARE = 0.1  # of the time, at most, goes to storing work that is under way

_log = logging.getLogger(__name__)
RUNNING: set["Work"] = set()


class Work:
    """Subclass it and write `work`, which runs in a thread, never calls Streamlit, and returns soon after `signal`.

    Work that is only `start`ed belongs to its tab, and ends with it. Work that is started with `keep` is an item of the
    visitor's, which is stored as it goes. For that, write `content` and `restored` too.
    """

    can_wait = True  # whether it leaves its core now and then

    def __init__(self, threads: int = 1) -> None:
        """It computes only while it has a core for each of these threads."""
        self.visitor, self.item_id = current_visitor(), ""
        self.tab: Tab | None = None
        self.claim = Claim(CORES, self.visitor.shelf.visitor, threads)
        self.signal = StopSignal()
        self.error: str | None = None  # one sentence, if the work failed
        self.unstored: str | None = None  # why the disk lacks what it has found
        self._interrupted = False
        self._awaited = Parameters.algorithm  # whose compilation it needs
        self._over = False
        self._storing = threading.RLock()
        self._stored: tuple[object, float] = None, 0.0  # its `news` when it was last stored, and the next time for that
        self._thread = threading.Thread(target=self._main, name=type(self).__name__, daemon=True)

    def work(self) -> None:
        raise NotImplementedError

    def content(self) -> Content:
        """All that it has so far. Another thread may ask."""
        raise NotImplementedError

    @classmethod
    def restored(cls, content: Any) -> Self:
        raise NotImplementedError

    @classmethod
    def of(cls, item: Item | None) -> Self | None:
        """The work of an item: still under way, or as it was stored."""
        visitor = current_visitor()
        if not item:
            return None

        def load() -> Any:
            work = cls.restored(visitor.shelf.read(item.id))
            work.item_id = item.id
            return work

        return visitor.works.get(item.id) or visitor.loaded(item.id, load)

    def start(self) -> Self:
        self.tab = None if self.item_id else current_tab()
        RUNNING.add(self)
        self._thread.start()
        return self

    def keep(self, item_id: str = "") -> Self:
        """Start it as a new item, or as the next part of this one. It does not start unless it can be stored."""
        if len(self.visitor.works) >= MOST_UNDER_WAY:
            raise InputError(f"You have {MOST_UNDER_WAY} things under way or paused: stop one under My work first.")
        if item_id:
            self.visitor.shelf.put(item_id, self.content(), ended=False)
        self.item_id = item_id or self.visitor.shelf.add(self.content(), ended=False).id
        self.visitor.works[self.item_id] = self
        return self.start()

    def stop(self) -> None:
        self.signal.set()

    def interrupt(self) -> None:
        """Stop it, though its visitor did not ask for that."""
        self._interrupted |= not self.signal.is_set()
        self.stop()

    def join(self, seconds: float | None = None) -> None:
        if self.alive:
            self._thread.join(seconds)

    @property
    def alive(self) -> bool:
        """Until its end has been stored, so that nothing is shown as finished before."""
        return self._thread.is_alive()

    @property
    def going(self) -> bool:
        return self.alive and not self.signal.is_set()

    @property
    def moving(self) -> bool:
        """Whether it will change with no further order."""
        return self.alive

    @property
    def cut_off(self) -> bool:
        """By the end of the server, or because its visitor was away for long."""
        item = self.visitor.shelf.get(self.item_id)
        return bool(item and not item.ended and self.item_id not in self.visitor.works)

    @property
    def progress(self) -> float:
        return 0.0

    @property
    def news(self) -> Hashable:
        """It changes whenever there is more to store."""
        return self.progress

    @property
    def delay(self) -> str | None:
        """What it is waiting for, as a sentence for the page."""
        if self.alive and compiling(self._awaited):
            return how_far(self._awaited)
        if self.claim.seconds_waited > NOTICEABLE_SECONDS and (place := self.claim.place):
            return f"The server is busy: you are number {place} in the queue."
        return None

    def wait_for_kernels(self, runs: Iterable[Parameters]) -> None:
        for parameters in runs:
            self._awaited = parameters.algorithm
            wait_until_compiled(self.signal, parameters.algorithm)

    @contextmanager
    def core(self) -> Iterator[bool]:
        """Hold one of the server's cores while computing. Yields False if the work was stopped in the queue."""
        entered = self.claim.enter(self.signal)
        try:
            yield entered
        finally:
            if entered:
                self.claim.leave()

    def store_if_due(self) -> None:
        news, due = self._stored
        if (self.unstored or self.news != news) and time.monotonic() >= due:
            self.store()

    def store(self) -> None:
        """If that fails, the work stays in memory, and is tried again."""
        with self._storing:
            if self.visitor.works.get(self.item_id) is not self:
                return
            shelf, began, news = self.visitor.shelf, time.thread_time(), self.news
            try:
                content = self.content()
                if self._over and content.empty and not self.error:
                    shelf.erase(self.item_id)
                else:
                    shelf.put(self.item_id, content, ended=self._over and not self._interrupted)
            except InputError as error:
                self.unstored = str(error)
            except Exception:
                if self.unstored != FAULT:
                    _log.exception("Storing work failed")
                self.unstored = FAULT
            else:
                self.unstored = None
            self._stored = news, time.monotonic() + (time.thread_time() - began) / STORING_SHARE
            if self._over and not self.unstored:
                if self.item_id in shelf:
                    self.visitor.hold(self.item_id, self)
                del self.visitor.works[self.item_id]

    def _main(self) -> None:
        try:
            self.work()
        except InputError as error:
            self.error = str(error)
        except Exception:
            _log.exception("Background work failed")
            self.error = FAULT
        finally:
            self.claim.close()
            with self._storing:
                self._over = True
                self.store()
            RUNNING.discard(self)


W = TypeVar("W", bound=Work)


def work_for(name: str, subject: object, make: Callable[[], list[W]]) -> list[W]:
    """The tab's own work on a subject. It starts at once, and a new subject ends the old work."""

    def start() -> list[W]:
        end_work(name)
        return [work.start() for work in make()]

    return current_tab().memo(name, subject, start)


def end_work(name: str) -> None:
    stop_all(current_tab().drop(name) or ())


def stop_all(works: Iterable[Work]) -> None:
    for work in works:
        work.stop()
