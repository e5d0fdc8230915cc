"""Which formulations are too large to build. Loads no solver, so the API can ask."""

from typing import Literal

import numpy as np

from solvers.allowed_hub_sets import rules_of
from solvers.formulations.hub_rules import narrowed
from solvers.formulations.hub_sizes import HubSizes
from solvers.formulations.pair_blocks import linked_pairs, most_promise_entries
from solvers.formulations.route_list import amounts_of, link_deviations
from solvers.formulations.scenario_groups import groups_of
from solvers.problem import Problem
from solvers.uncertainty import Budget, Hose

FormulationMethod = Literal["mip", "cp_sat"]

# Measured so that a model is built in a few seconds, and its solve starts within about 4 GB.
VARIABLE_LIMITS = {"flow": 650_000, "path": 700_000, "pair": 1_000_000}
# Promises under single allocation add rows, and no variables.
PROMISE_ENTRY_LIMIT = 2_000_000


def too_large(problem: Problem, method: str) -> str | None:
    """A sentence that names the limit, or None if the model fits or the method builds none."""
    if method not in ("mip", "cp_sat"):
        return None
    name, variables = count_variables(problem, method)
    if variables <= VARIABLE_LIMITS[name]:
        return _too_many_promises(problem)
    # Which routes are dominated shows only once they are priced.
    amount = f"up to {variables:,}" if name == "path" else f"{variables:,}"
    return (
        f"The {name} formulation would have {amount} variables, "
        f"and the limit is {VARIABLE_LIMITS[name]:,}."
    )


def _too_many_promises(problem: Problem) -> str | None:
    if problem.promise is None or problem.allocation != "single":
        return None
    hubs = len(narrowed(rules_of(problem)).candidates)
    entries = sum(most_promise_entries(group.promised, hubs) for group in groups_of(problem))
    if entries <= PROMISE_ENTRY_LIMIT:
        return None
    return (
        f"The flow formulation would have up to {entries:,} entries in its rows for promises, "
        f"and the limit is {PROMISE_ENTRY_LIMIT:,}."
    )


def count_variables(problem: Problem, method: str) -> tuple[str, int]:
    """The name of the formulation, and its size."""
    candidates = narrowed(rules_of(problem)).candidates
    hubs = len(candidates)
    variables = hubs + HubSizes(problem, candidates).count
    if problem.allocation == "multiple":
        return "path", variables + path_variables(problem, hubs)
    if problem.vehicles.trunk is not None:
        variables += hubs * (hubs - 1)
    for group in groups_of(problem):
        variables += (problem.size - 1) * hubs
        for demand, _ in group.traffic:
            blocks = np.triu(demand + demand.T, 1) if method == "cp_sat" else demand.any(axis=1)
            variables += int(np.count_nonzero(blocks)) * hubs**2
        if group.direct_demand is not None:
            variables += len(linked_pairs(group.direct_demand)[0]) * hubs**2
    return "pair" if method == "cp_sat" else "flow", variables


def path_variables(problem: Problem, hubs: int) -> int:
    """The most shares, and prices of a worst case, that there can be."""
    commodities = sum(int(np.count_nonzero(amounts_of(future))) for _, future in problem.futures)
    if (deviations := link_deviations(problem)) is not None:
        return commodities * hubs**2 + 1 + int(np.count_nonzero(deviations))
    # On sure distances, one at least of the two orders of two hubs is dominated.
    shares = commodities * hubs * (hubs + 1) // 2
    is_collected = problem.capacity is not None and problem.capacity_on == "collected"
    if problem.promise is not None and is_collected:
        # There only the first hub alone can stand in for a route, and that may be late.
        shares = commodities * hubs**2
    if problem.direct is not None:
        shares += commodities
    match problem.uncertainty:
        case Hose():
            return shares + problem.size * (1 if problem.capacity is None else 1 + hubs)
        case Budget():
            return shares + 1 + commodities
    return shares
