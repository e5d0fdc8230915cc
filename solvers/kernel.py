"""The one way a function is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from llvmlite.ir import FunctionType
from numba.core import config, types
from numba.extending import lower_builtin, register_jitable, type_callable

from solvers.arrays import Floats
from solvers.kernel_cache import KernelCache
from solvers.kernel_digest import note_source
from solvers.kernel_dispatcher import KernelDispatcher
from solvers.kernel_library import optimising_once
from solvers.kernel_lowering import KernelCompiler

Function = TypeVar("Function", bound=Callable[..., object])

# Array entries to work through between two checks for a stop: some tens of milliseconds.
WORK_PER_CALL = 50_000_000
# Enough to vectorise sums and minima. "ninf" is left out: infinity marks what is ruled out.
_FAST_MATH = {"nnan", "nsz", "reassoc", "contract"}
_OPTIONS: dict[str, Any] = {
    "fastmath": _FAST_MATH,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. Kernels release the interpreter lock."""
    if config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    options = _OPTIONS | {"nopython": True, "nogil": True}
    cache = KernelCache(note_source(function), _COMPILER)
    return cast(Function, KernelDispatcher(function, options, cache))


_COMPILER = note_source(kernel), note_source(KernelCompiler), note_source(optimising_once)


def inner_kernel(function: Function) -> Function:
    """For what only kernels call. It gets no entry point for Python, which is slow to compile."""
    return register_jitable(**_OPTIONS, pipeline_class=KernelCompiler)(note_source(function))


def hot_kernel(function: Function) -> Function:
    """An inner kernel that is called for every pair of nodes, and may not allocate.

    It counts no references to its arrays, which would take longer than its work.
    """
    return register_jitable(
        **_OPTIONS, pipeline_class=KernelCompiler, _nrt=False, forceinline=True
    )(note_source(function))


@inner_kernel
def dot(left: Floats, right: Floats) -> float:
    """Array expressions take a second each to compile, and np.dot needs SciPy."""
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@hot_kernel
def largest(values: Floats) -> float:
    """An array's own `max` is slow to compile, and a hot kernel cannot compile it at all."""
    most = -np.inf
    for i in range(len(values)):
        most = max(most, values[i])
    return most


@inner_kernel
def copy_into(target: Floats, source: Floats) -> None:
    """Assigning an array to a slice takes seconds to compile."""
    for i in range(len(target)):
        target[i] = source[i]


def lesser(left: Any, right: Any) -> float:
    """For `row[k] = lesser(row[k], x)`. `min` makes a masked store, 3 times slower on AVX2."""
    return float(min(left, right))


@type_callable(lesser)
def _type_lesser(_context: Any) -> Any:
    return lambda left, right: left(left, left)


@lower_builtin(lesser, types.Float, types.Float)  # type: ignore[untyped-decorator]
def _emit_lesser(_target: Any, builder: Any, _signature: Any, operands: Any) -> Any:
    number = operands[0].type
    function_type = FunctionType(number, [number] * 2)
    function = builder.module.declare_intrinsic("llvm.minnum", [number], function_type)
    return builder.call(function, operands, fastmath=("nnan", "nsz"))
