"""The search's own time, which leaves out pauses, its effort, and the signals that end a run."""

import math
from threading import Timer
from time import perf_counter
from typing import NamedTuple

from irp.model import StopSignal
from irp.search.jit import Flags, Integers, inline
from irp.search.work import TOTAL, WORK_PER_EFFORT, new_work

GRACE = 0.02  # seconds by which the alarm may be late; shorter pauses do not reset it
ENDLESS = 2**62  # work


class Halt(NamedTuple):
    stopped: Flags
    out_of_time: Flags
    work: Integers  # done so far
    most_work: int


@inline
def halted(halt: Halt) -> bool:
    return halt.stopped[0] or halt.out_of_time[0] or halt.work[TOTAL] >= halt.most_work


class Clock:
    """Runs only inside `with clock:`. Kernels cannot read the time, so an alarm raises a flag for them."""

    def __init__(
        self, limit: float | None, stop: StopSignal, until: StopSignal | None = None, effort: float | None = None
    ) -> None:
        """Without a limit, the time may be up when another thread sets `until`."""
        self._limit, self.work = limit, new_work()
        most_work = math.ceil(effort * WORK_PER_EFFORT) if effort else ENDLESS
        self.halt = Halt(stop.flag, (until or StopSignal()).flag, self.work, most_work)
        self._spent = self._entered = 0.0
        self._alarm: Timer | None = None
        self._alarm_origin = 0.0

    def __enter__(self) -> None:
        self._entered = perf_counter()
        origin = self._entered - self._spent  # when the run would have begun, had it never paused
        if self._limit is not None and (self._alarm is None or origin - self._alarm_origin > GRACE):
            self.close()
            out_of_time = StopSignal()
            self.halt = self.halt._replace(out_of_time=out_of_time.flag)
            self._alarm, self._alarm_origin = Timer(self._limit - self._spent + GRACE, out_of_time.set), origin
            self._alarm.daemon = True
            self._alarm.start()

    def __exit__(self, *_: object) -> None:
        self._spent = self.seconds

    def close(self) -> None:
        if self._alarm:
            self._alarm.cancel()

    @property
    def seconds(self) -> float:
        return self._spent + perf_counter() - self._entered

    @property
    def effort(self) -> float:
        return self.work.item(TOTAL) / WORK_PER_EFFORT

    def is_over(self) -> bool:
        return bool(halted(self.halt)) or (self._limit is not None and self.seconds >= self._limit)
