"""Compiled kernels on disk. The cache only saves time, so no fault of its own fails a solve.

Numba's own cache refuses a folder that it cannot write, even to load from it, and hands damaged
machine code to LLVM, which ends the process. Here each signature has one file, with a checksum.
A file is named by a digest of the kernel's inputs, so that a stale one is never even opened: it may
name classes that are gone.
"""

import hashlib
import inspect
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from numba.core.compiler import CompileResult
from numba.core.runtime.nrt import rtsys
from numba.core.serialize import dumps

from solvers.kernel_digest import Compiler, digest_of
from solvers.kernel_folders import cache_folders
from solvers.kernel_lock import claim

_CHECKSUM_BYTES = hashlib.sha256().digest_size


class KernelCache:
    """What a Numba dispatcher needs of a cache. The files of `compiler` say how it is compiled."""

    def __init__(self, function: Callable[..., object], compiler: Compiler) -> None:
        self._function, self._compiler = function, compiler
        self._source = Path(inspect.getfile(function))
        self._stem = f"{self._source.stem}.{function.__name__}"
        # The folder of the latest load or save, for the dispatcher's `stats`.
        self.cache_path: str | None = None

    def has(self, signature: object, context: Any) -> bool:
        return any(self._sound_files(signature, context))

    def claim(self, signature: object, context: Any) -> AbstractContextManager[bool]:
        """The right to compile it, unless another process has that. It lies where the file will."""
        name = Path(self._file_name(signature, context.codegen())).with_suffix(".lock")
        return claim(folder / name for folder in cache_folders(self._source, for_saving=True))

    def load_overload(self, signature: object, context: Any) -> Any:
        """From the first folder that has a sound file. None makes Numba compile the kernel."""
        # Machine code needs only the runtime. The rest of the context takes long to import.
        rtsys.initialize(context)
        for folder, content in self._sound_files(signature, context):
            # Unpickling can raise anything.
            with suppress(Exception):
                saved_signature, parts = pickle.loads(content)
                if saved_signature == signature:
                    compiled = CompileResult._rebuild(context, *parts)
                    self.cache_path = str(folder)
                    return compiled
        return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        """In the first folder that takes the file, if any does."""
        # Such code holds addresses in this process.
        if compiled.library.has_dynamic_globals:
            return
        name = self._file_name(signature, compiled.codegen)
        content = dumps((signature, compiled._reduce()))
        for folder in cache_folders(self._source, for_saving=True):
            with suppress(OSError):
                _write_checked(folder / name, content)
                self.cache_path = str(folder)
                self._remove_stale_files(folder)
                return

    def _sound_files(self, signature: object, context: Any) -> Iterator[tuple[Path, bytes]]:
        name = self._file_name(signature, context.codegen())
        for folder in cache_folders(self._source, for_saving=False):
            with suppress(OSError, ValueError):
                yield folder, _read_checked(folder / name)

    def _remove_stale_files(self, folder: Path) -> None:
        with suppress(OSError):
            for file in folder.glob(f"{self._stem}-*.nb[ic]"):
                if self._digest not in file.name:
                    file.unlink(missing_ok=True)

    def _file_name(self, signature: object, codegen: Any) -> str:
        """The same sources have a file for each signature, processor and version of Python."""
        processor, python = codegen.magic_tuple(), sys.implementation.cache_tag
        closure = pickle.dumps([cell.cell_contents for cell in self._function.__closure__ or ()])
        variant = [str(signature), processor, python, self._function.__code__.co_code, closure]
        variant_digest = hashlib.sha256(repr(variant).encode()).hexdigest()[:16]
        return f"{self._stem}-{self._digest}.{variant_digest}.nbi"

    # Waits for the first call, since a kernel may call functions that are defined after it.
    @cached_property
    def _digest(self) -> str:
        return digest_of(self._function, self._compiler)


def _read_checked(file: Path) -> bytes:
    stored = file.read_bytes()
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    if hashlib.sha256(content).digest() != checksum:
        raise ValueError(f"{file} is damaged")
    return content


def _write_checked(file: Path, content: bytes) -> None:
    """Other processes see the whole file or none."""
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_suffix(f".{uuid.uuid4().hex}.tmp")
    try:
        draft.write_bytes(hashlib.sha256(content).digest() + content)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
