"""Seeded networks that are shaped like a carrier's."""

from typing import Any

import numpy as np

from solvers import CostFactors

_COUNTRY_KM, _REGION_KM, _TOWNS_PER_REGION = 1000.0, 70.0, 12
PARCELS, _HALVING_KM = 1e6, 400.0
# Capacities leave the hubs nearly full.
_SPARE_ROOM = 0.1


def carrier_network(size: int, seed: int, case: dict[str, Any], hubs: int = 10) -> dict[str, Any]:
    """Arguments for `Problem`: towns in regions, of skewed sizes, with detours on the roads.

    Fixed costs and capacities are set for about so many `hubs`.
    """
    random = np.random.default_rng(seed)
    centres = _COUNTRY_KM * random.random((max(4, size // _TOWNS_PER_REGION), 2))
    x, y = random.normal(random.choice(centres, size), _REGION_KM).T
    detour = np.triu(random.uniform(1.15, 1.35, (size, size)), 1)
    distance = np.hypot(np.subtract.outer(x, x), np.subtract.outer(y, y)) * (detour + detour.T)
    town = random.lognormal(0, 0.8, size)
    demand = random.lognormal(np.log(np.outer(town, town) / (_HALVING_KM + distance)), 0.4)
    demand *= distance > 0
    demand *= PARCELS / demand.sum()
    hub_cost = 0.8 * np.vdot(demand, distance) / hubs**1.5
    room = max((1 + _SPARE_ROOM) * PARCELS / hubs, 1.2 * demand.sum(axis=1).max())
    return {
        "demand": demand,
        "distance": distance,
        "fixed_cost": hub_cost * random.uniform(0.8, 1.2, size),
        "factors": CostFactors(transfer=0.5),
        **case,
        "capacity": np.full(size, room) if case.get("capacity") else None,
    }
