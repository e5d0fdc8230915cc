"""A result without uncertainty, and the comparisons that every kind needs."""

from collections.abc import Iterable, Mapping

from app.planning.requests.request import Request
from app.planning.results.check.cases import Figures, nominal_case, run_in
from app.planning.results.check.claims import check_hubs
from app.planning.results.check.comparing import ROUNDING, TOLERANCE, require, require_close
from app.planning.results.check.direct import direct_flow_of
from app.planning.results.check.links import check_direct_links, check_trips
from app.planning.results.check.sizes import (
    Sites,
    capacity_of,
    check_free_sizes,
    check_stated_sites,
    stated_sites,
)
from app.planning.results.check.summary import check_summary
from app.planning.results.schemas import HubLoad, Result
from solvers.arrays import Floats
from solvers.solution import Routes


def check_network(request: Request, result: Result, routes: Routes) -> None:
    check_hubs(request, result.hubs or [])
    figures = run_at_nominal_values(request, result, routes)
    check_objective(request, result, figures.sums_of_only_case()[0])


def run_at_nominal_values(request: Request, result: Result, routes: Routes) -> Figures:
    """Also checks the result's loads, sizes, links and summary."""
    hubs, cases = result.hubs or [], [nominal_case(request)]
    sites = stated_sites(request, hubs, result.hub_loads)
    figures = run_in(request, sites, cases, [result.allocation], routes, stated=result.breakdown)
    check_hub_loads(request, sites, result.hub_loads, figures.loads[0])
    check_trips(request, result, figures.hauls)
    if request.model.direct is not None:
        check_direct_links(request, result, direct_flow_of(request, routes, figures.flow))
    check_summary(result.summary, figures.sums_of_only_case()[1], figures.longest_time)
    return figures


def check_hub_loads(
    request: Request, sites: Sites, stated: list[HubLoad] | None, highest: Floats
) -> None:
    check_loads(list(sites), stated, highest)
    check_capacities(request, sites, highest)
    check_stated_sites(request, sites, stated)
    check_free_sizes(request, sites, highest)


def check_loads(
    hubs: list[str], stated: list[HubLoad] | None, loads: Iterable[float], where: str = ""
) -> None:
    load_of = {entry.hub: entry.load for entry in stated or []}
    for hub, load in zip(hubs, loads, strict=True):
        require_close(f"the load of {hub}{where}", load_of.get(hub), load)


def check_capacities(request: Request, sites: Sites, loads: Iterable[float]) -> None:
    for (hub, site), load in zip(sites.items(), loads, strict=True):
        capacity = capacity_of(request, site)
        require(
            load <= capacity * (1 + TOLERANCE), f"hub {hub} carries {load}, but holds {capacity}"
        )


def check_objective(request: Request, result: Result, parts: Mapping[str, float]) -> None:
    """`parts` are those of the breakdown, as they work out."""
    for part, amount in parts.items():
        require_close(f"the {part} part", getattr(result.breakdown, part, None), amount)
    cost = sum(amount for part, amount in parts.items() if part != "revenue")
    objective = parts["revenue"] - cost if request.model.objective == "profit" else cost
    require_close("the objective", result.objective, objective, ROUNDING * parts["revenue"])


def require_none_worse(result: Result, excess: float) -> None:
    """`excess` is how much more than the stated case the worst that was found costs."""
    cost = result.objective or 0.0
    require(
        excess <= TOLERANCE * cost,
        f"its worst case costs {cost}, but another costs {cost + excess}",
    )
