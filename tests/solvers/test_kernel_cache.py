"""An edit recompiles the kernels that depend on it, and no others."""

import importlib
import sys
from pathlib import Path

import pytest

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
    yield folder
    forget()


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
    assert len(list(Path(top.later.stats.cache_path).glob("*.nbi"))) == 3


def test_a_process_with_older_sources_leaves_nothing_stale(package):
    older = start()
    edit(package / "deep.py", "10 * x", "20 * x")
    assert answers_and_compiled(*older)[0] == (21, 1)
    assert answers_and_compiled(*start())[0] == (41, 1)
