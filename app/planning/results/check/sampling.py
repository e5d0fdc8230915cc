"""A sampled result: a few draws in full, and the summary of all."""

from collections.abc import Iterable

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.check.cases import changed, nominal_case, run_in
from app.planning.results.check.claims import check_hubs
from app.planning.results.check.comparing import ROUNDING, CheckError, require, require_close
from app.planning.results.check.network import (
    check_capacities,
    check_objective,
    run_at_nominal_values,
)
from app.planning.results.check.sizes import fixed_cost_of, stated_sites
from app.planning.results.schemas import Result
from solvers.solution import Estimate, Routes


def check_sampling(
    request: Request,
    result: Result,
    nominal_routes: Routes | None,
    estimate: Estimate,
    draws: Iterable[tuple[int, dict[str, str] | None, Routes]],
) -> None:
    """`draws` has the number, allocation and routes of each draw that is given in full."""
    hubs, sampling, breakdown = result.hubs or [], result.sampling, result.breakdown
    if sampling is None or breakdown is None:
        raise CheckError("it lacks the figures of its sample")
    check_hubs(request, hubs)
    sites = stated_sites(request, hubs, result.hub_loads)
    if nominal_routes is not None:
        run_at_nominal_values(request, result, nominal_routes)

    objectives, nominal = estimate.objectives, nominal_case(request)
    is_fixed = getattr(request.model.uncertainty, "allocation", None) == "fixed"
    fits = ~np.isnan(objectives)
    require(fits.any() and estimate.outcomes, "it shows no draw that fits")
    for number, allocation, routes in draws:
        place, drawn = number - estimate.first_draw, request.drawer(number)
        require(0 <= place < len(objectives), f"draw {number} is not in its sample")
        is_shared = allocation == result.allocation
        require(is_shared or not is_fixed, f"draw {number} has an allocation of its own")
        case = changed(nominal, drawn.demand, drawn.distance)
        figures = run_in(request, sites, [case], [allocation], routes)
        check_capacities(request, sites, figures.loads[0])
        rounding = ROUNDING * figures.parts["revenue"][0]
        for stated in (objectives[place], estimate.outcomes[number].objective):
            require_close(f"the objective of draw {number}", stated, figures.objective[0], rounding)

    require_close("the share of misfits", sampling.misfit_share, 1 - fits.mean())
    mean = objectives[fits].mean()
    require_close("the objective", result.objective, mean, ROUNDING * breakdown.revenue)
    # The means of the legs cannot be redone from a few draws, but they must add up.
    check_objective(
        request, result, breakdown.model_dump() | {"fixed": fixed_cost_of(request, sites)}
    )
