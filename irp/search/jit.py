"""How the hot loops are compiled. Run with NUMBA_DISABLE_JIT=1 to step through them in a debugger."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from platformdirs import user_cache_path

from irp.search.shortcuts import InnerCompiler, KernelCompiler

Function = TypeVar("Function", bound=Callable[..., Any])
Floats = NDArray[np.float64]
Integers = NDArray[np.integer]
Flags = NDArray[np.bool_]

_config: Any = numba.config  # its settings are made at import, so they have no types
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}

as_int = cast(Callable[[Any], int], np.int64)  # widen a narrow integer, or its callee is compiled a second time
unsigned = cast(Callable[[Any], int], np.uint64)  # such an index skips the check for counting from the end

COMPILABLE: set[Callable[..., Any]] = set()  # every kernel and inner function
_uncompiled = ContextVar("uncompiled", default=False)


def package_of(function: Callable[..., Any]) -> str:
    return function.__module__.removeprefix("irp.").partition(".")[0]


@cache
def cache_folder(package: str) -> Path:
    # Numba notices a change to a kernel's own file, but not to the kernels it calls: key the cache on them all.
    search = Path(__file__).parent
    indices = search.with_name("model") / "operators.py"  # kernels know an operator by its place there
    files = {*search.rglob("*.py"), *search.with_name(package).rglob("*.py"), indices}
    sources = b"".join(path.read_bytes() for path in sorted(files))
    root = Path(_config.CACHE_DIR) if _config.CACHE_DIR else user_cache_path("irp-lab")
    return root / f"{hashlib.sha256(sources).hexdigest()[:12]}-{numba.__version__}"


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, so pages stay responsive while it runs."""
    COMPILABLE.add(function)
    usual, _config.CACHE_DIR = _config.CACHE_DIR, str(cache_folder(package_of(function)))
    try:
        compiled = numba.njit(function, cache=True, nogil=True, pipeline_class=KernelCompiler, **_OPTIONS)
    except RuntimeError:  # no folder can be written
        compiled = numba.njit(function, nogil=True, pipeline_class=KernelCompiler, **_OPTIONS)
    finally:
        _config.CACHE_DIR = usual
    return cast(Function, wraps(function)(lambda *arguments: (function if _uncompiled.get() else compiled)(*arguments)))


def inner(function: Function, **options: bool) -> Function:
    """Compile a function that only kernels call. It may not allocate, and so need not count references."""
    COMPILABLE.add(function)
    compile_into_callers = numba.extending.register_jitable(
        _nrt=False, no_cpython_wrapper=True, pipeline_class=InnerCompiler, **_OPTIONS, **options
    )
    return cast(Function, compile_into_callers(function))


def inline(function: Function) -> Function:
    """The same for a small function in a hot loop, where passing the arrays would cost more than its work."""
    return inner(function, forceinline=True)


@contextmanager
def uncompiled() -> Iterator[None]:
    """Meanwhile this thread runs the kernels as the plain Python that they are."""
    before = _uncompiled.set(True)
    try:
        with np.errstate(all="ignore"):  # compiled code does not warn of infinity minus infinity either
            yield
    finally:
        _uncompiled.reset(before)


@inline
def below(rng: Generator, count: int) -> int:
    """A random whole number from 0 to count - 1."""
    return int(rng.random() * count)


@inner
def between(rng: Generator, low: float, high: float) -> float:
    """A random number, with every order of magnitude from low to high equally likely."""
    return low * (high / low) ** rng.random()


@inner
def shuffle(rng: Generator, items: Integers, count: int) -> None:
    for last in range(count - 1, 0, -1):
        other = below(rng, last + 1)
        items[last], items[other] = items[other], items[last]
