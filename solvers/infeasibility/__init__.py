"""Why the rules allow no network, in words and numbers."""

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.infeasibility.assignments import assignment_obstacle
from solvers.infeasibility.capacities import (
    bottleneck_obstacle,
    capacity_obstacle,
    packing_obstacle,
)
from solvers.infeasibility.promises import forbids_a_route, joint_obstacle, promise_obstacle
from solvers.problem import Problem


def plain_obstacle(problem: Problem, rules: AllowedHubSets) -> str | None:
    """A reason that needs no search."""
    return (
        assignment_obstacle(problem, rules)
        or capacity_obstacle(problem, rules)
        or bottleneck_obstacle(problem, rules)
        or promise_obstacle(problem, rules)
    )


def searched_obstacle(problem: Problem, rules: AllowedHubSets) -> str:
    """The reason where only a search could tell."""
    if forbids_a_route(problem, rules):
        return joint_obstacle(problem, rules)
    return packing_obstacle(problem, rules)
