"""The rows on the hub set, which every formulation shares."""

from solvers.arrays import Indices
from solvers.formulations.program import ProgramBuilder
from solvers.rules import Rules


def add_hub_rules(builder: ProgramBuilder, rules: Rules, is_open: Indices) -> None:
    """`is_open` has a column for each candidate. Forced hubs are left to the columns' bounds."""
    builder.add_entries(builder.add_rows(1, rules.minimum, rules.maximum), is_open)
    if rules.need > 0:
        # The capacities imply this row, but stated outright it rules out small sets early.
        held = rules.capacity[rules.candidates] / rules.need
        builder.add_entries(builder.add_rows(1, upper=-1), is_open, -held)
