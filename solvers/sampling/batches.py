"""Draws in batches. They follow from the draws alone, and not from the number of threads."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats
from solvers.checked_arrays import checked_amounts
from solvers.problem import Problem
from solvers.scenarios import batch_size
from solvers.uncertainty import Scenario


class Batch(NamedTuple):
    """The draws from number `first` on: some that can be stacked, or any one."""

    first: int
    draws: list[Scenario]

    def draws_from(self, number: int) -> list[Scenario]:
        return self.draws[max(0, number - self.first) :]


def batches_of(
    problem: Problem, draw: Callable[[int], Scenario], numbers: range
) -> Iterator[Batch]:
    size, waiting = batch_size(problem), list[Scenario]()
    for number in numbers:
        drawn = draw(number)
        is_alone = not can_be_stacked(problem, drawn)
        if is_alone and waiting:
            yield Batch(number - len(waiting), waiting)
            waiting = []
        waiting.append(drawn)
        if is_alone or len(waiting) == size or number == numbers[-1]:
            yield Batch(number + 1 - len(waiting), waiting)
            waiting = []


def can_be_stacked(problem: Problem, drawn: Scenario) -> bool:
    """Whether the draw changes nothing about routing on given hubs but the amounts.

    Where all demand must be served, what assignments ask of the hubs depends on the draw.
    """
    return (
        problem.allocation == "multiple"
        and (problem.spokes is None or problem.revenue is not None)
        and drawn.distance is None
    )


def stacked_demands(problem: Problem, draws: list[Scenario]) -> Floats:
    """Draws × classes × nodes × nodes. Raises ValueError as a problem does on such a scenario."""
    name, nominal = "a scenario's demand", problem.class_demand
    stack = np.empty((len(draws), *nominal.shape))
    for position, drawn in enumerate(draws):
        demand = nominal if drawn.demand is None else np.array(drawn.demand, ndmin=3, copy=None)
        if demand.shape != nominal.shape:
            checked_amounts(name, demand, nominal.shape)
        stack[position] = demand
    return checked_amounts(name, stack, stack.shape)
