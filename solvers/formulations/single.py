"""Two formulations of single allocation, which differ in how they price the transfers.

In both, z[i, k] = 1 allocates node i to candidate k, and z[k, k] = 1 opens that hub.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.formulations.hub_rules import add_hub_rules
from solvers.formulations.program import Program, ProgramBuilder
from solvers.problem import Problem
from solvers.rules import Rules
from solvers.search.model import Design

# A solver cannot tell smaller coefficients from 0. Leaving them out only relaxes their rows.
_SMALLEST_SHARE = 1e-8


class _SingleAllocation(ABC):
    """The allocation, its capacities, and all costs but those between hubs."""

    is_surely_feasible = False

    def __init__(self, problem: Problem, rules: Rules) -> None:
        self._problem, self._rules = problem, rules
        self._outflow: Floats = problem.demand.sum(axis=1)
        self._overloads: set[tuple[int, tuple[int, ...]]] = set()
        self.can_tighten = False

    def build(self, check_stop: Callable[[], None]) -> Program:
        builder = ProgramBuilder()
        allocated = self._add_allocation(builder)
        if self._problem.capacity is not None:
            self._add_capacities(builder, allocated)
        check_stop()
        between = self._problem.distance[np.ix_(self._rules.candidates, self._rules.candidates)]
        blocks = self._add_transfers(builder, allocated, self._problem.factors.transfer * between)
        check_stop()
        self.can_tighten = False
        return builder.finish(most_in_use=self._problem.size + blocks)

    def design(self, values: Floats) -> Design | None:
        size, candidates = self._problem.size, self._rules.candidates
        choice = values[: size * len(candidates)].reshape(size, -1).argmax(axis=1)
        allocation = candidates[choice]
        load = np.bincount(choice, self._outflow, len(candidates))
        overloads = {
            (int(k), tuple(np.flatnonzero((choice == k) & (self._outflow > 0)).tolist()))
            for k in np.flatnonzero(load > self._rules.capacity[candidates])
        }
        if overloads:
            self.can_tighten |= not overloads <= self._overloads
            self._overloads |= overloads
            return None
        return Design(_cost_of(self._problem, allocation), np.unique(allocation), allocation)

    @abstractmethod
    def _add_transfers(self, builder: ProgramBuilder, allocated: Indices, unit_cost: Floats) -> int:
        """Price the leg between hubs. Returns what the new columns add up to in a solution."""

    def _add_allocation(self, builder: ProgramBuilder) -> Indices:
        problem, rules, candidates = self._problem, self._rules, self._rules.candidates
        factors, inflow = problem.factors, problem.demand.sum(axis=0)
        is_own = np.arange(problem.size)[:, None] == candidates
        cost = factors.collection * self._outflow[:, None] * problem.distance[:, candidates]
        cost += factors.distribution * inflow[:, None] * problem.distance[candidates].T
        cost += is_own * problem.fixed_cost[candidates]
        room = (rules.capacity - self._outflow)[candidates]
        allocated = builder.add_binaries(
            cost,
            lower=is_own & np.isin(candidates, rules.forced),
            upper=is_own | (self._outflow[:, None] <= room),
        )
        builder.add_entries(builder.add_rows((problem.size, 1), 1, 1), allocated)

        is_open = allocated[is_own]
        node, hub = np.nonzero(~is_own)
        only_if_open = builder.add_rows(len(node), upper=0)
        builder.add_entries(only_if_open, allocated[node, hub])
        builder.add_entries(only_if_open, is_open[hub], -1)
        add_hub_rules(builder, rules, is_open)
        return allocated

    def _add_capacities(self, builder: ProgramBuilder, allocated: Indices) -> None:
        candidates = self._rules.candidates
        capacity = self._rules.capacity[candidates]
        limited = np.flatnonzero((capacity > 0) & (capacity < self._outflow.sum()))
        # Loads are parts of the capacity, so that the solver's tolerance is a relative one.
        part = np.minimum(self._outflow[:, None], capacity[limited]) / capacity[limited]
        part[candidates[limited], np.arange(len(limited))] -= 1
        builder.add_entries(builder.add_rows(len(limited), upper=0), allocated[:, limited], part)
        # Groups of nodes that an earlier solve fitted into a hub only by tolerance or rounding.
        for hub, nodes in sorted(self._overloads):
            not_all = builder.add_rows(1, upper=len(nodes) - 1)
            builder.add_entries(not_all, allocated[list(nodes), hub])


class FlowFormulation(_SingleAllocation):
    """y[i, k, m] is the share of node i's outflow that goes from hub k to hub m, also for k = m.

        Σ_m y[i, k, m] = z[i, k]        Σ_k y[i, k, m] ≥ Σ_j demand[i, j] / outflow[i] · z[j, m]

    Flow leaves only the hub of its origin, so it cannot take a cheaper way over a third hub.
    """

    def _add_transfers(self, builder: ProgramBuilder, allocated: Indices, unit_cost: Floats) -> int:
        origins = np.flatnonzero(self._outflow)
        outflow = self._outflow[origins]
        share = self._problem.demand[origins] / outflow[:, None]
        least = share.min(axis=1, where=share > 0, initial=1)
        share[share < _SMALLEST_SHARE] = 0
        flow = builder.add_shares(outflow[:, None, None] * unit_cost, step=least[:, None, None])

        leaving = builder.add_rows(flow.shape[:2], 0, 0)
        builder.add_entries(leaving[:, :, None], flow)
        builder.add_entries(leaving, allocated[origins], -1)
        arriving = builder.add_rows(flow.shape[:2], lower=0)
        builder.add_entries(arriving[:, None, :], flow)
        origin, destination = np.nonzero(share)
        builder.add_entries(
            arriving[origin], allocated[destination], -share[origin, destination, None]
        )
        return len(origins)


class PairFormulation(_SingleAllocation):
    """x[i, j, k, m] = 1 if node i has hub k and node j has hub m, for i < j with demand.

        Σ_m x[i, j, k, m] = z[i, k]        Σ_k x[i, j, k, m] = z[j, m]

    Every column is binary and these rows hold no data, so a solver for integers need round only
    costs and capacities.
    """

    def _add_transfers(self, builder: ProgramBuilder, allocated: Indices, unit_cost: Floats) -> int:
        demand = self._problem.demand
        i, j = np.nonzero(np.triu(demand + demand.T, 1))
        both = builder.add_binaries(
            demand[i, j, None, None] * unit_cost + demand[j, i, None, None] * unit_cost.T
        )
        for nodes, by_hub in ((i, both), (j, both.transpose(0, 2, 1))):
            agrees = builder.add_rows(both.shape[:2], 0, 0)
            builder.add_entries(agrees[:, :, None], by_hub)
            builder.add_entries(agrees, allocated[nodes], -1)
        return len(i)


def _cost_of(problem: Problem, allocation: Indices) -> float:
    nodes, distance, factors = np.arange(problem.size), problem.distance, problem.factors
    return float(
        factors.collection * problem.demand.sum(axis=1) @ distance[nodes, allocation]
        + factors.transfer * np.vdot(problem.demand, distance[np.ix_(allocation, allocation)])
        + factors.distribution * problem.demand.sum(axis=0) @ distance[allocation, nodes]
        + problem.fixed_cost[allocation == nodes].sum()
    )
