"""A quick first bound for large networks, whose first real cut takes minutes.

Split the factors of collection and distribution into a part that equals the transfer's, and the
rest. At those parts a route costs at least the cheapest over all hubs. The rest is at least what
the way to the nearest open hub costs, which is plain facility location.
"""

from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.multiple_allocation.conditions import conditions_of
from solvers.multiple_allocation.cuts import Cuts, Point
from solvers.multiple_allocation.relaxation import Context, HubRelaxation
from solvers.multiple_allocation.separators import floor_of
from solvers.problem import Problem
from solvers.search.cheapest_hubs import choose_hubs
from solvers.search.model import Design, HubLimits, Model
from solvers.search.monitor import Monitor
from solvers.search.size_choice import SizeChoice

_LEAST_NODES, _ROUNDS = 400, 25
_ROUNDING = 1e-13


class _SpokeSeparator(NamedTuple):
    """`flow[side, b, i]` is node i's weighted flow if it is in block b, and `length[side, i, k]`
    its way to or from the kth hub."""

    floor: Floats
    flow: Floats
    length: Floats

    @property
    def nbytes(self) -> int:
        return 0

    def cut(self, point: Point, limits: HubLimits) -> tuple[Cuts, "_SpokeSeparator"]:
        """Any radius gives a cut. The tight one is that within which a whole hub is open."""
        opened = np.flatnonzero(point.openness)
        near = self.length[:, :, opened]
        order = near.argsort(axis=2)
        last = (point.openness[opened][order].cumsum(axis=2)[:, :, :-1] < 1).sum(2, keepdims=True)
        radius = np.take_along_axis(near, np.take_along_axis(order, last, axis=2), axis=2)
        constant = self.floor + (self.flow @ radius).sum(axis=(0, 2))
        saving = (self.flow @ (radius - self.length).clip(min=0)).sum(axis=0)
        return Cuts(np.arange(len(constant)), constant * (1 - _ROUNDING), saving), self

    def among(self, keep: Flags) -> "_SpokeSeparator":
        return self._replace(length=self.length[:, :, keep])


def wants_spoke_bound(problem: Problem, rules: AllowedHubSets) -> bool:
    is_plain = problem.revenue is None and problem.uncertainty is None and problem.direct is None
    return is_plain and len(rules.forced) < rules.maximum and len(rules.candidates) >= _LEAST_NODES


def bound_by_spokes(
    model: Model,
    problem: Problem,
    rules: AllowedHubSets,
    monitor: Monitor,
    block: Indices,
    start: Design,
) -> None:
    """Raise the monitor's bound."""
    hubs, distance, tariff = rules.candidates, problem.distance, problem.tariff
    parts = tariff._replace(factors=np.minimum(tariff.factors, tariff.factors[1]))
    collection, _, distribution = tariff.factors - parts.factors
    conditions = conditions_of(problem)._replace(legs=parts.legs_over(distance))
    floor = floor_of(conditions, hubs, block, monitor.thread_pool)
    sent = collection * problem.demand.sum(axis=1)
    received = distribution * problem.demand.sum(axis=0)
    flow = np.array([sent, received])[:, None] * (block == np.arange(len(floor))[:, None])
    separator = _SpokeSeparator(floor, flow, np.array([distance[:, hubs], distance[hubs].T]))
    context = Context(
        model.solve, model.evaluate, SizeChoice.of(problem, rules), floor, distance, rules.coverage
    )
    relaxation = HubRelaxation(context, separator, hubs, start)
    forced, capacity = np.isin(hubs, rules.forced), rules.capacity[hubs]
    limits = HubLimits(forced, rules.minimum, rules.maximum, capacity, rules.need)
    for _ in range(_ROUNDS):
        monitor.check_stop()
        constant, hub_price = relaxation.tighten(limits, monitor.cost)
        monitor.raise_bound(constant + choose_hubs(hub_price, limits, np.empty(len(hubs))))
