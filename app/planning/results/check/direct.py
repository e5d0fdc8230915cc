"""Routes that skip the hubs."""

import math

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.check.comparing import ROUNDING, require
from solvers.arrays import Flags, Floats
from solvers.solution import NO_HUB, Routes


def are_direct(routes: Routes) -> Flags:
    return np.asarray((routes.first_hub == NO_HUB) & (routes.second_hub == NO_HUB))


def check_direct_routes(request: Request, nominal_demand: Floats, routes: Routes) -> None:
    """`routes` are all direct, and `nominal_demand` is by class."""
    rule = request.model.direct
    require(rule is not None, "a route skips the hubs, which the model does not allow")
    require((routes.origin != routes.destination).all(), "a node goes direct to itself")
    least = nominal_demand[:, routes.origin, routes.destination].sum(axis=0).min(initial=math.inf)
    needed = rule.min_demand if rule else math.inf
    require(least >= needed * (1 - 2 * ROUNDING), f"a pair goes direct with a demand of {least}")


def direct_flow_of(request: Request, routes: Routes, flow: Floats) -> Floats:
    """Nodes × nodes."""
    size, is_direct = len(request.network.ids), are_direct(routes)
    pair = routes.origin[is_direct].astype(np.int64) * size + routes.destination[is_direct]
    return np.bincount(pair, flow[is_direct], size * size).reshape(size, size).astype(np.float64)
