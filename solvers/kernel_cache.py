"""Numba's cache on disk, kept fresh by all that a kernel is compiled from.

Numba watches a kernel's own file only, and would miss a change to a function that it calls. Here
the cached files are named by a digest of all its inputs, so that a stale one is never even opened:
it may name classes that are gone.
"""

import hashlib
import inspect
import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, get_args, get_type_hints

from numba.core.caching import FunctionCache, IndexDataCacheFile

Function = TypeVar("Function", bound=Callable[..., object])

_FILE_DIGESTS: dict[Callable[..., object], str] = {}


def note_source(function: Function) -> Function:
    """Read its file now, as it may be edited before the function is compiled."""
    text = Path(inspect.getfile(function)).read_bytes()
    _FILE_DIGESTS[function] = hashlib.sha256(text).hexdigest()
    return function


class KernelCache:
    """What a Numba dispatcher needs of a cache. `decorator`'s file has the compiler's options."""

    def __init__(self, function: Callable[..., object], decorator: Callable[..., object]) -> None:
        self._function, self._decorator = function, decorator

    def __getattr__(self, name: str) -> Any:
        return getattr(self._files, name)

    def save_overload(self, signature: object, compiled: object) -> None:
        self._files.save_overload(signature, compiled)
        stem = f"{Path(inspect.getfile(self._function)).stem}.{self._function.__name__}"
        for file in Path(self._files.cache_path).glob(f"{stem}-*.nb[ic]"):
            if self._digest not in file.name:
                with suppress(OSError):
                    file.unlink()

    # Both wait for the first call, since a kernel may call functions that are defined after it.
    @cached_property
    def _digest(self) -> str:
        options = _FILE_DIGESTS[self._decorator]
        inputs = sorted(set(_inputs_of(self._function, set())))
        return hashlib.sha256(repr([options, inputs]).encode()).hexdigest()[:16]

    @cached_property
    def _files(self) -> Any:
        files: Any = FunctionCache(self._function)  # type: ignore[no-untyped-call]
        name = f"{files._impl.filename_base}.{self._digest}"
        files._cache_file = IndexDataCacheFile(files.cache_path, name, self._digest)  # type: ignore[no-untyped-call]
        return files


def _inputs_of(part: Any, seen: set[object]) -> Iterator[str]:
    """The files of the functions that it reaches, their constants, and their tuples' fields."""
    part = getattr(part, "py_func", part)
    is_named_tuple = isinstance(part, type) and hasattr(part, "_fields")
    if not (is_named_tuple or (isinstance(part, FunctionType) and part in _FILE_DIGESTS)):
        for argument in get_args(part):
            yield from _inputs_of(argument, seen)
        return
    if part in seen:
        return
    seen.add(part)
    used = list(get_type_hints(part).values())
    if is_named_tuple:
        yield f"{part.__module__}.{part.__name__} {part._fields} {part._field_defaults}"
    else:
        yield f"{part.__name__} {part.__defaults__} {_FILE_DIGESTS[part]}"
        for name, value in _globals_of(part):
            used.append(value)
            if not (callable(value) or isinstance(value, ModuleType)):
                yield f"{part.__name__} {name} {pickle.dumps(value)!r}"
    for value in used:
        yield from _inputs_of(value, seen)


def _globals_of(function: FunctionType) -> list[tuple[str, object]]:
    """Also those that it reads from another module of its package, as in `module.NAME`."""
    names, package = set(_names_in(function.__code__)), function.__module__.partition(".")[0]
    spaces = [function.__globals__]
    for name in names & function.__globals__.keys():
        module = function.__globals__[name]
        if isinstance(module, ModuleType) and module.__name__.partition(".")[0] == package:
            spaces.append(vars(module))
    return [(name, space[name]) for space in spaces for name in names & space.keys()]


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
