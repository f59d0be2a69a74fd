"""Ending SCIP's search from a callback or another thread, even in the middle of an LP, which can take many seconds."""

import ctypes
import sys
from collections.abc import Callable
from functools import cache
from pathlib import PurePath

import psutil
import pyscipopt
from pyscipopt import SCIP_STAGE, Model


def interrupt(scip: Model) -> None:
    """The caller sees to it that the model is not freed meanwhile."""
    scip.setParam("limits/time", 0)  # works in every stage, where interruptSolve is an error in INITSOLVE
    if scip.getStage() == SCIP_STAGE.SOLVING and (interrupt_lp := _lp_interrupter()):
        signature = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        open_capsule = signature(("PyCapsule_GetPointer", ctypes.pythonapi))
        interrupt_lp(ctypes.c_void_p(open_capsule(scip.to_ptr(give_ownership=False), b"scip")), ctypes.c_uint(True))


@cache
def _lp_interrupter() -> Callable[..., int] | None:
    """PySCIPOpt does not wrap SCIPinterruptLP. Where no library shows it either, an LP runs to its end."""
    for path in _loaded_scip_libraries() if sys.platform == "win32" else [pyscipopt.scip.__file__]:
        if function := getattr(ctypes.CDLL(path), "SCIPinterruptLP", None):
            return function
    return None


def _loaded_scip_libraries() -> list[str]:
    """Windows looks for a function only in the library named, and not in those that it depends on."""
    paths = (mapped.path for mapped in psutil.Process().memory_maps())
    return [path for path in paths if PurePath(path).name.lower().startswith("libscip")]
