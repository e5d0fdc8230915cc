"""An installation that lacks one kernel, while the test is the process that compiles it."""

import fcntl
import shutil
from contextlib import contextmanager

from solvers.kernel_folders import cache_folders
from solvers.solving import warm_up
from solvers.trials import COMMON_TRIALS
from tests.helpers.checkout import ROOT

# Every model of single allocation calls it, and it compiles in a moment.
KERNEL = "assignments.count_options"


@contextmanager
def kernel_being_compiled(folder, monkeypatch):
    """Commands that are started from now on wait for it until the block ends, and then compile it.

    They need a copy of the package, since any process reads the kernels beside the sources.
    """
    warm_up(COMMON_TRIALS)
    shutil.copytree(ROOT / "solvers", folder / "solvers")
    for source in (ROOT / "solvers").rglob("__init__.py"):
        cache = folder / source.parent.relative_to(ROOT) / "__pycache__"
        cache.mkdir(exist_ok=True)
        for usual in cache_folders(source, for_saving=False):
            for file in usual.glob("*.nbi"):
                shutil.copy(file, cache)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=":")
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    locks = []
    for file in list(folder.rglob(f"{KERNEL}-*.nbi")):
        file.unlink()
        locks.append(file.with_suffix(".lock").open("w"))
        fcntl.lockf(locks[-1], fcntl.LOCK_EX)
    assert locks
    try:
        yield
    finally:
        for lock in locks:
            lock.close()
