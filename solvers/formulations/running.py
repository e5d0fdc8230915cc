"""Hands a formulation to a solver, and passes on what can be trusted of its findings."""

import math
from collections.abc import Callable

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.formulations.cp_sat import CpSat
from solvers.formulations.hub_rules import narrowed
from solvers.formulations.interfaces import Engine, Finding, Formulation, Settings
from solvers.formulations.path import PathFormulation
from solvers.formulations.program import Program
from solvers.formulations.robust import (
    DemandBudgetFormulation,
    HoseFormulation,
    LinkBudgetFormulation,
)
from solvers.formulations.scip import Scip
from solvers.formulations.single_allocation import FlowFormulation, PairFormulation
from solvers.formulations.size_limits import FormulationMethod, too_large
from solvers.formulations.solver_thread import watch
from solvers.problem import Problem
from solvers.search.monitor import Monitor
from solvers.uncertainty import Budget, Hose

# A network this much cheaper than the costs were scaled for calls for a new start at once:
# the solver's tolerances are then too coarse for the gap.
SHRINKAGE_TO_RESTART = 1e-3
# A solve that ends with its gap open is repeated if the scale can be this much finer.
_SHRINKAGE_TO_REPEAT = 0.5
# Keeps the best network itself among the solutions, however its cost was added up.
_SPAN_MARGIN = 1e-6
# No relative gap closes on a profit of 0. This part of the most that could be earned counts as 0.
_BREAK_EVEN = 1e-9
# The solvers take seeds of 31 bits.
_SEEDS = 2**31 - 1


def run_formulation(
    problem: Problem, rules: AllowedHubSets, monitor: Monitor, method: FormulationMethod, seed: int
) -> None:
    """Solve with SCIP (`mip`) or CP-SAT (`cp_sat`), and report through the monitor.

    Raises ValueError if the method does not cover the problem, or its model is too large.
    """
    formulation = formulation_of(problem, rules, method)
    if (reason := too_large(problem, method)) is not None:
        raise ValueError(reason)
    solve_formulation(formulation, CpSat if method == "cp_sat" else Scip, monitor, seed)


def formulation_of(
    problem: Problem, rules: AllowedHubSets, method: FormulationMethod
) -> Formulation:
    """Raises ValueError if the method does not cover the problem."""
    rules = narrowed(rules)
    if method == "cp_sat":
        if problem.additions:
            raise ValueError(f"cp_sat takes no {' or '.join(problem.additions)}; auto and mip do.")
        if problem.uncertainty is not None:
            raise ValueError("cp_sat takes no uncertainty; auto covers every kind.")
        if problem.allocation != "single":
            raise ValueError("cp_sat needs single allocation; mip covers multiple allocation.")
        return PairFormulation(problem, rules)
    match problem.uncertainty:
        case Hose() as hose:
            return HoseFormulation(problem, rules, hose)
        case Budget(demand=demand, distance=None):
            return DemandBudgetFormulation(problem, rules, demand)
        case Budget(demand=None, distance=distance) if distance is not None:
            return LinkBudgetFormulation(problem, rules, distance)
        case Budget():
            raise ValueError("mip takes a budget on demand or on links, not both; auto takes both.")
    if problem.allocation == "single":
        return FlowFormulation(problem, rules)
    return PathFormulation(problem, rules)


def solve_formulation(
    formulation: Formulation,
    engine_for: Callable[[Program, Settings], Engine],
    monitor: Monitor,
    seed: int,
) -> None:
    """Solve in rounds, each with its costs scaled to the best network so far.

    One round is the rule. More follow where forbidden links made the first scale too coarse, or
    where the solver's answer overloads a hub or a vehicle by less than it can see.
    """
    while True:
        monitor.check_stop()
        program = formulation.build(monitor.check_stop, monitor.cost)
        monitor.raise_bound(program.floor)
        if monitor.settles(monitor.bound):
            return
        monitor.check_stop()
        current = _Round(formulation, monitor, program.floor)
        # The other half of the gap is room for the engine's allowance.
        settings = Settings(
            current.span, monitor.gap / 2, max(monitor.seconds_left, 0), seed % _SEEDS
        )
        watch(engine_for(program.within(current.span), settings), monitor, current.take)
        if monitor.settles(monitor.bound):
            return
        monitor.check_stop()
        if not (current.has_shrunk(_SHRINKAGE_TO_REPEAT) or formulation.can_tighten):
            return


class _Round:
    """One solve, for the networks that cost between `floor` and `floor + span`."""

    def __init__(self, formulation: Formulation, monitor: Monitor, floor: float) -> None:
        self._formulation, self._monitor, self._floor = formulation, monitor, floor
        self.span = (monitor.cost - floor) * (1 + _SPAN_MARGIN)

    def has_shrunk(self, factor: float) -> bool:
        return self._monitor.cost - self._floor < factor * self.span

    def take(self, finding: Finding) -> bool:
        """Pass a finding on, and say whether the round should continue."""
        monitor, design = self._monitor, finding.design
        if finding.values is not None:
            design = self._formulation.design(finding.values)
        if design is not None:
            monitor.offer(design)
        if self.has_shrunk(SHRINKAGE_TO_RESTART):
            return False
        if not self._is_refuted(finding.bound):
            breaks_even = max(abs(monitor.cost), -finding.bound) <= -_BREAK_EVEN * self._floor
            monitor.raise_bound(math.inf if breaks_even else finding.bound)
        return not monitor.settles(monitor.bound)

    def _is_refuted(self, bound: float) -> bool:
        """A bound above a known solution of the programme shows that the solver has gone wrong."""
        best = self._monitor.best
        if best is None:
            return self._formulation.is_surely_feasible and bound >= self._monitor.cost
        # The network without hubs is no solution of the programme.
        return len(best.hubs) > 0 and bound > best.cost + _SPAN_MARGIN * self.span
