"""Random futures, each of which follows from a seed and its number alone."""

import numpy as np

from app.planning.requests.uncertainty import Distribution
from solvers.arrays import Floats
from solvers.uncertainty import Scenario

# NumPy counts in 64-bit integers, and refuses a mean near their end.
LARGEST_POISSON_MEAN = 9e18


class ScenarioDrawer:
    """Draws each ordered pair on its own. The classes of one pair move together.

    `class_demand` is classes × nodes × nodes. What has no distribution is None in every draw.
    """

    def __init__(
        self,
        class_demand: Floats,
        distance: Floats,
        demand: Distribution | None,
        distance_distribution: Distribution | None,
        seed: int,
    ) -> None:
        self._class_demand, self._distance = np.array(class_demand, ndmin=3, copy=None), distance
        self._demand_law, self._distance_law, self._seed = demand, distance_distribution, seed
        if demand is not None and demand.distribution == "poisson":
            self._total = self._class_demand.sum(axis=0)
            self._class_part = self._class_demand / np.where(self._total > 0, self._total, 1)

    def __call__(self, number: int) -> Scenario:
        random, demand, distance = np.random.default_rng([self._seed, number]), None, None
        if (law := self._demand_law) is not None and law.distribution == "poisson":
            demand = self._class_part * self._counts(random, law.node_spread or 0.0)
        elif law is not None:
            demand = self._class_demand * self._multiples(random, law)
        if self._distance_law is not None:
            distance = self._distance * self._multiples(random, self._distance_law)
        return Scenario(demand=demand, distance=distance)

    def _counts(self, random: np.random.Generator, node_spread: float) -> Floats:
        activity = random.uniform(1 - node_spread, 1 + node_spread, len(self._total))
        counts = random.poisson(self._total * activity[:, None] * activity)
        return np.asarray(counts, np.float64)

    def _multiples(self, random: np.random.Generator, law: Distribution) -> Floats:
        if law.distribution == "normal":
            multiples = random.normal(1, law.cv or 0.0, self._distance.shape)
        else:
            spread = law.spread or 0.0
            multiples = random.uniform(1 - spread, 1 + spread, self._distance.shape)
        np.maximum(multiples, 0, out=multiples)
        return multiples
