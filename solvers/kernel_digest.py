"""A digest of all that a kernel is compiled from.

Numba watches a kernel's own file only, and would miss a change to a function that it calls.
"""

import hashlib
import inspect
import pickle
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, get_args, get_type_hints

import numba

Function = TypeVar("Function", bound=Callable[..., object])
# Something from each file that says how kernels are compiled.
Compiler = tuple[Callable[..., object], ...]

_FILE_DIGESTS: dict[Callable[..., object], str] = {}


def note_source(function: Function) -> Function:
    """Read its file now, as it may be edited before the function is compiled."""
    text = Path(inspect.getfile(inspect.unwrap(function))).read_bytes()
    _FILE_DIGESTS[function] = hashlib.sha256(text).hexdigest()
    return function


def digest_of(function: Callable[..., object], compiler: Compiler) -> str:
    options = [numba.__version__, *(_FILE_DIGESTS[part] for part in compiler)]
    inputs = sorted(set(_inputs_of(function, set())))
    return hashlib.sha256(repr([options, inputs]).encode()).hexdigest()[:16]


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
