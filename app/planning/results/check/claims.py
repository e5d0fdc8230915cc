"""What a result says of itself, and of its hubs."""

from app.planning.requests.request import Request
from app.planning.results.check.comparing import CheckError, require, require_close
from app.planning.results.schemas import Result, Sampling

# No gap below this can be proved in floating point, so a smaller request counts as this.
_SMALLEST_GAP = 1e-9


def check_claims(request: Request, result: Result) -> None:
    """The bound, the gap and the status must agree with each other."""
    objective, bound, is_profit = (
        result.objective,
        result.bound,
        request.model.objective == "profit",
    )
    if result.status in ("infeasible", "unknown"):
        return require(objective is None and result.reason, "it has no reason, or a network")
    if result.sampling is not None:
        require(result.status != "optimal", "it is called optimal, which no sample can prove")
        _check_limits(result, result.sampling, is_profit)
        if bound is None:
            return require(result.gap is None, "it has a gap, but no bound")
    if objective is None or bound is None:
        raise CheckError("it lacks an objective or a bound")
    lesser, greater = (objective, bound) if is_profit else (bound, objective)
    require(
        lesser <= greater, f"the bound {bound} is on the wrong side of the objective {objective}"
    )
    gap = (greater - lesser) / (max(abs(objective), abs(bound)) or 1)
    require_close("the gap", result.gap, gap)
    proved = gap <= max(request.solver.gap, _SMALLEST_GAP)
    return require(
        proved or result.status != "optimal", f"it is called optimal at a gap of {gap:g}"
    )


def _check_limits(result: Result, sampling: Sampling, is_profit: bool) -> None:
    limits = (sampling.lower, sampling.upper, sampling.gap_interval)
    require(limits == (None,) * 3 or not sampling.misfit_share, "it has limits despite misfits")
    optimistic = sampling.upper if is_profit else sampling.lower
    require(result.bound == optimistic, "its bound is not the optimistic limit")
    known = [v for v in (sampling.lower, result.objective, sampling.upper) if v is not None]
    require(known == sorted(known), f"its limits and objective are out of order: {known}")
    least, most = sampling.gap_interval or (0, 0)
    require(0 <= least <= most, f"its gap interval is out of order: {least} to {most}")


def check_hubs(request: Request, listed: list[str]) -> None:
    rules, hubs = request.model.hubs, set(listed)
    in_order = [node for node in request.network.nodes if node.id in hubs]
    require(hubs or request.model.objective == "profit", "it has no hub")
    require([node.id for node in in_order] == listed, "its hubs are not distinct nodes in order")
    if rules.exactly is not None:
        require(hubs == set(rules.exactly), "its hubs are not those to evaluate")
        return
    require(all(node.candidate for node in in_order), "a hub is not a candidate")
    require(hubs >= set(rules.open), "a node that must be open is no hub")
    require(hubs.isdisjoint(rules.closed), "a node that must be closed is a hub")
    require(rules.count in (None, len(hubs)), f"it has {len(hubs)} hubs, not {rules.count}")
    require(rules.min is None or len(hubs) >= rules.min, f"it has fewer than {rules.min} hubs")
    require(rules.max is None or len(hubs) <= rules.max, f"it has more than {rules.max} hubs")
