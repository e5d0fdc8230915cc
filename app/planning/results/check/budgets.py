"""The worst case within budgets: what may rise, and what that would add."""

import math

import numpy as np

from app.planning.requests.request import Request
from app.planning.requests.uncertainty import (
    FilledBudget,
    FilledDeviations,
    Quantity,
    deviation_matrix_name,
)
from app.planning.results.check.cases import Case, handling_of, legs_of, require_routes_for
from app.planning.results.check.comparing import ROUNDING, require
from app.planning.results.check.network import check_loads, require_none_worse
from app.planning.results.check.rises import Rises, Side, largest, most_found
from app.planning.results.schemas import Result
from solvers.arrays import Flags, Floats
from solvers.solution import Routes


def check_budgets(
    request: Request,
    spec: FilledBudget,
    result: Result,
    routes: Routes,
    nominal: Case,
    stated: Case,
) -> None:
    size, demand, distance = len(nominal.distance), nominal.demand.ravel(), nominal.distance.ravel()
    more, pair_budget = _allowance(request, spec.demand, "demand", demand)
    longer, link_budget = _allowance(request, spec.distance, "distance", distance)
    require_routes_for((more > 0).reshape(size, size), routes)
    raised = (
        _raised("demand", stated.demand.ravel(), demand, more, pair_budget),
        _raised("distance", stated.distance.ravel(), distance, longer, link_budget),
    )

    # An entry for each leg of each route: a unit of the pair pays `rate` times the link's length.
    pair_of, legs = (
        routes.origin * np.int64(size) + routes.destination,
        list(legs_of(request, routes)),
    )
    pair = np.tile(pair_of, len(legs))
    link = np.concatenate([start * np.int64(size) + end for _, _, start, end in legs])
    rate = np.concatenate([factor * routes.share for _, factor, _, _ in legs])
    together = rate * more[pair] * longer[link]
    both = together > 0
    handling = np.bincount(pair_of, routes.share * handling_of(request, routes), size**2)
    unit_cost = np.bincount(pair, rate * distance[link], size**2) + handling
    rises = Rises(
        Side(more * unit_cost, pair[both], pair_budget),
        Side(longer * np.bincount(link, rate * demand[pair], size**2), link[both], link_budget),
        together[both],
    )
    require_none_worse(result, most_found(rises, *raised) - rises.added_by(*raised))

    hubs, loads = result.hubs or [], []
    for hub in hubs:
        collected = routes.share * (routes.first_hub == request.network.index[hub])
        share = np.bincount(pair_of, collected, size**2)
        extra = share * more
        loads.append(share @ demand + extra[largest(extra, pair_budget)].sum())
    check_loads(hubs, result.hub_loads, loads)


def _allowance(
    request: Request, given: FilledDeviations | None, quantity: Quantity, nominal: Floats
) -> tuple[Floats, int]:
    """How far each entry can rise, and how many may."""
    if given is None:
        return np.zeros_like(nominal), 0
    if given.deviation is None:
        scale = request.network.distance_scale if quantity == "distance" else 1
        deviation = scale * request.matrices[deviation_matrix_name(quantity)].ravel()
    else:
        deviation = given.deviation * nominal
    if given.budget_share is None:
        return deviation, given.budget or 0
    exact = given.budget_share * int((deviation > 0).sum())
    is_whole = math.isclose(exact, round(exact), rel_tol=ROUNDING)
    return deviation, round(exact) if is_whole else math.ceil(exact)


def _raised(
    quantity: Quantity, stated: Floats, nominal: Floats, deviation: Floats, budget: int
) -> Flags:
    raised: Flags = stated != nominal
    by_deviation = np.allclose(stated[raised], (nominal + deviation)[raised], rtol=ROUNDING, atol=0)
    require(by_deviation, f"in its worst case, a {quantity} changes by other than its deviation")
    count = int(raised.sum())
    require(count <= budget, f"its worst case raises {count} {quantity}s on a budget of {budget}")
    return raised
