"""Hub location on arrays. The names below are the public interface."""

from solvers.problem import CostFactors, HubRules, Problem
from solvers.solution import Routes, Solution
from solvers.solving import solve

__all__ = ["CostFactors", "HubRules", "Problem", "Routes", "Solution", "solve"]
