"""The moves that a VNS may use, and the one way to write them."""

import re
from collections.abc import Iterable
from typing import Self

from irp.model.errors import choice
from irp.model.operators import Neighbourhood

WITHOUT = "without-"


class Neighbourhoods(tuple[Neighbourhood, ...]):
    """As text: `all`, `none`, `swap+2-opt` or `without-group`. A comma or a space will do for the plus."""

    @classmethod
    def of(cls, given: object) -> Self:
        if isinstance(given, Iterable) and not isinstance(given, str):
            named = {choice(name, Neighbourhood, "A neighbourhood", "neighbourhoods") for name in given}
            return cls(move for move in Neighbourhood if move in named)
        text = str(given).strip().lower()
        if text in ("all", "none"):
            return cls(Neighbourhood if text == "all" else ())
        moves = cls.of(re.split(r"[\s,+]+", text.removeprefix(WITHOUT)))
        return cls(move for move in Neighbourhood if move not in moves) if text.startswith(WITHOUT) else moves

    def __str__(self) -> str:
        missing = [move for move in Neighbourhood if move not in self]
        if len(missing) == 1:
            return WITHOUT + missing[0]
        return ("+".join(self) or "none") if missing else "all"


ALL_NEIGHBOURHOODS = Neighbourhoods(Neighbourhood)
