"""Hub location on arrays. The names below are the public interface."""

from solvers.assignments import Assignments
from solvers.problem import CostFactors, HubRules, Problem
from solvers.solution import Routes, Solution
from solvers.solving import solve
from solvers.uncertainty import Budget, Deviations, Hose, Sampled, Scenario, Scenarios

__all__ = [
    "Assignments",
    "Budget",
    "CostFactors",
    "Deviations",
    "Hose",
    "HubRules",
    "Problem",
    "Routes",
    "Sampled",
    "Scenario",
    "Scenarios",
    "Solution",
    "solve",
]
