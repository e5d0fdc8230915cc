"""Draws in batches. These follow from the draws alone, and not from the number of threads."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats
from solvers.checked_arrays import checked_amounts
from solvers.problem import Problem
from solvers.scenarios import batch_size
from solvers.uncertainty import Scenario

# A time limit loses the batch at hand, so it holds no more than so many draws, plus this share of
# those before it.
_FIRST_DRAWS, _GROWTH = 4, 0.25


class Batch(NamedTuple):
    """The draws from number `first` on: some that can be stacked, or any one."""

    first: int
    draws: list[Scenario]

    def stacked_demands(self, problem: Problem) -> Floats | None:
        """Draws × classes × nodes × nodes, if they can be stacked. They are checked as usual."""
        if not _can_be_stacked(problem, self.draws[0]):
            return None
        name, nominal = "a scenario's demand", problem.class_demand
        stack = np.empty((len(self.draws), *nominal.shape))
        for position, drawn in enumerate(self.draws):
            demand = nominal if drawn.demand is None else np.array(drawn.demand, ndmin=3, copy=None)
            if demand.shape != nominal.shape:
                checked_amounts(name, demand, nominal.shape)
            stack[position] = demand
        return checked_amounts(name, stack, stack.shape)


def batches_of(
    problem: Problem, draw: Callable[[int], Scenario], numbers: range
) -> Iterator[Batch]:
    most, batch = batch_size(problem), Batch(numbers.start, [])
    for number in numbers:
        drawn = draw(number)
        is_alone = not _can_be_stacked(problem, drawn)
        if is_alone and batch.draws:
            yield batch
            batch = Batch(number, [])
        batch.draws.append(drawn)
        size = min(most, _FIRST_DRAWS + _GROWTH * (batch.first - numbers.start))
        if is_alone or len(batch.draws) >= size or number == numbers[-1]:
            yield batch
            batch = Batch(number + 1, [])


def _can_be_stacked(problem: Problem, drawn: Scenario) -> bool:
    """Whether the draw changes nothing about routing on given hubs but the amounts.

    Where all demand must be served, what assignments ask of the hubs depends on the draw.
    """
    return (
        problem.allocation == "multiple"
        and (problem.spokes is None or problem.revenue is not None)
        and drawn.distance is None
    )
