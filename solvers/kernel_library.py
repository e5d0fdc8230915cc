"""How LLVM treats a kernel and the functions that it calls.

Numba gives each function a library. It optimises that and makes machine code of it, and then does
both again in each caller, and in the caller's caller. Here only a library that Python calls gets
that far, with all that it calls linked in.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import llvmlite.binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.runtime.nrt import rtsys

# The start of the name of a variable that points to a function's Python globals and constants.
_ENVIRONMENT = "_ZN08NumbaEnv"


@contextmanager
def optimising_once(context: Any) -> Iterator[None]:
    """Under Numba's compiler lock, so that other users of Numba keep its usual libraries."""
    # Numba's runtime is a library too, and needs its machine code.
    rtsys.initialize(context)
    codegen = context.codegen()
    usual, codegen._library_class = codegen._library_class, _Library
    try:
        yield
    finally:
        codegen._library_class = usual


class _Library(JITCodeLibrary):
    # One that is loaded from the cache gets no modules, and has its machine code.
    _is_called_by_python = True

    def add_ir_module(self, ir_module: Any) -> None:
        # The entry point for Python comes last, if there is one.
        self._is_called_by_python = ir_module.name == "wrapper"
        super().add_ir_module(ir_module)

    def _optimize_functions(self, ll_module: Any) -> None:
        ll_module.data_layout = self._codegen._data_layout
        for function in ll_module.functions:
            # Numba would set up the passes for each declaration too.
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        if self._is_called_by_python:
            passes, builder = self._codegen._module_pass_manager()
            passes.run(self._final_module, builder)

    def _finalize_final_module(self) -> None:
        if self._is_called_by_python:
            super()._finalize_final_module()
            return
        variables = self._final_module.global_variables
        environments = [one for one in variables if one.name.startswith(_ENVIRONMENT)]
        # Numba is about to write to the function's own, so that one needs an address.
        own = [str(one) for one in environments if one.linkage == llvm.Linkage.common]
        self._codegen._add_module(llvm.parse_assembly("\n".join(own)))
        # Callers may drop those that they never read. To load one imports its module.
        for environment in environments:
            environment.linkage = "linkonce_odr"
        self._finalized = True
