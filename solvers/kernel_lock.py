"""A lock on a kernel's file, so that one process compiles the kernel and the others load it.

It is a POSIX record lock: the system drops it when its process ends, and no child inherits it. It
does not keep a process's threads apart, which Numba's compiler lock does.
"""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

if sys.platform != "win32":
    import fcntl


@contextmanager
def claim(files: Iterable[Path]) -> Iterator[bool]:
    """Lock the first of these files that can be locked. False if another process has it.

    The lock only saves time, so where there can be none, the claim is granted without it.
    """
    with ExitStack() as held:
        is_granted = True
        for file in files if sys.platform != "win32" else ():
            with suppress(OSError):
                is_granted = _lock(file, held)
                break
        yield is_granted


def _lock(file: Path, held: ExitStack) -> bool:
    file.parent.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(file, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
    held.callback(os.close, descriptor)
    try:
        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    # Whoever has opened the file by then gets a lock that guards nothing, but finds the kernel.
    held.callback(_remove, file)
    return True


def _remove(file: Path) -> None:
    with suppress(OSError):
        file.unlink()
