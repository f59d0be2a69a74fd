"""Which copy of IRP Lab this is. Two copies with one number may still differ, so the version ends in a digest."""

import hashlib
import re
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType

NUMBER = "1.2.0"


def source_digest(package: Path) -> str:
    """The same for a wheel, which has the dashboard inside the package, as for a clone with either line ending."""
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*.py")}
    sources = (files[name].read_bytes() for name in sorted(files) if not name.startswith("dashboard/"))
    return hashlib.sha256(b"".join(sources).replace(b"\r\n", b"\n")).hexdigest()[:8]


def code_digest(function: object) -> str:
    """Of a user's function, with the constants and the functions of its own module that it names."""
    return hashlib.sha256(re.sub(r" at 0x\w+", "", _code_of(function, set())).encode()).hexdigest()[:8]


def _code_of(thing: object, seen: set[object]) -> str:
    """Without file names and line numbers, which change when a notebook's cell is run again."""
    if isinstance(thing, CodeType):
        return repr((thing.co_code, thing.co_names, [_code_of(each, seen) for each in thing.co_consts]))
    if isinstance(thing, partial):
        return repr((_code_of(thing.func, seen), thing.args, thing.keywords))
    if isinstance(thing, frozenset):
        return repr(sorted(map(repr, thing)))
    function = getattr(thing, "py_func", thing)  # of Numba
    function = (
        vars(type(function)).get("__call__") if callable(thing) and not isinstance(function, FunctionType) else function
    )
    if not isinstance(function, FunctionType) or function in seen:
        return repr(thing)
    seen.add(function)
    named = [
        *map(function.__globals__.get, _names_in(function.__code__)),
        *(c.cell_contents for c in function.__closure__ or ()),
    ]
    used = (
        each
        for each in named
        if isinstance(each, int | float | str | tuple)
        or (callable(each) and getattr(each, "__module__", None) == function.__module__)
    )
    parts = (function.__code__, function.__defaults__, function.__kwdefaults__, *used)
    return repr([_code_of(part, seen) for part in parts])


def _names_in(code: CodeType) -> list[str]:
    return [
        *code.co_names,
        *(name for each in code.co_consts if isinstance(each, CodeType) for name in _names_in(each)),
    ]


VERSION = f"{NUMBER}+{source_digest(Path(__file__).parent)}"
