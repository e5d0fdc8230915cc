"""What the models with scenarios share."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.legs import Legs
from solvers.problem import Problem
from solvers.search.model import Design
from solvers.solution import Outcome

Future = tuple[float, Problem]

# Scenarios are routed in batches: long enough to be worth a call, small enough for the cache.
_BATCH_SCENARIOS, _BATCH_NUMBERS = 100, 250_000


def batch_size(problem: Problem) -> int:
    return min(_BATCH_SCENARIOS, max(1, _BATCH_NUMBERS // problem.class_demand.size))


def by_distance(futures: Sequence[Future]) -> list[Indices]:
    """The positions of the scenarios, in groups that have the same distances."""
    groups: dict[tuple[float, int], list[int]] = {}
    for s, (_, future) in enumerate(futures):
        distance, attempt = future.distance, 0
        fingerprint = float(distance[0] @ distance[:, -1] + distance.sum())
        while (members := groups.setdefault((fingerprint, attempt), [])) and not np.array_equal(
            distance, futures[members[0]][1].distance
        ):
            attempt += 1
        members.append(s)
    return [np.array(members) for members in groups.values()]


def with_legs(futures: Iterable[Future]) -> Iterator[tuple[float, Problem, Legs]]:
    """Scenarios that have the very same distances share their legs."""
    known: dict[int, Legs] = {}
    for chance, future in futures:
        if id(future.distance) not in known:
            known[id(future.distance)] = future.legs
        yield chance, future, known[id(future.distance)]


def mean_demand(futures: Sequence[Future]) -> tuple[float, Floats]:
    """The probability of these scenarios, and their mean demand by class once one has come."""
    total, first = sum(chance for chance, _ in futures), futures[0][1].class_demand
    if len(futures) == 1 or total == 0:
        return total, first
    mean = np.zeros_like(first)
    for chance, future in futures:
        mean += chance / total * future.class_demand
    return total, mean


def outcomes_of(problem: Problem, designs: Iterable[Design]) -> list[Outcome]:
    """From the network in each scenario."""
    return [
        Outcome(
            problem.objective_of(one.cost), one.allocation, one.routes() if one.routes else None
        )
        for one in designs
    ]
