"""Where compiled kernels are kept: in Numba's usual places, and else in the temporary directory."""

import hashlib
import os
import stat
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from numba.core import config
from numba.misc.appdirs import AppDirs


def cache_folders(source: Path, *, for_saving: bool) -> Iterator[Path]:
    """For the kernels of this file, the preferred one first. They need not exist or be writable."""
    package = source.absolute().parent
    # Keeps apart the installations that share a cache.
    subfolder = f"{package.name}_{hashlib.sha256(os.fsencode(package)).hexdigest()[:16]}"
    if chosen := config.CACHE_DIR:  # type: ignore[attr-defined]
        yield Path(chosen, subfolder)
    yield package / "__pycache__"
    home_cache = Path(AppDirs("numba", appauthor=False).user_cache_dir)
    # For a user without a home it starts with "~", which would lie in the working directory.
    if home_cache.is_absolute():
        yield home_cache / subfolder
    if private := _private_temporary_folder(create=for_saving):
        yield private / subfolder


def _private_temporary_folder(*, create: bool) -> Path | None:
    """None if another user could have put files there, since loading a kernel runs its code."""
    if not hasattr(os, "geteuid"):
        return None
    with suppress(OSError):
        folder = Path(tempfile.gettempdir(), f"hubloc-kernels-{os.geteuid()}")
        if create:
            folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
        # Others may not even enter, as the modes of what lies inside follow the umask.
        is_closed = not status.st_mode & (stat.S_IRWXG | stat.S_IRWXO)
        if stat.S_ISDIR(status.st_mode) and status.st_uid == os.geteuid() and is_closed:
            return folder
    return None
