"""An axis of gaps on which 0.1% and 50% can both be read."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from irp.charts.figure import Trace, axis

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

    def magnify(self, trace: Trace, zero: float) -> Trace:
        """A trace of costs, drawn as gaps from the cost `zero`. Its hover text still tells the costs."""
        places = [None if cost is None else self.place(100 * (cost / zero - 1)) for cost in trace["y"]]
        hover = (
            {"hovertemplate": trace["hovertemplate"].replace("%{y", "%{customdata")} if "hovertemplate" in trace else {}
        )
        return trace | hover | {"y": places, "customdata": trace["y"]}

    def axis(self, title: str, *, note: bool = True) -> dict[str, Any]:
        """`note` says in the title that the scale is stretched, where there is room for it."""
        low, high = self.place(self.low) or 0, self.place(self.high) or 0
        span = [low - 0.06 * (high - low), high + 0.06 * (high - low)]
        if not self.stretched:
            return axis(title, range=span, ticksuffix="%")
        ticks = [0, *TICKS, *(-tick for tick in TICKS)]
        places, texts = [self.place(tick) for tick in ticks], [f"{tick:,}%" for tick in ticks]
        return axis(title + " (log-like scale)" * note, range=span, tickvals=places, ticktext=texts)
