"""The rows on the hub set, which every formulation shares."""

from dataclasses import replace

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Indices
from solvers.formulations.program import ProgramBuilder
from solvers.problem import Problem


def narrowed(rules: AllowedHubSets) -> AllowedHubSets:
    """Where the forced hubs leave room for no other, they are the only candidates."""
    return replace(rules, candidates=rules.possible)


def add_hubs(builder: ProgramBuilder, problem: Problem, rules: AllowedHubSets) -> Indices:
    """A binary for each candidate, at its fixed cost and under the rules."""
    is_open = builder.add_binaries(
        problem.fixed_cost[rules.candidates], lower=np.isin(rules.candidates, rules.forced)
    )
    add_hub_rules(builder, rules, is_open)
    return is_open


def add_hub_rules(builder: ProgramBuilder, rules: AllowedHubSets, is_open: Indices) -> None:
    """`is_open` has a column for each candidate. Forced hubs are left to the columns' bounds."""
    builder.add_entries(builder.add_rows(1, rules.minimum, rules.maximum), is_open)
    if rules.need > 0:
        # The capacities imply this row, but stated outright it rules out small sets early.
        held = rules.capacity[rules.candidates] / rules.need
        builder.add_entries(builder.add_rows(1, upper=-1), is_open, -held)
