"""How long routes take, and whether they keep the promise."""

from typing import Any

import numpy as np

from app.planning.networks.schemas import Speeds
from app.planning.requests.request import PROMISE_MATRIX, Request
from app.planning.results.check.comparing import ROUNDING, CheckError
from solvers.arrays import Floats, SmallIndices
from solvers.solution import Routes

# A route may pass its promise by this share.
_LATENESS = 1e-9


def times_of(
    request: Request, distance: Floats, routes: Routes, case: SmallIndices
) -> Floats | None:
    """None without driving times. `distance` has a table for each case."""
    network, (origin, destination, _, first, second, _) = request.network, routes
    speed, duration = network.speed, network.duration
    if speed is None and duration is None:
        return None

    def drive(leg: str, start: SmallIndices, end: SmallIndices) -> Floats:
        if duration is not None:
            return duration[start, end]
        pace: Any = getattr(speed, leg) if isinstance(speed, Speeds) else speed
        return np.asarray(distance[case, start, end] / pace)

    stay = np.array([node.handling_time or 0.0 for node in network.nodes])
    by_hubs = drive("collection", origin, first) + stay[first]
    by_hubs += np.where(first == second, 0, drive("transfer", first, second) + stay[second])
    by_hubs += drive("distribution", second, destination)
    return np.where(first < 0, drive("transfer", origin, destination), by_hubs)


def check_promise(request: Request, routes: Routes, flow: Floats, times: Floats | None) -> None:
    promise = request.matrices.get(PROMISE_MATRIX, request.model.max_transit_time)
    if promise is None or times is None:
        return
    ids = request.network.ids
    promised = np.broadcast_to(promise, (len(ids), len(ids)))[routes.origin, routes.destination]
    is_late = (flow > 0) & (times > promised * (1 + _LATENESS + ROUNDING))
    if is_late.any():
        late = is_late.argmax()
        pair = f"{ids[routes.origin[late]]} to {ids[routes.destination[late]]}"
        raise CheckError(f"{pair} takes {times[late]}, but the promise is {promised[late]}")
