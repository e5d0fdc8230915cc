"""Scenarios, as the formulations take them. A problem without any is its own only scenario."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import pairs_through_hubs
from solvers.arrays import Flags, Floats
from solvers.coverage import usable_hubs
from solvers.problem import Problem
from solvers.search.model import Design
from solvers.solution import Outcome
from solvers.uncertainty import Scenarios


class Traffic(NamedTuple):
    """Demand that must pass the hubs, weighted by probability, and the distances it travels."""

    demand: Floats
    distance: Floats


class Group(NamedTuple):
    """Scenarios that share one single allocation. Its mean cost is that of all the `traffic`.

    To that comes the demand that may go direct, which is weighted likewise, or None without such a
    rule. `usable` is nodes × hubs, or None where any node may use any hub.
    """

    futures: list[Problem]
    traffic: list[Traffic]
    usable: Flags | None
    direct_demand: Floats | None

    @property
    def outflows(self) -> Floats:
        """Scenarios × nodes."""
        return np.array([future.hub_demand.sum(axis=1) for future in self.futures])

    @property
    def promised(self) -> Flags:
        return pairs_through_hubs(self.futures)


def groups_of(problem: Problem) -> Iterator[Group]:
    """One group for a fixed allocation, and otherwise one for each scenario, in their order."""
    is_fixed = isinstance(problem.uncertainty, Scenarios) and problem.uncertainty.fixed_allocation
    for members in [problem.futures] if is_fixed else [[one] for one in problem.futures]:
        # Cost is linear in demand, so scenarios on the same distances are priced as one.
        traffic: dict[int, Traffic] = {}
        for chance, future in members:
            key, demand = id(future.distance), chance * future.hub_demand
            if key in traffic:
                demand += traffic[key].demand
            traffic[key] = Traffic(demand, future.distance)
        usable = usable_hubs(problem if is_fixed else members[0][1])
        direct = None
        if problem.direct is not None:
            direct = np.asarray(sum(p * (one.demand - one.hub_demand) for p, one in members))
        yield Group([future for _, future in members], list(traffic.values()), usable, direct)


def mean_design(problem: Problem, designs: list[Design]) -> Design:
    """Join the designs of all scenarios, which have the same hubs in the same sizes."""
    first = designs[0]
    if not isinstance(problem.uncertainty, Scenarios):
        return first

    def outcome(design: Design) -> Outcome:
        objective = design.cost if problem.revenue is None else 0.0 - design.cost
        return Outcome(objective, design.allocation, design.routes() if design.routes else None)

    chances = [scenario.probability for scenario in problem.uncertainty.listed]
    agree = all(np.all(design.allocation == first.allocation) for design in designs)
    return Design(
        float(np.dot(chances, [design.cost for design in designs])),
        first.hubs,
        first.allocation if agree else None,
        scenarios=lambda: [outcome(design) for design in designs],
        steps=first.steps,
    )
