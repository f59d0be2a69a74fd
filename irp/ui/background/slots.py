"""The server's work slots, shared fairly between its visitors.

A free slot goes to the waiting visitor who holds fewest, and among equals to whoever has waited longest. A batch may
spread over every idle slot, but those extra slots are only on loan: a newcomer starts at once, and the batch shrinks as
its runs end. A live run may borrow idle slots for more threads, one generation at a time, while nobody waits.
"""

import os
import threading
import time
from collections import Counter

from loky import cpu_count

from irp.model import InputError, StopSignal

SLOTS_VARIABLE = "IRP_SLOTS"
ROUND_SECONDS = 0.25  # for everyone who waits to have a turn, if their generations are short


class Slots:
    def __init__(self, count: int) -> None:
        self.count = count
        self.lock = threading.RLock()
        self.holders: list[Ticket] = []  # a ticket is here once for each slot that it holds
        self.waiting: list[Ticket] = []  # in order of arrival
        self.borrowed: Counter[Ticket] = Counter()  # for extra threads

    def queue(self) -> list["Ticket"]:
        """Those who wait, next first."""
        with self.lock:
            held = Counter(ticket.visitor for ticket in self.holders)
            return sorted(self.waiting, key=lambda ticket: (held[ticket.visitor], ticket in self.holders))

    def next_up(self) -> "Ticket | None":
        return next(filter(self.has_room_for, self.queue()), None)

    def call_next(self) -> None:
        """Only the one whose turn it is: waking a whole class at every turn would keep the interpreter busy."""
        if ticket := self.next_up():
            ticket.called.set()

    def turn_seconds(self) -> float:
        """How long a run keeps its slot. In a crowd turns are short, so that everyone's charts keep moving."""
        return ROUND_SECONDS * self.count / (self.count + len(self.waiting))

    def has_room_for(self, ticket: "Ticket") -> bool:
        tickets, visitors = set(self.holders), {holder.visitor for holder in self.holders}
        count = self.count - self.borrowed.total()
        return len(self.holders) + ticket.width <= count or (
            ticket.width == 1
            and (
                (ticket not in tickets and len(tickets) < count)
                or (ticket.visitor not in visitors and len(visitors) < count)
            )
        )


class Ticket:
    """One piece of work's claim on the slots. It is also a `Gate` for `irp.experiments.run_jobs`."""

    def __init__(self, slots: Slots, visitor: str, width: int = 1) -> None:
        self.slots = slots
        self.visitor = visitor
        self.width = min(width, slots.count)  # the slots that it takes at a time: one for each thread
        self.suspended = False  # while its visitor is away, it is given no slot
        self.called = threading.Event()
        self._waiting_since: float | None = None

    def try_enter(self) -> bool:
        """Take a slot if it is this ticket's turn; otherwise join the queue, and ask again shortly."""
        slots = self.slots
        with slots.lock:
            if self.suspended:
                self._leave_queue()
                return False
            if self not in slots.waiting:
                slots.waiting.append(self)
                self._waiting_since = time.monotonic()
            if slots.next_up() is not self:
                return False
            self._leave_queue()
            slots.holders += [self] * self.width
            slots.call_next()
            return True

    def enter(self, stop: StopSignal) -> bool:
        """Wait for a slot. False if `stop` came first."""
        while not stop.is_set():
            self.called.clear()
            if self.try_enter():
                return True
            self.called.wait(0.2)
        return False

    def threads(self, wanted: int) -> int:
        """How many threads the holder of a slot may use until it asks again or leaves: its own, and any borrowed."""
        slots = self.slots
        with slots.lock:
            del slots.borrowed[self]
            idle = 0 if slots.waiting else slots.count - len(slots.holders) - slots.borrowed.total()
            slots.borrowed[self] = max(0, min(wanted - 1, idle))
            slots.call_next()
            return 1 + slots.borrowed[self]

    def leave(self) -> None:
        """Give back what one entry took, and what was borrowed."""
        with self.slots.lock:
            for _ in range(self.width):
                self.slots.holders.remove(self)
            del self.slots.borrowed[self]
            self.slots.call_next()

    def close(self) -> None:
        """Give everything back, and leave the queue."""
        with self.slots.lock:
            self._leave_queue()
            self.slots.holders[:] = [ticket for ticket in self.slots.holders if ticket is not self]
            del self.slots.borrowed[self]
            self.slots.call_next()

    def _leave_queue(self) -> None:
        if self in self.slots.waiting:
            self.slots.waiting.remove(self)
        self._waiting_since = None

    @property
    def seconds_waited(self) -> float:
        since = self._waiting_since
        return 0.0 if since is None else time.monotonic() - since

    @property
    def place(self) -> int | None:
        """In the queue, from 1. None when it holds a slot or wants none."""
        with self.slots.lock:
            if self in self.slots.holders or self not in self.slots.waiting:
                return None
            return self.slots.queue().index(self) + 1


def slot_count() -> int:
    text = os.environ.get(SLOTS_VARIABLE, "").strip()
    if text and not (text.isdecimal() and int(text) >= 1):
        raise InputError(f"{SLOTS_VARIABLE} must be a whole number of at least 1, not {text!r}.")
    return int(text) if text else max(2, cpu_count())


SLOTS = Slots(slot_count())
