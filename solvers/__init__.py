"""Hub location on arrays. The names below are the public interface."""

from solvers.assignments import Assignments
from solvers.pair_rules import Direct, Promise
from solvers.problem import CostFactors, HubRules, Problem
from solvers.sizes import Size
from solvers.solution import Routes, Solution
from solvers.solving import solve
from solvers.uncertainty import Budget, Deviations, Hose, Sampled, Scenario, Scenarios
from solvers.vehicles import Vehicle, Vehicles

__all__ = [
    "Assignments",
    "Budget",
    "CostFactors",
    "Deviations",
    "Direct",
    "Hose",
    "HubRules",
    "Problem",
    "Promise",
    "Routes",
    "Sampled",
    "Scenario",
    "Scenarios",
    "Size",
    "Solution",
    "Vehicle",
    "Vehicles",
    "solve",
]
