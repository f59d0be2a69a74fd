"""What the runs of the first release used, where its files had no setting to say so."""

from dataclasses import fields
from typing import Any

from irp.model import Algorithm, Parameters

_WRITTEN = "algorithm scope pc pm pvns population generations time_limit seed neighbourhoods restart_after"
ADDED_SETTINGS = tuple(field.name for field in fields(Parameters) if field.name not in _WRITTEN.split())

# Written out, because these stay true whatever the defaults become.
_OPERATORS = {"crossover": "ox", "mutation": "swap", "selection": "uniform", "replacement": "family"}
_OTHERS = {"vns_depth": None, "threads": 1}  # its VNS grew longer with the generations, which no one depth describes

# By every release since, in every run. Any other setting may be missing from a file.
ALWAYS_WRITTEN = (*_WRITTEN.split(), *_OPERATORS, *_OTHERS)


def unwritten_settings(algorithm: object) -> dict[str, Any]:
    """The value of each of the added settings. The exact method has no operators, then as now."""
    defaults = {name: getattr(Parameters, name) for name in ADDED_SETTINGS}
    return defaults | _OTHERS | ({} if algorithm == Algorithm.EXACT else _OPERATORS)
