"""Machine code for kernels only.

numba would optimise each formula with all that it calls and turn it into machine code, again at every level of calls,
though only the copy inside a kernel ever runs. That is most of its time.
"""

from __future__ import annotations

from typing import Any

import numba
from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

# The library below leans on numba's internals, so any other version compiles in its own way.
_IS_KNOWN = (0, 65) <= numba.version_info.short <= (0, 68)


class _ForLinking(JITCodeLibrary):
    _final_module: Any

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        """The kernels get the code. The engine gets only the variables in which numba notes a function's module."""
        self._finalized = True
        variables = self._get_module_for_linking().global_variables
        self._final_module = binding.parse_assembly(
            "\n".join(str(each) for each in variables if "NumbaEnv" in each.name)
        )
        super()._finalize_final_module()


class FormulaCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        if _IS_KNOWN:
            self.state.library = _ForLinking(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
