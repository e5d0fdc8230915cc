"""What may differ from the nominal demand and distances."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Floats


@dataclass(frozen=True, eq=False)
class Hose:
    """Any demand between different nodes in which node i sends and receives `bounds[i]` at most."""

    bounds: Floats

    @property
    def most_demand(self) -> float:
        """The largest total. Each unit uses two bounds, and not both at the largest node."""
        return float(min(self.bounds.sum() / 2, np.sort(self.bounds)[:-1].sum()))


@dataclass(frozen=True, eq=False)
class Deviations:
    """Up to `budget` entries of a matrix rise, each by its `amount`."""

    amount: Floats
    budget: int


@dataclass(frozen=True, kw_only=True, eq=False)
class Budget:
    """Some demands rise, or some directed links grow longer, or both.

    A problem drops a budget that can raise nothing, and notes whether it `was_on_both`.
    """

    demand: Deviations | None = None
    distance: Deviations | None = None
    was_on_both: bool = False


@dataclass(frozen=True, kw_only=True, eq=False)
class Scenario:
    """One future. `demand` has the shape of the problem's; what is None stays nominal."""

    demand: Floats | None = None
    distance: Floats | None = None
    probability: float = 1.0
    name: str | None = None


@dataclass(frozen=True, eq=False)
class Scenarios:
    """Hubs come first. Routes follow the scenario, as does an allocation that is not fixed.

    Draws `stand_for_nominal` demand: the assignments must serve a node that has any, even if it
    has none in these.
    """

    listed: Sequence[Scenario]
    fixed_allocation: bool = False
    stand_for_nominal: bool = False


@dataclass(frozen=True, eq=False)
class Sampled:
    """Futures from a distribution, for sample average approximation.

    `draw(number)` must give the same scenario for the same number, and independent ones otherwise.
    Only the thread that solves calls it. With `fixed_allocation`, one single allocation serves all
    draws.
    """

    draw: Callable[[int], Scenario]
    sample_size: int = 50
    replications: int = 20
    evaluation_size: int = 1000
    confidence: float = 0.95
    fixed_allocation: bool = False


Uncertainty = Hose | Budget | Scenarios | Sampled


def kind_of(given: Uncertainty | None) -> str:
    """Its name in the table of `support.py`."""
    match given:
        case Hose():
            return "hose"
        case Budget(demand=demand, distance=distance):
            on_both = given.was_on_both or (demand is not None and distance is not None)
            return "both budgets" if on_both else "budget"
        case Scenarios():
            return "scenarios"
        case Sampled():
            return "sampled"
    return "none"
