"""Random handling costs and assignments, for any random problem."""

import numpy as np

from solvers import Assignments, Problem

RULES = ["handling", "allowed", "forbidden", "max_distance"]
# Each alone, and all together.
RULE_SETS = [*([rule] for rule in RULES), RULES]


def with_rules(problem, seed, rules):
    """From rules that bind nothing to those that leave no network."""
    random, size = np.random.default_rng([seed, 3]), problem.size
    usual = np.median(problem.distance) or 1
    handling = usual * random.random(size) * (random.random(size) < 0.8) * random.choice([0.2, 2])
    is_listed = random.random((size, size)) < random.choice([0.4, 0.7, 0.9])
    is_listed[np.arange(size), random.integers(size, size=size)] = True
    kind = random.choice(["allowed", "forbidden", None], size, p=[0.35, 0.35, 0.3])
    allowed, forbidden = (
        {
            i: np.flatnonzero(hubs[i]).tolist()
            for i in range(size)
            if kind[i] == name and name in rules
        }
        for name, hubs in (("allowed", is_listed), ("forbidden", ~is_listed))
    )
    # One of the distances, so that some leg is exactly as long as it may be.
    longest = np.quantile(problem.distance, random.uniform(0.35, 0.95), method="lower")
    return Problem(
        problem.class_demand,
        problem.distance,
        fixed_cost=problem.fixed_cost,
        factors=problem.factors,
        hubs=problem.hubs,
        allocation=problem.allocation,
        capacity=problem.capacity,
        capacity_on=problem.capacity_on,
        revenue=problem.revenue,
        uncertainty=problem.uncertainty,
        handling_cost=handling if "handling" in rules else None,
        assignments=Assignments(
            allowed=allowed,
            forbidden=forbidden,
            max_distance=float(longest) if "max_distance" in rules else None,
        ),
    )
