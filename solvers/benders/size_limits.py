"""Which masters are too large to solve. Loads no solver, so the API can ask."""

import numpy as np

from solvers.allowed_hub_sets import rules_of
from solvers.formulations.hub_rules import narrowed
from solvers.formulations.scenario_groups import groups_of
from solvers.formulations.size_limits import VARIABLE_LIMITS, count_variables, path_variables
from solvers.problem import Problem
from solvers.uncertainty import Budget, Hose, Sampled

# Measured so that a solve starts within about 4 GB. Every later round of cuts adds to that.
LIMITS = {
    "variables": VARIABLE_LIMITS["path"],
    "coefficients in one round of cuts": 10_000_000,
    "dual values in one subproblem": 200_000_000,
}
_VARIABLES, _COEFFICIENTS, _DUALS = LIMITS


def master_too_large(problem: Problem, variant: str) -> str | None:
    """A sentence that names the limit, or None if the variant fits in memory."""
    for what, amount in _sizes(problem, variant).items():
        if amount > LIMITS[what]:
            return (
                f"The {variant} decomposition would have up to {amount:,} {what}, "
                f"and the limit is {LIMITS[what]:,}."
            )
    return None


def _sizes(problem: Problem, variant: str) -> dict[str, int]:
    uncertainty, nodes = problem.uncertainty, problem.size
    hubs = len(narrowed(rules_of(problem)).candidates)
    if problem.revenue is not None:
        cuts = uncertainty.sample_size if isinstance(uncertainty, Sampled) else len(problem.futures)
        return {_DUALS: int(np.count_nonzero(problem.revenue)) * hubs, _COEFFICIENTS: cuts * hubs}
    if isinstance(uncertainty, Budget):
        return {_VARIABLES: hubs + path_variables(problem, hubs)}
    if isinstance(uncertainty, Hose):
        pairs = int(np.count_nonzero(uncertainty.bounds)) ** 2
        return {_COEFFICIENTS: pairs * hubs * (1 if problem.capacity is None else 3)}
    if variant == "l_shaped":
        # Each scenario keeps the relaxation of its flow formulation.
        return {_VARIABLES: count_variables(problem, "mip")[1]}
    variables = coefficients = 0
    for group in groups_of(problem):
        variables += nodes * hubs
        for demand, _ in group.traffic:
            pairs = int(np.count_nonzero(np.triu(demand + demand.T, 1)))
            ordered = int(np.count_nonzero(demand) - np.count_nonzero(demand.diagonal()))
            cuts, allocations = {
                "per_pair": (pairs, 2 * pairs),
                "per_ordered_pair": (ordered, 2 * ordered),
                "per_node": (nodes, nodes + (ordered if uncertainty else pairs)),
                "aggregated": (1, nodes),
            }[variant]
            variables, coefficients = variables + cuts, coefficients + allocations * hubs
    return {_VARIABLES: variables, _COEFFICIENTS: coefficients}
