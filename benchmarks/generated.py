"""Seeded networks of any size, in the proportions of the Australia Post data."""

from dataclasses import dataclass

import numpy as np

from benchmarks.published import Network, Row
from solvers import CostFactors

_WIDTH, _TOWNS, _TOTAL_DEMAND = 50.0, 12, 4000.0
# The mean fixed cost of a hub: as in the AP data, and small enough for a dozen hubs.
_FIXED_COST = {"L": 25_000.0, "S": 4_000.0}
# The range of a hub's capacity, as shares of all demand.
_CAPACITY = {"L": (0.3, 0.9), "T": (0.02, 0.4)}


@dataclass(frozen=True)
class GeneratedRow(Row):
    """Half the nodes lie around towns. Demand follows the product of two log-normal sizes."""

    def network(self) -> Network:
        size, random = self.size, np.random.default_rng(int(self["seed"] or 0))
        position = random.uniform(0, _WIDTH, (size, 2))
        towns = position[-_TOWNS:][random.integers(_TOWNS, size=size // 2)]
        position[: size // 2] = random.normal(towns, _WIDTH / 20)
        weight = random.lognormal(0, 1, size)
        demand = np.outer(weight, weight) * random.uniform(0.5, 1.5, (size, size))
        x, y = position.T
        fixed_cost = _FIXED_COST.get(self["fixed_cost"], 0) * random.uniform(0.75, 1.25, size)
        shares = _CAPACITY.get(self["capacity"])
        return Network(
            demand=demand * (_TOTAL_DEMAND / demand.sum()),
            distance=np.hypot(x[:, None] - x, y[:, None] - y),
            factors=CostFactors(collection=3, transfer=0.75, distribution=2),
            fixed_cost=fixed_cost,
            capacity=_TOTAL_DEMAND * random.uniform(*shares, size) if shares else None,
        )
