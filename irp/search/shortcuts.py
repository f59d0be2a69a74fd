"""Spares Numba work that is of no use for a function that only kernels call. Nothing in the search depends on this.

Numba would make machine code for each such function, with all that it calls, although only the kernel's copy ever runs.
It would also compile the function anew for each kind of caller.
"""

from collections.abc import Callable
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_results: dict[tuple[object, ...], object] = {}


class InnerCompiler(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> object:
        state = self.state
        key = (function, tuple(state.args), state.flags.forceinline)
        if key not in _results:
            state.library = _ForLinkingOnly(state.targetctx.codegen(), function.__qualname__)
            _results[key] = super().compile_extra(function)._replace(metadata=None)  # which cannot be shared
        return _results[key]


class _ForLinkingOnly(JITCodeLibrary):
    def _finalize_specific(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # the copy that its callers get
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"  # LLVM makes no machine code for these
        super()._finalize_specific()
