"""Work that goes on one generation at a time, and can be paused, stepped and slowed down for those who watch."""

import threading
import time
from enum import StrEnum

from irp.ui.background.work import Work

SMALL = 40  # customers. A larger plan keeps changing for longer, so its first generations need not linger


class Pace(StrEnum):
    SLOW = "Slow"
    WATCH = "Watch"
    FAST = "Fast"
    FULL = "Full speed"

    def seconds(self, generation: int, customers: int = SMALL) -> float:
        """How long a generation stays on show. The early ones, where the picture changes, stay longest."""
        factor = {Pace.SLOW: 4, Pace.WATCH: 1, Pace.FAST: 0.25, Pace.FULL: 0}[self]
        lingering = 1.8 * min(1, SMALL / customers) ** 2 / (generation + 3)
        return factor * max(lingering, min(0.07, 4 / (generation + 1)))


class PacedWork(Work):
    """It holds a core only while it computes. Waiting of any kind changes neither the result nor the reported times."""

    def __init__(self, pace: Pace, customers: int, threads: int = 1) -> None:
        super().__init__(threads)
        self.pace = pace
        self._customers = customers
        self._made = 0  # generations
        self._steps: int | None = None  # while paused: the generations that it may still make
        self._orders = threading.Condition()
        self._shown_at = 0.0
        self._computing = False

    def advance(self) -> bool:
        """Make one generation. False when there are no more."""
        raise NotImplementedError

    @property
    def paused(self) -> bool:
        return self._steps is not None

    @property
    def moving(self) -> bool:
        return self.alive and (self._steps != 0 or self._computing or self.signal.is_set())

    def pause(self) -> None:
        self._order(0)

    def resume(self) -> None:
        self._order(None)

    def step(self, generations: int = 1) -> None:
        """Make so many more, without lingering, and then pause."""
        with self._orders:
            self._order((self._steps or 0) + generations)

    def go_to(self, generation: int | None) -> None:
        """Of work that has not begun: pause at this generation, or with None go on to the end."""
        self._order(None if generation is None else generation + 1)

    def advance_to_the_end(self) -> None:
        while self._wait_until_due() and self._take_turn():
            pass

    def _order(self, steps: int | None) -> None:
        with self._orders:
            self._steps = steps
            self._orders.notify()

    def _seconds_until_due(self) -> float:
        if self._steps is not None:
            return 0 if self._steps else float("inf")
        return self._shown_at + self.pace.seconds(max(self._made - 1, 0), self._customers) - time.monotonic()

    def _wait_until_due(self) -> bool:
        with self._orders:
            while not self.signal.is_set() and (wait := self._seconds_until_due()) > 0:
                self._orders.wait(min(wait, 0.1))
        return not self.signal.is_set()

    def _take_turn(self) -> bool:
        """Make the generations that are due. False when the work is over."""
        with self.core() as entered:
            began = time.monotonic()
            while entered and self._claim_generation():
                if not self.advance():
                    return False
                self._made += 1
                self._computing = False
                if self.can_wait and time.monotonic() - began > self.claim.cores.turn_seconds():
                    break
            return entered

    def _claim_generation(self) -> bool:
        with self._orders:
            if self._seconds_until_due() > 0:
                return False
            self._computing = True
            self._steps = self._steps - 1 if self._steps else self._steps
            self._shown_at = time.monotonic()
            return True
