"""What happens when a kernel is first called with arguments of some types."""

import gc
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.core.targetconfig import ConfigStack

from solvers.kernel_cache import KernelCache
from solvers.kernel_library import optimising_once
from solvers.kernel_lowering import KernelCompiler
from solvers.kernel_notices import compiling
from solvers.kernel_sharing import current_passing, without_line_limit

# Far longer than any kernel takes. The lock's holder is then suspended, or waits for this process.
_MOST_SECONDS_OF_WAITING = 120
_SECONDS_BETWEEN_CLAIMS = 0.05


class _TakenError(Exception):
    """Another process is compiling the kernel, and this one would rather not wait."""


class KernelDispatcher(CPUDispatcher):
    """Loads the kernel, or compiles it, or waits until another process has."""

    def __init__(
        self, function: Callable[..., object], options: dict[str, Any], cache: KernelCache
    ) -> None:
        super().__init__(function, targetoptions=options, pipeline_class=KernelCompiler)
        self._cache: KernelCache = cache

    def _compile_for_args(self, *arguments: Any, **keywords: Any) -> Any:
        """Numba calls what this returns."""
        try:
            with without_line_limit():
                return super()._compile_for_args(*arguments, **keywords)  # type: ignore[misc]
        except _TakenError as taken:
            return partial(taken.args[0].run_as_python, self.py_func)

    def compile(self, signature: Any) -> Any:
        with global_compiler_lock, _without_garbage_collection():
            if signature in self.overloads or self._cache.has(signature, self.targetctx):
                return super().compile(signature)
            # Numba looks in the cache again, where the lock's last holder has left the kernel.
            with compiling(), self._turn_to_compile(signature), optimising_once(self.targetctx):
                return super().compile(signature)

    @contextmanager
    def _turn_to_compile(self, signature: Any) -> Iterator[None]:
        deadline = time.monotonic() + _MOST_SECONDS_OF_WAITING
        while True:
            with self._cache.claim(signature, self.targetctx) as is_granted:
                if is_granted or time.monotonic() > deadline:
                    yield
                    return
            # A kernel that is being compiled needs the code of those that it calls.
            passing = None if ConfigStack() else current_passing.get()
            if passing and self.py_func not in passing.must_wait_for:
                raise _TakenError(passing)
            time.sleep(_SECONDS_BETWEEN_CLAIMS)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """The compiler makes millions of objects that stay, and each collection would walk them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
