"""A kernel is compiled again only when it must be, and no fault of the cache fails a call."""

import ctypes
import importlib
import os
import pkgutil
import resource
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context

import pytest
from numba.core import config
from numba.extending import is_jitted

import solvers
from solvers import kernel_compiling
from solvers.kernel_digest import _inputs_of

# CAP_DAC_OVERRIDE and CAP_DAC_READ_SEARCH, by which root ignores the modes of files.
OVERRIDING_CAPABILITIES = 0b110
CAPABILITY_VERSION = 0x20080522

SOURCES = {
    "__init__": "",
    "numbers": "STEP = 1\nOFFSET = 0\n\n\ndef unused(): ...\n",
    "tuples": (
        "from typing import NamedTuple\n"
        "class Inner(NamedTuple):\n    left: int\n    right: int\n"
        "class Outer(NamedTuple):\n    inner: Inner\n"
    ),
    "deep": ("from solvers.kernel import hot_kernel\n@hot_kernel\ndef scaled(x): return 10 * x\n"),
    "middle": (
        "from sample import numbers\nfrom sample.deep import scaled\n"
        "from sample.numbers import STEP\nfrom solvers.kernel import inner_kernel\n"
        "@inner_kernel\ndef stepped(x): return scaled(x) + STEP + numbers.OFFSET\n"
    ),
    "tiny": "from solvers.kernel import kernel\n@kernel\ndef doubled(x): return 2 * x\n",
    "top": (
        "from sample.middle import stepped\nfrom sample.tuples import Outer\n"
        "from solvers.kernel import kernel\n"
        "@kernel\ndef through_others(x): return later(x)\n"
        "@kernel\ndef later(x): return stepped(x)\n"
        "@kernel\ndef of_tuple(outer: Outer): return outer.inner.left\n"
    ),
}


@pytest.fixture
def package(tmp_path, monkeypatch):
    (folder := tmp_path / "sample").mkdir()
    for name, text in SOURCES.items():
        (folder / f"{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(config, "CACHE_DIR", "")
    for name in ("home", "temporary"):
        (tmp_path / name).mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    yield folder
    forget()


@pytest.fixture
def obeying_modes():
    """Root gives up its exemption from the modes of files, for the length of a test."""
    if os.geteuid() != 0:
        yield
        return
    if sys.platform != "linux":
        pytest.skip("root ignores the modes of files")
    libc, header = ctypes.CDLL(None), (ctypes.c_uint32 * 2)(CAPABILITY_VERSION, 0)
    capabilities = (ctypes.c_uint32 * 6)()
    assert libc.capget(header, capabilities) == 0
    effective = capabilities[0]
    capabilities[0] &= ~OVERRIDING_CAPABILITIES
    assert libc.capset(header, capabilities) == 0
    yield
    capabilities[0] = effective
    assert libc.capset(header, capabilities) == 0


@pytest.fixture
def make_read_only(obeying_modes, tmp_path):
    def make(*trees):
        for folder in folders_in(*trees):
            folder.chmod(0o555)
            with pytest.raises(PermissionError):
                (folder / "probe").touch()

    yield make
    for folder in folders_in(tmp_path):
        folder.chmod(0o700)


@pytest.fixture
def private_folder(package, tmp_path, make_read_only):
    """The last resort, with none of Numba's usual places writable."""
    make_read_only(package, tmp_path / "home")
    return tmp_path / "temporary" / f"hubloc-kernels-{os.geteuid()}"


def folders_in(*trees):
    return [path for tree in trees for path in (tree, *tree.rglob("*")) if path.is_dir()]


def cached_in(tree):
    return sorted(tree.rglob("*.nb[ic]"))


def forget():
    for name in [name for name in sys.modules if name.partition(".")[0] == "sample"]:
        del sys.modules[name]


def start():
    """As a new process would."""
    forget()
    return importlib.import_module("sample.top"), importlib.import_module("sample.tuples")


def answers_and_compiled(top, tuples):
    outer = tuples.Outer(tuples.Inner(1, 2))
    answers = top.through_others(2), top.of_tuple(outer)
    kernels = top.through_others, top.of_tuple
    return answers, [kernel.__name__ for kernel in kernels if kernel.stats.cache_misses]


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize(
    ("file", "old", "new", "answers", "compiled"),
    [
        ("deep", "10 * x", "20 * x", (41, 1), ["through_others"]),
        ("numbers", "STEP = 1", "STEP = 3", (23, 1), ["through_others"]),
        ("numbers", "OFFSET = 0", "OFFSET = 5", (26, 1), ["through_others"]),
        ("tuples", "left: int\n    right", "right: int\n    left", (21, 2), ["of_tuple"]),
        ("numbers", "def unused", "def renamed", (21, 1), []),
    ],
)
def test_only_what_an_edit_reaches_is_compiled_again(package, file, old, new, answers, compiled):
    assert answers_and_compiled(*start()) == ((21, 1), ["through_others", "of_tuple"])
    edit(package / f"{file}.py", old, new)
    top, tuples = start()
    assert answers_and_compiled(top, tuples) == (answers, compiled)
    assert len(list(package.rglob("*.nbi"))) == 3


def test_a_kernel_compiles_around_one_that_is_loaded(package):
    start()[0].later(2)
    top, _ = start()
    assert top.through_others(2) == 21
    assert (len(top.later.stats.cache_hits), len(top.later.stats.cache_misses)) == (1, 0)


def test_a_process_with_older_sources_leaves_nothing_stale(package):
    older = start()
    edit(package / "deep.py", "10 * x", "20 * x")
    assert answers_and_compiled(*older)[0] == (21, 1)
    assert answers_and_compiled(*start())[0] == (41, 1)


def tiny_kernel_is(argument=21):
    """Whether a new process has it "compiled" or "loaded". Its answer must be right either way."""
    forget()
    doubled = importlib.import_module("sample.tiny").doubled
    assert doubled(argument) == 2 * argument
    return "compiled" if doubled.stats.cache_misses else "loaded"


def test_each_signature_is_kept(package):
    outcomes = [tiny_kernel_is(argument) for argument in (21, 0.25, 21, 0.25)]
    assert outcomes == ["compiled", "compiled", "loaded", "loaded"]


def test_the_temporary_directory_is_left_alone_while_the_home_is_writable(
    package, tmp_path, make_read_only
):
    make_read_only(package)
    assert [tiny_kernel_is(), tiny_kernel_is()] == ["compiled", "loaded"]
    assert cached_in(tmp_path / "home")
    assert not list((tmp_path / "temporary").iterdir())


def test_the_temporary_directory_serves_when_no_usual_place_is_writable(private_folder):
    assert [tiny_kernel_is(), tiny_kernel_is()] == ["compiled", "loaded"]
    assert cached_in(private_folder)


def test_a_kernel_runs_when_nothing_is_writable(private_folder, make_read_only, tmp_path):
    make_read_only(private_folder.parent)
    assert [tiny_kernel_is(), tiny_kernel_is()] == ["compiled", "compiled"]
    assert not cached_in(tmp_path)


def test_a_kernel_runs_without_a_temporary_directory(private_folder, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", None)
    monkeypatch.setattr(tempfile, "_candidate_tempdir_list", list)
    assert tiny_kernel_is() == "compiled"


@pytest.mark.parametrize("flaw", ["group may write", "all may write", "symlink", "another's"])
def test_a_temporary_folder_that_others_could_fill_is_not_used(
    private_folder, tmp_path, monkeypatch, flaw
):
    tiny_kernel_is()
    if flaw == "symlink":
        private_folder.symlink_to(private_folder.rename(tmp_path / "elsewhere"))
    elif flaw == "another's":
        # Only root could give the folder away, so the user changes instead.
        user = os.geteuid() + 1
        private_folder.rename(private_folder.with_name(f"hubloc-kernels-{user}"))
        monkeypatch.setattr(os, "geteuid", lambda: user)
    else:
        private_folder.chmod(0o770 if flaw == "group may write" else 0o707)
    [file] = cached_in(tmp_path)
    assert tiny_kernel_is() == "compiled"
    file.unlink()
    tiny_kernel_is()
    assert not cached_in(tmp_path)


@pytest.mark.parametrize("place", ["NUMBA_CACHE_DIR", "the package"])
def test_kernels_load_from_a_folder_that_has_become_read_only(
    package, tmp_path, monkeypatch, make_read_only, place
):
    folder = package
    if place == "NUMBA_CACHE_DIR":
        monkeypatch.setattr(config, "CACHE_DIR", str(folder := tmp_path / "image"))
    tiny_kernel_is()
    assert cached_in(folder) == cached_in(tmp_path) != []
    make_read_only(folder)
    assert tiny_kernel_is() == "loaded"
    # What that folder lacks is kept in the next, and both are read.
    outcomes = [tiny_kernel_is(argument) for argument in (0.25, 0.25, 21)]
    assert outcomes == ["compiled", "loaded", "loaded"]


def with_a_changed_byte(content):
    """In the machine code, where unpickling notices nothing."""
    position = max(content.find(b"\x7fELF"), 0) + 1
    return content[:position] + bytes([content[position] ^ 0xFF]) + content[position + 1 :]


@pytest.mark.parametrize(
    "damaged",
    [lambda _: b"", lambda content: content[: len(content) // 2], with_a_changed_byte],
    ids=["empty", "truncated", "a changed byte"],
)
def test_a_damaged_file_is_replaced(package, damaged):
    tiny_kernel_is()
    for file in cached_in(package):
        file.write_bytes(damaged(file.read_bytes()))
    assert [tiny_kernel_is(), tiny_kernel_is()] == ["compiled", "loaded"]


def test_a_file_that_may_be_neither_read_nor_replaced_is_passed_over(package, make_read_only):
    tiny_kernel_is()
    for file in cached_in(package):
        file.chmod(0)
    make_read_only(package)
    assert [tiny_kernel_is(), tiny_kernel_is()] == ["compiled", "loaded"]


def test_a_file_that_may_not_be_read_is_replaced(package, obeying_modes):
    tiny_kernel_is()
    for file in cached_in(package):
        file.chmod(0)
    assert [tiny_kernel_is(), tiny_kernel_is()] == ["compiled", "loaded"]


@contextmanager
def full_disk():
    """Files can be made, but a write fails after its first bytes."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_full_disk_fails_no_call_and_keeps_no_part_of_a_file(package, tmp_path):
    with full_disk():
        tiny_kernel_is()
    assert {path.suffix for path in tmp_path.rglob("*") if path.is_file()} == {".py"}


def test_a_user_without_a_home_gets_no_cache_in_the_working_directory(
    private_folder, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os.path, "expanduser", lambda path: path)
    tiny_kernel_is()
    assert cached_in(tmp_path) == cached_in(private_folder) != []


def kernels_and_those_compiled():
    """By name, after this process has run the command."""
    kernel_compiling.main()
    names = [module.name for module in pkgutil.walk_packages(solvers.__path__, "solvers.")]
    spaces = [vars(importlib.import_module(name)) for name in names]
    kernels = {value for space in spaces for value in space.values() if is_jitted(value)}
    # A kernel that is loaded holds the code of those that it calls, and does not load them.
    reached = set()
    for kernel in kernels:
        if kernel.signatures:
            list(_inputs_of(kernel, reached))
    return {
        f"{kernel.__module__}.{kernel.__name__}": kernel.py_func in reached for kernel in kernels
    }


@pytest.mark.slow
def test_the_command_for_the_image_compiles_every_kernel():
    # In a new process, where no other test has called a kernel.
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        is_compiled = process.submit(kernels_and_those_compiled).result()
    assert is_compiled
    assert [name for name in is_compiled if not is_compiled[name]] == []
