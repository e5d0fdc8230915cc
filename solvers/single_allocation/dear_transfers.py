"""Single allocation where a transfer costs far more than both spokes together.

A network then keeps nearly all nodes at one hub, and much of its cost is the other hubs' own
traffic. A relaxation escapes that by opening many hubs a little. But once the hubs are given, each
node's traffic with them is linear in its allocation, which bounds a hub set very quickly.
"""

import numpy as np

from solvers.arrays import Floats
from solvers.kernel import WORK_PER_CALL, kernel, lesser
from solvers.legs import weighted
from solvers.search.model import HubSets
from solvers.single_allocation.costs import Costs
from solvers.single_allocation.model import SingleAllocation

_ROUNDING = 1e-13
# Bounding so many pairs of a set and a node takes about a second.
_LISTED_NODES = 30_000_000


class DearTransfers(SingleAllocation):
    @property
    def listable(self) -> int:
        return _LISTED_NODES // (self._problem.size * len(self._evaluator.plans))

    def screen(self, sets: HubSets, target: float, *, is_new: bool) -> None:
        stride = max(1, WORK_PER_CALL // (self._problem.size * (1 + sets.members.shape[1]) ** 2))
        for first in range(0, len(sets.bound) if is_new else 0, stride):
            part = sets.among(slice(first, first + stride))
            total = np.append(self._problem.fixed_cost[sets.hubs], 0)[part.members].sum(axis=1)
            for plan in self._evaluator.plans:
                for weight, costs in plan.layers:
                    self._monitor.check_stop()
                    total += weighted(plan.weight * weight, _with_hubs_traffic(costs, part))
            np.maximum(part.bound, total * (1 - _ROUNDING), out=part.bound)


@kernel
def _with_hubs_traffic(costs: Costs, sets: HubSets) -> Floats:
    """The transport cost of each set, but for transfers between nodes that are no hubs."""
    size, members = len(costs.sent), sets.members
    totals, cheapest, at_hub = np.zeros(len(members)), np.empty(size), np.empty(size)
    hubs = np.empty(members.shape[1], np.int64)
    for row in range(len(members)):
        count = 0
        for k in members[row]:
            hubs[count] = sets.hubs[k]
            count += k >= 0
        for i in range(size):
            cheapest[i] = np.inf
        for m in hubs[:count]:
            totals[row] += costs.access[m, m]
            for i in range(size):
                at_hub[i] = costs.access[m, i]
            for k in hubs[:count]:
                outward, inward = costs.transfer[m, k], costs.transfer[k, m]
                totals[row] += costs.sent[m, k] * outward
                for i in range(size):
                    at_hub[i] += costs.received[k, i] * outward + costs.sent[k, i] * inward
            for i in range(size):
                cheapest[i] = lesser(cheapest[i], at_hub[i])
        for m in hubs[:count]:
            cheapest[m] = 0.0
        for i in range(size):
            totals[row] += cheapest[i]
    return totals
