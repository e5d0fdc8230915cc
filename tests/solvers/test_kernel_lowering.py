"""Kernels skip some of Numba's bookkeeping, and must still do what Python does."""

import sys
from typing import NamedTuple

import numba
import numpy as np
import pytest

from solvers.kernel import inner_kernel, kernel, lesser
from solvers.search.knapsack import _ascending_order


class Inner(NamedTuple):
    first: np.ndarray
    second: np.ndarray


class Outer(NamedTuple):
    scale: float
    inner: Inner


@inner_kernel
def second_of(outer: Outer):
    inner = outer.inner
    return inner.second


@kernel
def shuffled(outer: Outer, swaps):
    """Returns arrays of its argument, and one of its own that has been through an argument."""
    left, right = outer.inner.first, second_of(outer)
    for _ in range(swaps):
        left, right = right, left
    own = second_of(Outer(1.0, Inner(left, np.full(2, outer.scale))))
    return left, Inner(outer.inner.first, own)


@kernel
def moved(table, flags, i, j):
    table[j, -1] = table[i, j] + 0.75
    flags[i] = not flags[-1]
    return table[-1, i]


@kernel
def lesser_of(left, right):
    return lesser(left, right)


@kernel
def order_of(key):
    return _ascending_order(key)


@pytest.mark.parametrize("swaps", [0, 1, 2])
def test_arrays_of_arguments_are_neither_leaked_nor_freed(swaps):
    arrays = np.zeros(2), np.ones(2)
    outer = Outer(7.0, Inner(*arrays))
    counts = list(map(sys.getrefcount, arrays))
    left, inner = shuffled(outer, swaps)
    assert left is arrays[swaps % 2]
    assert inner.first is arrays[0]
    assert inner.second.tolist() == [7, 7]
    del left, inner
    assert list(map(sys.getrefcount, arrays)) == counts


@pytest.mark.parametrize(
    ("arrange", "dtype", "index"),
    [
        (np.ascontiguousarray, np.float64, np.int64),
        (np.asfortranarray, np.float32, np.uint8),
        (lambda table: table[::-1, ::2], np.int64, np.int32),
    ],
    ids=["by rows", "by columns", "strided"],
)
def test_entries_are_those_that_python_finds(arrange, dtype, index):
    def outcome(function):
        table, flags = arrange(np.arange(24, dtype=dtype).reshape(4, 6)), np.zeros(3, bool)
        j = index(2 if index is np.uint8 else -2)
        return function(table, flags, index(1), j), table.tolist(), flags.tolist()

    assert outcome(moved) == outcome(moved.py_func)


def test_lesser_is_the_same_in_python():
    assert lesser_of(2.0, -np.inf) == lesser(2.0, -np.inf) == -np.inf


def test_the_knapsacks_sort_is_stable():
    for size in (0, 1, 2, 7, 8, 100):
        key = np.random.default_rng(size).integers(0, 9, size).astype(float)
        assert order_of(key).tolist() == np.argsort(key, kind="stable").tolist()


def test_other_users_of_numba_can_call_what_a_kernel_has_compiled():
    outer = Outer(7.0, Inner(np.zeros(2), np.ones(2)))
    shuffled(outer, 0)
    assert numba.njit(lambda outer: second_of(outer).sum())(outer) == 2
    assert numba.njit(lambda outer: shuffled(outer, 1)[0].sum())(outer) == 2
