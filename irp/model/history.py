"""A record of a run's snapshots that stays within a fixed size, however long the run."""

import math
from itertools import pairwise

from irp.model.result import Snapshot

MAX_SNAPSHOTS = 1200
MAX_STOPS = 600_000  # over all the plans kept: about 60 MB


class History:
    """One thread may `add` while others read `snapshots`."""

    def __init__(self) -> None:
        self.snapshots: tuple[Snapshot, ...] = ()
        self._stride = 1
        self._stops = 0

    def add(self, snapshot: Snapshot) -> None:
        kept = self.snapshots
        if len(kept) >= 2 and not self._is_milestone(kept[-2], kept[-1]):
            kept = kept[:-1]  # it was there only as the latest
        if not kept or snapshot.best is not kept[-1].best:
            self._stops += _stops(snapshot)
        kept = (*kept, snapshot)
        if len(kept) > MAX_SNAPSHOTS or self._stops > MAX_STOPS:
            kept = self._thinned(kept)
        self.snapshots = kept

    def _is_milestone(self, before: Snapshot, snapshot: Snapshot) -> bool:
        """A new best plan, or the first snapshot of a stride."""
        new_stride = snapshot.generation // self._stride != before.generation // self._stride
        return snapshot.best is not before.best or new_stride or self._stride == 1

    def _thinned(self, snapshots: tuple[Snapshot, ...]) -> tuple[Snapshot, ...]:
        first, last = snapshots[0], snapshots[-1]
        self._stride *= 2
        middle = [now for before, now in pairwise(snapshots[:-1]) if self._is_milestone(before, now)]
        if len(middle) > MAX_SNAPSHOTS * 3 // 4 or self._stops > MAX_STOPS:
            middle = _spread(middle, min(len(middle), MAX_SNAPSHOTS) // 2)
        kept = (first, *middle, last)
        self._stops = _stops(first) + sum(_stops(now) for before, now in pairwise(kept) if now.best is not before.best)
        return kept


def _spread(snapshots: list[Snapshot], count: int) -> list[Snapshot]:
    """At most so many, over the whole run but denser at its start, where most happens."""
    last = max((snapshot.generation for snapshot in snapshots), default=0) + 1
    return list({int(count * math.sqrt(snapshot.generation / last)): snapshot for snapshot in snapshots}.values())


def _stops(snapshot: Snapshot) -> int:
    return sum(len(route) for routes in snapshot.best.plan.periods for route in routes) if snapshot.best else 0
