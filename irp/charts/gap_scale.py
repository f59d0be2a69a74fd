"""An axis of gaps on which 0.1% and 50% can both be read."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from irp.charts.figure import axis

KNEE = 0.2  # percent: a stretched axis is even below this, and logarithmic above
WIDE = 5.0  # percent
TICKS = (0.3, 1, 3, 10, 30, 100, 300, 1000, 3000)


@dataclass(frozen=True)
class GapScale:
    """Unlike a logarithmic axis, a stretched one has room for a gap of 0 and for a run that beats the reference."""

    low: float
    high: float

    @classmethod
    def of(cls, gaps: Iterable[float]) -> "GapScale":
        """From 0, unless every gap is far from it."""
        finite = [gap for gap in gaps if math.isfinite(gap)] or [0.0]
        low = min(finite) if min(finite) > WIDE else min(*finite, 0.0)
        return cls(low, max(*finite, low + 0.1))

    @property
    def stretched(self) -> bool:
        return self.high - self.low > WIDE and self.high > 10 * self.low

    def place(self, gap: float) -> float | None:
        if not math.isfinite(gap):
            return None
        return round(math.asinh(gap / KNEE) if self.stretched else gap, 4)

    def axis(self, title: str) -> dict[str, Any]:
        low, high = self.place(self.low) or 0, self.place(self.high) or 0
        span = [low - 0.06 * (high - low), high + 0.06 * (high - low)]
        if not self.stretched:
            return axis(title, range=span, ticksuffix="%")
        ticks = [0, *TICKS, *(-tick for tick in TICKS)]
        places, texts = [self.place(tick) for tick in ticks], [f"{tick:,}%" for tick in ticks]
        return axis(f"{title} (log-like scale)", range=span, tickvals=places, ticktext=texts)
