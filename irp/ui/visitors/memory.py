"""How much memory a visitor's work holds."""

import gc
import sys
from enum import Enum

import numpy as np

_CONTAINERS = (dict, list, tuple, set, frozenset)


def bytes_held(root: object) -> int:
    """Of all that it reaches through containers and our own objects, but not through code, threads or shared queues."""
    total, seen, waiting = 0, set(), [root]
    while waiting:
        item = waiting.pop()
        if type(item) in (int, float):  # most objects are, and noting each would double the time
            total += sys.getsizeof(item)
        elif id(item) not in seen and not isinstance(item, type | Enum):
            seen.add(id(item))
            total += item.nbytes if isinstance(item, np.ndarray) else sys.getsizeof(item)
            if isinstance(item, _CONTAINERS) or _is_visitors_own(type(item)):
                waiting += gc.get_referents(item)
    return total


def _is_visitors_own(kind: type) -> bool:
    return kind.__module__.startswith(("irp.", "collections")) and not kind.__module__.endswith(".cores")
