"""The server's cores, shared fairly between its visitors.

A free core goes to the waiting visitor who holds fewest, and among equals to whoever has waited longest. A batch may
spread over every idle core, but those extra cores are only on loan: a newcomer starts at once, and the batch shrinks as
its runs end. A live run may borrow idle cores for more threads, one generation at a time, while nobody waits.
"""

import os
import threading
import time
from collections import Counter

from loky import cpu_count

from irp.model import InputError, StopSignal

CORES_VARIABLE = "IRP_CORES"
ROUND_SECONDS = 0.25  # for everyone who waits to have a turn, if their generations are short


class CoreQueue:
    def __init__(self, count: int) -> None:
        self.count = count
        self.lock = threading.RLock()
        self.holders: list[Claim] = []  # a claim is here once for each core that it holds
        self.waiting: list[Claim] = []  # in order of arrival
        self.borrowed: Counter[Claim] = Counter()  # for extra threads

    def queue(self) -> list["Claim"]:
        """Those who wait, next first."""
        with self.lock:
            held = Counter(claim.visitor for claim in self.holders)
            return sorted(self.waiting, key=lambda claim: (held[claim.visitor], claim in self.holders))

    def next_up(self) -> "Claim | None":
        return next(filter(self.has_room_for, self.queue()), None)

    def call_next(self) -> None:
        """Only the one whose turn it is: waking a whole class at every turn would keep the interpreter busy."""
        if claim := self.next_up():
            claim.called.set()

    def turn_seconds(self) -> float:
        """How long a run keeps its core. In a crowd turns are short, so that everyone's charts keep moving."""
        return ROUND_SECONDS * self.count / (self.count + len(self.waiting))

    def has_room_for(self, claim: "Claim") -> bool:
        claims, visitors = set(self.holders), {holder.visitor for holder in self.holders}
        count = self.count - self.borrowed.total()
        return len(self.holders) + claim.width <= count or (
            claim.width == 1
            and (
                (claim not in claims and len(claims) < count)
                or (claim.visitor not in visitors and len(visitors) < count)
            )
        )


class Claim:
    """One piece of work's claim on the cores. It is also a `Gate` for `run_jobs`."""

    def __init__(self, cores: CoreQueue, visitor: str, width: int = 1) -> None:
        self.cores = cores
        self.visitor = visitor
        self.width = min(width, cores.count)  # the cores that it takes at a time: one for each thread
        self.suspended = False  # while its visitor is away, it is given no core
        self.called = threading.Event()
        self._waiting_since: float | None = None

    def try_enter(self) -> bool:
        """Take a core if it is this claim's turn; otherwise join the queue, and ask again shortly."""
        cores = self.cores
        with cores.lock:
            if self.suspended:
                self._leave_queue()
                return False
            if self not in cores.waiting:
                cores.waiting.append(self)
                self._waiting_since = time.monotonic()
            if cores.next_up() is not self:
                return False
            self._leave_queue()
            cores.holders += [self] * self.width
            cores.call_next()
            return True

    def enter(self, stop: StopSignal) -> bool:
        """Wait for a core. False if `stop` came first."""
        while not stop.is_set():
            self.called.clear()
            if self.try_enter():
                return True
            self.called.wait(0.2)
        return False

    def threads(self, wanted: int) -> int:
        """How many threads the holder of a core may use until it asks again or leaves: its own, and any borrowed."""
        cores = self.cores
        with cores.lock:
            del cores.borrowed[self]
            idle = 0 if cores.waiting else cores.count - len(cores.holders) - cores.borrowed.total()
            cores.borrowed[self] = max(0, min(wanted - 1, idle))
            cores.call_next()
            return 1 + cores.borrowed[self]

    def leave(self) -> None:
        """Give back what one entry took, and what was borrowed."""
        with self.cores.lock:
            for _ in range(self.width):
                self.cores.holders.remove(self)
            del self.cores.borrowed[self]
            self.cores.call_next()

    def close(self) -> None:
        """Give everything back, and leave the queue."""
        with self.cores.lock:
            self._leave_queue()
            self.cores.holders[:] = [claim for claim in self.cores.holders if claim is not self]
            del self.cores.borrowed[self]
            self.cores.call_next()

    def _leave_queue(self) -> None:
        if self in self.cores.waiting:
            self.cores.waiting.remove(self)
        self._waiting_since = None

    @property
    def seconds_waited(self) -> float:
        since = self._waiting_since
        return 0.0 if since is None else time.monotonic() - since

    @property
    def place(self) -> int | None:
        """In the queue, from 1. None when it holds a core or wants none."""
        with self.cores.lock:
            if self in self.cores.holders or self not in self.cores.waiting:
                return None
            return self.cores.queue().index(self) + 1


def core_count() -> int:
    if text := os.environ.get(CORES_VARIABLE, "").strip():
        if not (text.isdecimal() and int(text) >= 1):
            raise InputError(f"{CORES_VARIABLE} must be a whole number of at least 1, not {text!r}.")
        return int(text)
    return max(2, cpu_count())


CORES = CoreQueue(core_count())
