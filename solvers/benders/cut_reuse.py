"""Cuts from the first sample, for the others: section 5.3 of Taherkhani, Alumur and Hosseini."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from solvers.benders.profit_duals import Duals
from solvers.problem import Problem

# About 1 GB. Past this, the oldest rounds are forgotten.
_MOST_BYTES = 2**30


class FirstSample:
    """The scenarios of the first sample, and their duals in each round of cuts."""

    def __init__(self, futures: list[Problem]) -> None:
        self._futures = futures
        self._rounds: deque[list[Duals]] = deque()
        self._bytes = 0

    def remember(self, duals: list[Duals]) -> None:
        self._rounds.append(duals)
        self._bytes += _bytes_of(duals)
        while self._bytes > _MOST_BYTES:
            self._bytes -= _bytes_of(self._rounds.popleft())

    def duals_for(self, future: Problem) -> Iterator[Duals]:
        """Those of the scenario with the nearest demand, (79). Other distances void them."""
        apart = {
            s: float(np.abs(old.class_demand - future.class_demand).sum())
            for s, old in enumerate(self._futures)
            if old.distance is future.distance or np.array_equal(old.distance, future.distance)
        }
        if apart:
            nearest = min(apart, key=apart.__getitem__)
            # A solver that was left behind at a time limit may still add a round.
            yield from (duals[nearest] for duals in list(self._rounds))


def _bytes_of(duals: list[Duals]) -> int:
    return sum(array.nbytes for one in duals for array in one)
