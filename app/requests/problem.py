"""The one way from a request to the solvers' input."""

from typing import Any

from app.requests.request import Request
from solvers import CostFactors, HubRules, Problem


def problem_of(request: Request) -> Problem:
    return Problem(
        request.network.demand,
        request.network.distance,
        fixed_cost=request.fixed_cost,
        factors=CostFactors(**request.factors.model_dump()),
        hubs=_hub_rules(request),
    )


def options_of(request: Request) -> dict[str, Any]:
    """Keyword arguments for `solvers.solve`."""
    return request.solver.model_dump(include={"method", "time_limit", "gap", "seed"})


def _hub_rules(request: Request) -> HubRules:
    rules, index = request.model.hubs, request.network.index
    if rules.exactly is not None:
        return HubRules.exactly([index[hub] for hub in rules.exactly])
    return HubRules(
        minimum=rules.count or rules.min or 1,
        maximum=rules.count or rules.max,
        open=[index[hub] for hub in rules.open],
        closed=sorted(index[node] for node in index.keys() - request.candidates),
    )
