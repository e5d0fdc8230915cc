"""The one way a function is compiled."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite.ir import FunctionType
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., object])

# Enough to vectorise sums and minima. "ninf" is left out: infinity marks what is ruled out.
_FAST_MATH = {"nnan", "nsz", "reassoc", "contract"}
_OPTIONS: dict[str, Any] = {
    "cache": True,
    "nogil": True,
    "fastmath": _FAST_MATH,
    "error_model": "numpy",
}


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. Kernels release the interpreter lock."""
    return cast(Function, numba.njit(**_OPTIONS)(function))


def _minimum(_typing: Any, left: Any, right: Any) -> Any:
    def emit(_target: Any, builder: Any, _signature: Any, operands: Any) -> Any:
        number = operands[0].type
        name = "llvm.minnum"
        function = builder.module.declare_intrinsic(
            name, [number], FunctionType(number, [number] * 2)
        )
        return builder.call(function, operands, fastmath=("nnan", "nsz"))

    return left(left, left), emit


# For `row[k] = lesser(row[k], x)`. With `min` that becomes a masked store, 3 times slower on AVX2.
lesser = cast(Callable[[float, float], float], intrinsic(_minimum))


def _drop_stale_kernels() -> None:
    """Numba watches a kernel's own file only, and would miss a change to one that it calls."""
    package = Path(__file__).parent
    changed = max(source.stat().st_mtime for source in package.rglob("*.py"))
    for index in package.rglob("*.nbi"):
        with suppress(OSError):
            if index.stat().st_mtime < changed:
                index.unlink()


_drop_stale_kernels()
