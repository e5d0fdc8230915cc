"""Processes that need the same kernel: one compiles it, and the others load it."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import pytest

from solvers import kernel_dispatcher, kernel_sharing
from solvers.kernel_folders import cache_folders
from solvers.kernel_notices import on_compiling, one_wait
from solvers.kernel_sharing import run_without_waiting
from tests.helpers.checkout import ROOT
from tests.helpers.servers import eventually

SOURCE = """
from numba.extending import intrinsic
from solvers.kernel import kernel
@intrinsic
def same(_, x): return x(x), lambda *parts: parts[-1][0]
@kernel
def only_compiled(x): return same(x)
@kernel
def doubled(x): return 2 * x
@kernel
def tripled(x): return 3 * x
@kernel
def around(x): return doubled(x) + 1
@kernel
def counted_to(end):
    count = 0
    while count < end: count += 1
    return count
"""
# It stops in the middle of compiling, until it reads a line.
HOLDER = """
import sys
from numba.core import event
import shared_kernels

class Pause(event.Listener):
    def on_start(self, _):
        print("compiling", flush=True)
        sys.stdin.readline()
    def on_end(self, _): ...

event.register("numba:compile", Pause())
getattr(shared_kernels, sys.argv[1])(1)
"""


@pytest.fixture
def kernels(tmp_path, monkeypatch):
    (tmp_path / "shared_kernels.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)
    yield import_module("shared_kernels")
    del sys.modules["shared_kernels"]


@pytest.fixture
def notices():
    heard = []
    with on_compiling(heard.append):
        yield heard


@pytest.fixture
def start_compiling(kernels, tmp_path):
    """Gives a process that holds this kernel's lock."""
    processes = []

    def start(name):
        process = subprocess.Popen(
            [sys.executable, "-c", HOLDER, name],
            env=os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        processes.append(process)
        assert process.stdout.readline() == b"compiling\n"
        return process

    yield start
    for process in processes:
        with process:
            process.kill()


def was_compiled(kernel):
    return bool(kernel.stats.cache_misses)


@pytest.mark.parametrize("ending", ["finishes", "is killed"])
def test_threads_wait_for_the_process_that_compiles(kernels, start_compiling, notices, ending):
    holder = start_compiling("doubled")
    with ThreadPoolExecutor(2) as threads:
        calls = [threads.submit(kernels.doubled, 4) for _ in range(2)]
        eventually(lambda: notices)
        assert not any(call.done() for call in calls)
        if ending == "is killed":
            holder.kill()
        holder.communicate()
        assert [call.result() for call in calls] == [8, 8]
    assert was_compiled(kernels.doubled) == (ending == "is killed")
    assert notices == [True, False]


def test_a_kernel_waits_for_one_that_it_calls(kernels, start_compiling, notices):
    holder = start_compiling("doubled")
    with ThreadPoolExecutor(1) as threads:
        call = threads.submit(run_without_waiting, lambda: kernels.around(4))
        eventually(lambda: notices)
        holder.communicate()
        assert call.result()
    assert kernels.around(4) == 9
    assert (was_compiled(kernels.around), was_compiled(kernels.doubled)) == (True, False)


def test_a_holder_that_never_goes_on_is_not_waited_for_forever(
    kernels, start_compiling, monkeypatch
):
    start_compiling("doubled")
    monkeypatch.setattr(kernel_dispatcher, "_MOST_SECONDS_OF_WAITING", 0.2)
    assert kernels.doubled(4) == 8
    assert was_compiled(kernels.doubled)


def test_a_warm_up_goes_on_to_a_kernel_that_is_free(kernels, start_compiling):
    start_compiling("doubled")
    answers = []
    assert not run_without_waiting(lambda: answers.append(kernels.tripled(kernels.doubled(1))))
    assert answers == [6]
    assert (kernels.doubled.signatures, was_compiled(kernels.tripled)) == ([], True)


def test_a_kernel_that_runs_as_python_compiles_those_that_it_calls(kernels, start_compiling):
    start_compiling("around")
    answers = []

    def work():
        # Enough for the kernel's own lines, but not for the compiler's.
        kernel_sharing.current_passing.get().lines_left = 1000
        answers.append(kernels.around(4))

    assert not run_without_waiting(work)
    assert (answers, was_compiled(kernels.doubled)) == ([9], True)


def test_a_warm_up_gives_up_a_long_loop_in_python(kernels, start_compiling):
    start_compiling("counted_to")
    answers, tracer = [], sys.gettrace()
    assert not run_without_waiting(lambda: answers.append(kernels.counted_to(10**15)))
    assert (answers, sys.gettrace(), kernel_sharing.current_passing.get()) == ([], tracer, None)


def test_a_warm_up_waits_for_a_kernel_that_python_cannot_run_and_passes_the_next(
    kernels, start_compiling
):
    holder, answers = start_compiling("only_compiled"), []
    start_compiling("doubled")

    def work():
        if kernel_sharing.current_passing.get().must_wait_for:
            holder.communicate()
        answers.append(kernels.doubled(kernels.only_compiled(4)))

    assert not run_without_waiting(work)
    assert (answers, was_compiled(kernels.only_compiled)) == ([8], False)


def test_a_true_fault_of_a_warm_up_is_raised(kernels):
    with pytest.raises(ZeroDivisionError):
        run_without_waiting(lambda: 1 / kernels.doubled(0))


def test_a_folder_in_place_of_the_lock_is_harmless(kernels, start_compiling, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    holder = start_compiling("doubled")
    holder.kill()
    holder.wait()
    [lock] = next(cache_folders(tmp_path / "shared_kernels.py", for_saving=False)).glob("*.lock")
    lock.unlink()
    lock.mkdir()
    assert kernels.doubled(4) == 8


def test_one_notice_covers_a_warm_up_and_loading_gives_none(kernels, notices):
    with one_wait():
        kernels.doubled(1)
        kernels.tripled(1)
    assert notices == [True, False]
    del sys.modules["shared_kernels"]
    assert import_module("shared_kernels").doubled(1) == 2
    assert notices == [True, False]
