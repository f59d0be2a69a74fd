"""Numbers of any size. Nothing may depend on whether stock is counted in grams or kilotonnes, or money in cents."""

import math
import re
from collections.abc import Iterable

LARGEST_AMOUNT = 1e12  # beyond this, sums of amounts are no longer exact to the cent
HALF_CENT = 0.005 + 1e-9  # ordinary costs that are closer than this are called equal


def magnitude(amount: float) -> int:
    """The power of ten of its first digit."""
    return math.floor(math.log10(abs(amount)) + 1e-9) if 1e-100 < abs(amount) < math.inf else 0


def tidy(amount: float) -> float:
    """Without the noise of a multiplication: 0.3, and not three times 0.1."""
    return float(f"{amount:.15g}")


def grain(amounts: Iterable[float], coarsest: int, finest: int) -> float:
    """The largest power of ten that they are all multiples of, between these two exponents."""
    power = coarsest
    for amount in {abs(amount) for amount in amounts}:
        while power > finest and not tidy(amount / 10.0**power).is_integer():
            power -= 1
    return float(f"1e{power}")


def decimals(size: float) -> int:
    """How many to show for a number of this size: two, or enough for five digits of one below 1."""
    return 2 if magnitude(size) >= 0 else 4 - magnitude(size)


def rounded(cost: float, more: int = 0) -> float:
    """To the decimals that are shown, or to some `more`."""
    return round(cost, decimals(cost) + more)


def negligible(cost: float) -> float:
    """A difference from this cost that does not show."""
    return HALF_CENT / 10 ** (decimals(cost) - 2)


def money(cost: float, beside: float | None = None, grouping: str = ",") -> str:
    """With the decimals of the total that it stands `beside`, unless it would then read as nothing."""
    if beside is None or 1e-9 * min(abs(beside), 1) < abs(cost) < negligible(beside):
        return re.sub(r"(\.\d\d\d*?)0*$", r"\1", f"{cost:z{grouping}.{decimals(cost)}f}")
    return f"{cost:z{grouping}.{decimals(beside)}f}"


def roughly(amount: float, beside: float) -> str:
    """For a running total: whole numbers, once what it stands `beside` is in the thousands."""
    return f"{amount:z,.0f}" if beside >= 1000 else money(amount, beside)
