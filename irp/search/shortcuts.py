"""Spares Numba needless work on the functions that only kernels call. Nothing in the search depends on this file.

Numba would compile such a function anew for each kind of caller, and would optimise it and make machine code for it
together with all that it calls, although only the kernel's copy ever runs. And every call would pass every array of
the problem, whether it is used or not, because some other module might call the function too.
"""

from collections.abc import Callable
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

HOT_LEVELS = 2  # the hot loops are this low among the calls. They run faster for being optimised by themselves first

_results: dict[tuple[object, ...], object] = {}


class InnerCompiler(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> object:
        state = self.state
        key = (function, tuple(state.args), state.flags.forceinline)
        if key not in _results:
            state.library = _ForLinkingOnly(state.targetctx.codegen(), function.__qualname__)
            state.library.is_inline = state.flags.forceinline
            _results[key] = super().compile_extra(function)._replace(metadata=None)  # which cannot be shared
        return _results[key]


class _ForLinkingOnly(JITCodeLibrary):
    is_inline = False
    level = 0  # 1 if it calls only inline functions, 2 if it calls those of level 1, and so on

    def _optimize_final_module(self) -> None:
        if not self.is_inline:
            self.level = 1 + max((getattr(called, "level", 0) for called in self._linking_libraries), default=0)
        if self.level <= HOT_LEVELS:
            super()._optimize_final_module()

    def _finalize_specific(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # sets aside the copy that its callers get
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"  # LLVM makes no machine code for these
        super()._finalize_specific()


class KernelCompiler(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> object:
        self.state.library = _WholeProgram(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _WholeProgram(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr" and function.name.startswith("_ZN3irp"):
                function.linkage = "internal"  # so LLVM knows all its callers, and drops the unused arguments
        super()._optimize_final_module()
