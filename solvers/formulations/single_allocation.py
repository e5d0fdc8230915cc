"""Two formulations of single allocation, which differ in how they price the transfers.

In both, z[i, k] = 1 allocates node i to candidate k, and z[k, k] = 1 opens that hub. Each group
of scenarios has an allocation of its own, but z[k, k] is the same column in all.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.formulations.hub_rules import add_hub_rules
from solvers.formulations.program import SMALLEST_ENTRY, Program, ProgramBuilder
from solvers.formulations.scenario_groups import Group, groups_of, mean_design
from solvers.given_allocation import design_of
from solvers.legs import Legs
from solvers.problem import Problem
from solvers.search.model import Design


class AllocationFormulation(ABC):
    """The allocation, its capacities, and all costs but those between hubs."""

    is_surely_feasible = False
    _allocated: list[Indices]

    def __init__(self, problem: Problem, rules: AllowedHubSets) -> None:
        self._problem, self._rules = problem, rules
        self._groups = list(groups_of(problem))
        self._is_own = np.arange(problem.size)[:, None] == rules.candidates
        # The position of a group, that of a hub, and nodes that the hub cannot hold together.
        self._overloads: set[tuple[int, int, tuple[int, ...]]] = set()
        self.can_tighten = False

    def build(self, check_stop: Callable[[], None], ceiling: float) -> Program:
        builder, self._allocated, in_use = ProgramBuilder(), [], 0
        tariff, candidates = self._problem.tariff, self._rules.candidates
        traffic_by_group = [
            [(demand, tariff.legs_over(distance).among(candidates)) for demand, distance in each]
            for each in (group.traffic for group in self._groups)
        ]
        costs = self._allocation_costs(traffic_by_group)
        for group, traffic, cost in zip(self._groups, traffic_by_group, costs, strict=True):
            allocated = self._add_allocation(builder, group, cost)
            self._allocated.append(allocated)
            in_use += self._problem.size
            for outflow in group.outflows if self._problem.capacity is not None else []:
                self._add_capacities(builder, allocated, outflow)
            for demand, legs in traffic:
                check_stop()
                in_use += self._add_transfers(builder, allocated, demand, legs.transfer)
        # An earlier solve fitted these nodes into a hub only by tolerance or rounding.
        for position, hub, nodes in sorted(self._overloads):
            not_all = builder.add_rows(1, upper=len(nodes) - 1)
            builder.add_entries(not_all, self._allocated[position][list(nodes), hub])
        check_stop()
        self.can_tighten = False
        return builder.finish(most_in_use=in_use)

    @property
    def hub_columns(self) -> Indices:
        """z[k, k] for each candidate, once the programme is built."""
        columns: Indices = self._allocated[0][self._is_own]
        return columns

    def design(self, values: Floats) -> Design | None:
        candidates = self._rules.candidates
        capacity = self._rules.capacity[candidates]
        choices = [values[allocated].argmax(axis=1) for allocated in self._allocated]
        overloads = {
            (position, int(k), tuple(np.flatnonzero((choice == k) & (outflow > 0)).tolist()))
            for position, choice in enumerate(choices)
            for outflow in self._groups[position].outflows
            for k in np.flatnonzero(np.bincount(choice, outflow, len(candidates)) > capacity)
        }
        if overloads:
            self.can_tighten |= not overloads <= self._overloads
            self._overloads |= overloads
            return None
        designs = [
            design_of(future, candidates[choice])
            for group, choice in zip(self._groups, choices, strict=True)
            for future in group.futures
        ]
        return mean_design(self._problem, designs)

    @abstractmethod
    def _add_transfers(
        self, builder: ProgramBuilder, allocated: Indices, demand: Floats, unit_cost: Floats
    ) -> int:
        """Price the leg between hubs. Returns what the new columns add up to in a solution."""

    def _allocation_costs(self, traffic_by_group: list[list[tuple[Floats, Legs]]]) -> Floats:
        """Groups × nodes × candidates. The first has all that goes with opening a hub."""
        costs = np.zeros((len(traffic_by_group), *self._is_own.shape))
        for cost, traffic in zip(costs, traffic_by_group, strict=True):
            for demand, legs in traffic:
                cost += legs.access(demand, None)
        fixed = self._problem.fixed_cost[self._rules.candidates]
        costs[0, self._is_own] = fixed + costs[:, self._is_own].sum(axis=0)
        return costs

    def _add_allocation(self, builder: ProgramBuilder, group: Group, cost: Floats) -> Indices:
        problem, rules, is_own = self._problem, self._rules, self._is_own
        candidates, outflows = rules.candidates, group.outflows
        usable = np.ones_like(is_own) if group.usable is None else group.usable[:, candidates]
        cost = np.where(usable, cost, 0)
        room = (rules.capacity - outflows)[:, None, candidates]
        fits = usable & (outflows[:, :, None] <= room).all(axis=0)
        if self._allocated:
            allocated = self._allocated[0].copy()
            allocated[~is_own] = builder.add_binaries(cost[~is_own], upper=fits[~is_own])
        else:
            is_forced = is_own & np.isin(candidates, rules.forced)
            allocated = builder.add_binaries(cost, lower=is_forced, upper=is_own | fits)
        builder.add_entries(builder.add_rows((problem.size, 1), 1, 1), allocated)

        is_open = allocated[is_own]
        node, hub = np.nonzero(~is_own)
        only_if_open = builder.add_rows(len(node), upper=0)
        builder.add_entries(only_if_open, allocated[node, hub])
        builder.add_entries(only_if_open, is_open[hub], -1)
        if not self._allocated:
            add_hub_rules(builder, rules, is_open)
        return allocated

    def _add_capacities(self, builder: ProgramBuilder, allocated: Indices, outflow: Floats) -> None:
        candidates = self._rules.candidates
        capacity = self._rules.capacity[candidates]
        limited = np.flatnonzero((capacity > 0) & (capacity < outflow.sum()))
        # Loads are parts of the capacity, so that the solver's tolerance is a relative one.
        part = np.minimum(outflow[:, None], capacity[limited]) / capacity[limited]
        part[candidates[limited], np.arange(len(limited))] -= 1
        builder.add_entries(builder.add_rows(len(limited), upper=0), allocated[:, limited], part)


class FlowFormulation(AllocationFormulation):
    """y[i, k, m] is the share of node i's outflow that goes from hub k to hub m, also for k = m.

        Σ_m y[i, k, m] = z[i, k]        Σ_k y[i, k, m] ≥ Σ_j demand[i, j] / outflow[i] · z[j, m]

    Flow leaves only the hub of its origin, so it cannot take a cheaper way over a third hub.
    """

    def _add_transfers(
        self, builder: ProgramBuilder, allocated: Indices, demand: Floats, unit_cost: Floats
    ) -> int:
        origins = np.flatnonzero(demand.any(axis=1))
        outflow = demand[origins].sum(axis=1)
        share = demand[origins] / outflow[:, None]
        least = share.min(axis=1, where=share > 0, initial=1)
        share[share < SMALLEST_ENTRY] = 0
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


class PairFormulation(AllocationFormulation):
    """x[i, j, k, m] = 1 if node i has hub k and node j has hub m, for i < j with demand.

        Σ_m x[i, j, k, m] = z[i, k]        Σ_k x[i, j, k, m] = z[j, m]

    Every column is binary and these rows hold no data, so a solver for integers need round only
    costs and capacities.
    """

    def _add_transfers(
        self, builder: ProgramBuilder, allocated: Indices, demand: Floats, unit_cost: Floats
    ) -> int:
        i, j = np.nonzero(np.triu(demand + demand.T, 1))
        both = builder.add_binaries(
            demand[i, j, None, None] * unit_cost + demand[j, i, None, None] * unit_cost.T
        )
        for nodes, by_hub in ((i, both), (j, both.transpose(0, 2, 1))):
            agrees = builder.add_rows(both.shape[:2], 0, 0)
            builder.add_entries(agrees[:, :, None], by_hub)
            builder.add_entries(agrees, allocated[nodes], -1)
        return len(i)
