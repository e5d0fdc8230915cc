"""A hub location problem, as arrays. Nodes are numbered from 0."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats


@dataclass(frozen=True, kw_only=True)
class CostFactors:
    """The cost of one unit of demand over one unit of distance, on each leg of a route."""

    collection: float = 1.0
    transfer: float = 0.75
    distribution: float = 1.0


@dataclass(frozen=True, kw_only=True)
class HubRules:
    """Which hub sets are allowed: their size, the nodes they hold and the nodes they avoid."""

    minimum: int = 1
    maximum: int | None = None
    open: Collection[int] = ()
    closed: Collection[int] = ()

    @classmethod
    def count(cls, count: int) -> Self:
        """Any `count` hubs."""
        return cls(minimum=count, maximum=count)

    @classmethod
    def exactly(cls, hubs: Sequence[int]) -> Self:
        """These hubs and no others."""
        return cls(minimum=len(hubs), maximum=len(hubs), open=hubs)


class Problem:
    """Nodes that send `demand[o, t]` to each other through one or two hubs.

    A unit on the route o → k → m → t costs

        collection·distance[o, k] + transfer·distance[k, m] + distribution·distance[m, t]

    and hub k costs `fixed_cost[k]`. Distances need not be symmetric or obey the triangle
    inequality. Raises ValueError on data that make no sense or rules that no hub set meets.
    """

    def __init__(
        self,
        demand: ArrayLike,
        distance: ArrayLike,
        *,
        fixed_cost: ArrayLike | None = None,
        factors: CostFactors | None = None,
        hubs: HubRules | None = None,
    ) -> None:
        size = len(np.atleast_1d(demand))
        self.demand = _amounts("demand", demand, (size, size))
        self.distance = _amounts("distance", distance, (size, size))
        self.fixed_cost = _amounts(
            "fixed_cost", np.zeros(size) if fixed_cost is None else fixed_cost, (size,)
        )
        self.factors = factors or CostFactors()
        self.hubs = hubs or HubRules()
        _amounts("factors", list(vars(self.factors).values()), (3,))
        if self.distance.diagonal().any():
            raise ValueError("the distance from a node to itself must be 0")
        _check_rules(self.hubs, size)

    @property
    def size(self) -> int:
        """The number of nodes."""
        return len(self.demand)


def _amounts(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    array = np.require(values, np.float64, ["C_CONTIGUOUS", "WRITEABLE"])
    if array.shape != shape:
        raise ValueError(f"{name} has shape {array.shape}, but must have shape {shape}")
    if not (np.isfinite(array) & (array >= 0)).all():
        raise ValueError(f"{name} must be finite and not negative")
    return array


def _check_rules(rules: HubRules, size: int) -> None:
    opened, closed = set(rules.open), set(rules.closed)
    if unknown := (opened | closed) - set(range(size)):
        raise ValueError(f"the hub rules name {sorted(unknown)}, but nodes are 0 to {size - 1}")
    if both := opened & closed:
        raise ValueError(f"nodes {sorted(both)} are both open and closed")
    fewest = max(1, rules.minimum, len(opened))
    most = min(size - len(closed), size if rules.maximum is None else rules.maximum)
    if fewest > most:
        raise ValueError(f"the hub rules need at least {fewest} hubs, but allow at most {most}")
