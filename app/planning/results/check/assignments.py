"""The hubs that nodes may use, and how far these may be."""

from collections.abc import Sequence

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.check.comparing import ROUNDING, require
from solvers.solution import Routes


def check_assignments(
    request: Request, allocations: Sequence[dict[str, str] | None], routes: Routes
) -> None:
    """The lists also bind a node without demand, where it has an allocation."""
    if (rules := request.model.assignments) is None:
        return
    ids, distance = request.network.ids, request.network.distance
    collects, distributes = np.zeros((2, *distance.shape), bool)
    collects[routes.origin, routes.first_hub] = True
    distributes[routes.second_hub, routes.destination] = True
    used = {(ids[node], ids[hub]) for node, hub in np.argwhere(collects | distributes.T).tolist()}
    if request.model.allocation == "single":
        used.update(*(allocation.items() for allocation in allocations if allocation))
    for node, hub in used:
        is_allowed = hub in rules.allowed.get(node, [hub])
        require(is_allowed, f"{node} uses hub {hub}, which is not among its allowed hubs")
        require(hub not in rules.forbidden.get(node, []), f"{node} uses the forbidden hub {hub}")
    if (most := rules.max_distance) is not None:
        longest = distance[collects | distributes].max(initial=0)
        require(longest <= most * (1 + ROUNDING), f"a spoke is {longest} long, past {most}")
