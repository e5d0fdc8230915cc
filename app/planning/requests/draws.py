"""Random futures, each of which follows from a seed and its number alone."""

from collections.abc import Callable

import numpy as np

from app.planning.requests.uncertainty import Distribution
from solvers.arrays import Floats
from solvers.uncertainty import Scenario

# NumPy counts in 64-bit integers, and refuses a mean near their end.
LARGEST_POISSON_MEAN = 9e18
# Scenarios are handled in blocks: large enough for NumPy, small enough to rebuild for one page.
_BLOCK_SCENARIOS, _BLOCK_NUMBERS = 250, 100_000


def scenarios_per_block(class_demand: Floats) -> int:
    return min(_BLOCK_SCENARIOS, max(1, _BLOCK_NUMBERS // class_demand.size))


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


class CountedDraws:
    """Draws by number, and remembers how many demands each had."""

    def __init__(self, draw: Callable[[int], Scenario], class_demand: Floats) -> None:
        self._draw, self._class_demand = draw, class_demand
        self._demand_counts: dict[int, int] = {}

    def __call__(self, number: int) -> Scenario:
        drawn = self._draw(number)
        if number not in self._demand_counts:
            demand = self._class_demand if drawn.demand is None else drawn.demand
            self._demand_counts[number] = int(np.count_nonzero(demand != 0))
        return drawn

    def demand_count(self, number: int) -> int:
        """How many of its demands are not 0. Only a scenario not seen yet is drawn for this."""
        if number not in self._demand_counts:
            self(number)
        return self._demand_counts[number]
