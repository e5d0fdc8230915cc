"""The summary of the routes."""

import math
from collections.abc import Mapping

from app.planning.results.check.comparing import CheckError, require, require_close
from app.planning.results.schemas import Summary


def check_summary(
    stated: Summary | None, amounts: Mapping[str, float], longest_time: float | None
) -> None:
    """`amounts` are those of `Figures`, for one case or as a mean."""
    if stated is None:
        raise CheckError("it has no summary")
    demand = amounts["one_hub"] + amounts["two_hubs"] + amounts["direct"]
    is_timed = longest_time is not None and demand > 0
    require_close("the demand served", stated.demand, demand)
    quotients = {
        "cost_per_unit": (amounts["cost"], demand),
        "mean_distance": (amounts["driven"], demand),
        "detour": (amounts["driven"], amounts["straight"]),
        "direct": (amounts["direct"], demand),
        "one_hub": (amounts["one_hub"], demand),
        "two_hubs": (amounts["two_hubs"], demand),
        "mean_transit_time": (amounts.get("time", 0.0), demand * is_timed),
        "longest_transit_time": (longest_time or 0.0, float(is_timed)),
    }
    for name, (amount, whole) in quotients.items():
        require_quotient(f"the summary's {name}", getattr(stated, name), amount, whole)


def require_quotient(what: str, stated: float | None, amount: float, whole: float) -> None:
    if whole and math.isfinite(amount / whole):
        require_close(what, stated, amount / whole)
    else:
        require(stated is None, f"{what} is given as {stated}, but has no value")
