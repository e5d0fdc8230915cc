"""How the search goes about each kind of problem. This changes its speed, and never a bound."""

import math
from typing import NamedTuple

from solvers.problem import Problem
from solvers.uncertainty import Budget, Hose, Scenarios

# Where hubs are probed, branching gains more, and so comes sooner. Cuts over sizes take longer.
_STALL_ROUNDS, _PROBING_STALL_ROUNDS, _SIZING_STALL_ROUNDS = 6, 4, 9
# Under single allocation, each listed hub set takes a search of its own.
_MOST_SEARCHES = 60


class Strategy(NamedTuple):
    """A branch has stalled when `stall_rounds` rounds gain little.

    With `follows_relaxation`, local search opens only the hubs that the relaxation uses. A list of
    hub sets is given up if screening leaves more than `most_solves` of them.
    """

    stall_rounds: int
    probes_hubs: bool
    forces_most_open: bool
    branches_on_counts: bool
    follows_relaxation: bool
    lists_early: bool
    most_solves: float


def strategy_for(problem: Problem) -> Strategy:
    is_single, has_capacities = problem.allocation == "single", problem.capacity is not None
    uncertainty = problem.uncertainty
    # These rules leave more hubs in doubt. Without them, probing costs more than it saves.
    probes_hubs = is_single and problem.has_carrier_rules
    stall_rounds = _PROBING_STALL_ROUNDS if probes_hubs else _STALL_ROUNDS
    if problem.has_size_choice and not is_single:
        stall_rounds = _SIZING_STALL_ROUNDS
    # Against rising links, the bound gains most from hubs that are forced open.
    links_rise = isinstance(uncertainty, Budget) and uncertainty.distance is not None
    # Cuts at the scenarios' mean demand never close the gap that capacities leave.
    cuts_at_mean = isinstance(uncertainty, Scenarios) and not is_single
    # Under a hose, cuts leave capacities out, so the hubs that they open say little.
    is_blind = isinstance(uncertainty, Hose) and has_capacities
    has_dear_transfers = is_single and problem.tariff.transfer_damping < 1
    return Strategy(
        stall_rounds,
        probes_hubs,
        forces_most_open=links_rise,
        branches_on_counts=has_capacities if is_single else not (links_rise or is_blind),
        follows_relaxation=not is_blind,
        lists_early=cuts_at_mean and has_capacities and not problem.has_size_choice,
        most_solves=_MOST_SEARCHES if has_dear_transfers else math.inf,
    )
