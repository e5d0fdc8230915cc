"""Which formulations are too large to build. Loads no solver, so the API can ask."""

from typing import Literal

import numpy as np

from solvers.problem import Problem
from solvers.rules import rules_of

FormulationMethod = Literal["mip", "cp_sat"]

# Measured so that a model is built in a few seconds, and its solve starts within about 4 GB.
VARIABLE_LIMITS = {"flow": 650_000, "path": 700_000, "pair": 1_000_000}


def too_large(problem: Problem, method: str) -> str | None:
    """A sentence that names the limit, or None if the model fits or the method builds none."""
    if method not in ("mip", "cp_sat"):
        return None
    name, variables = _count_variables(problem, method)
    if variables <= VARIABLE_LIMITS[name]:
        return None
    # Which routes are dominated shows only once they are priced.
    amount = f"up to {variables:,}" if name == "path" else f"{variables:,}"
    return (
        f"The {name} formulation would have {amount} variables, "
        f"and the limit is {VARIABLE_LIMITS[name]:,}."
    )


def _count_variables(problem: Problem, method: str) -> tuple[str, int]:
    hubs, has_demand = len(rules_of(problem).candidates), problem.class_demand > 0
    if problem.allocation == "multiple":
        if problem.revenue is not None:
            has_demand &= problem.revenue > 0
        # Of the two orders of two hubs, one at least is always dominated.
        return "path", hubs + int(has_demand.sum()) * hubs * (hubs + 1) // 2
    sends = has_demand[0]
    if method == "cp_sat":
        return "pair", problem.size * hubs + int(np.triu(sends | sends.T, 1).sum()) * hubs**2
    return "flow", problem.size * hubs + int(sends.any(axis=1).sum()) * hubs**2
