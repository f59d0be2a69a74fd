"""What the runs of the first release used, where its files had no setting to say so."""

from typing import Any

from irp.model import Algorithm, Parameters

FIRST_VNS = "the first release's VNS, whose length was not a setting"

# Written out, because these stay true whatever the defaults become.
_SEARCH = {"crossover": "ox", "mutation": "swap", "selection": "uniform", "replacement": "family"}
ADDED_SETTINGS = ("vns_depth", *_SEARCH, "threads")


def unwritten_settings(algorithm: object) -> dict[str, Any]:
    """The value of each of the added settings. The exact method has no operators, then as now."""
    operators = {} if algorithm == Algorithm.EXACT else _SEARCH
    return dict.fromkeys(ADDED_SETTINGS) | operators | {"threads": 1}


def by_first_search(stored: Parameters) -> bool:
    """For the parameters of a result or a record, which are resolved: every later GA or MA has a depth."""
    return stored.algorithm is not Algorithm.EXACT and stored.vns_depth is None
