"""Two formulations of single allocation, which differ in how they price the transfers.

In both, z[i, k] = 1 allocates node i to candidate k, and z[k, k] = 1 opens that hub. Each group
of scenarios has an allocation of its own, but z[k, k] is the same column in all.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.formulations.hub_rules import add_hub_rules
from solvers.formulations.hub_sizes import HubSizes
from solvers.formulations.pair_blocks import (
    add_direct_pairs,
    add_promises,
    linked_pairs,
    tie_to_allocation,
)
from solvers.formulations.program import SMALLEST_ENTRY, Program, ProgramBuilder
from solvers.formulations.scenario_groups import Group, groups_of, mean_design
from solvers.formulations.trunk_trips import TrunkTrips
from solvers.given_allocation import design_of
from solvers.legs import Legs
from solvers.problem import Problem
from solvers.search.model import Design


class _Overload(NamedTuple):
    """In this group of scenarios, these nodes do not fit together into this step of a candidate."""

    group: int
    hub: int
    step: int
    nodes: tuple[int, ...]


class AllocationFormulation(ABC):
    """The allocation, its capacities and promises, and all costs but those between hubs."""

    is_surely_feasible = False
    _allocated: list[Indices]

    def __init__(self, problem: Problem, rules: AllowedHubSets) -> None:
        self._problem, self._rules = problem, rules
        self._groups = list(groups_of(problem))
        self._is_own = np.arange(problem.size)[:, None] == rules.candidates
        self._sizes = HubSizes(problem, rules.candidates)
        # Candidates × steps of their sizes.
        self._room = rules.size_capacity[rules.candidates]
        self._overloads: set[_Overload] = set()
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
            if len(self._allocated) == 1:
                in_use += self._sizes.add_columns(builder, self.hub_columns)
            for outflow in group.outflows if self._problem.capacity is not None else []:
                self._add_capacities(builder, allocated, outflow)
            for demand, legs in traffic:
                check_stop()
                in_use += self._add_transfers(builder, allocated, demand, legs.transfer)
            in_use += self._add_pair_rules(builder, allocated, group, check_stop)
        # An earlier solve fitted these nodes into a hub only by tolerance or rounding.
        for position, hub, step, nodes in sorted(self._overloads):
            not_all = builder.add_rows(1, upper=len(nodes) - 1)
            builder.add_entries(not_all, self._allocated[position][list(nodes), hub])
            builder.add_entries(not_all, self._sizes.columns_above(hub, step), -1)
        check_stop()
        self.can_tighten = False
        return builder.finish(most_in_use=in_use)

    @property
    def hub_columns(self) -> Indices:
        """z[k, k] for each candidate, once the programme is built."""
        columns: Indices = self._allocated[0][self._is_own]
        return columns

    def design(self, values: Floats) -> Design | None:
        candidates, chosen = self._rules.candidates, self._sizes.chosen(values)
        capacity, most = self._room[np.arange(len(candidates)), chosen], np.zeros(len(candidates))
        choices = [values[allocated].argmax(axis=1) for allocated in self._allocated]
        overloads = set()
        for position, choice in enumerate(choices):
            for outflow in self._groups[position].outflows:
                load = np.bincount(choice, outflow, len(candidates))
                most = np.maximum(most, load)
                for k in np.flatnonzero(load > capacity).tolist():
                    nodes = np.flatnonzero((choice == k) & (outflow > 0)).tolist()
                    overloads.add(_Overload(position, k, int(chosen[k]), tuple(nodes)))
        if overloads:
            self.can_tighten |= not overloads <= self._overloads
            self._overloads |= overloads
            return None
        opened = np.unique(choices[0])
        steps = self._sizes.cheapest(opened, most)
        designs = []
        for group, choice in zip(self._groups, choices, strict=True):
            for future in group.futures:
                built = future if steps is None else future.in_sizes(candidates[opened], steps)
                designs.append(design_of(built, candidates[choice])._replace(steps=steps))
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
        if (spoke := self._problem.vehicles.spoke) is not None:
            trips = spoke.spoke_costs(self._problem.demand, self._problem.distance)
            costs += trips[:, self._rules.candidates]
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
        limited = np.flatnonzero((self._room[:, -1] > 0) & (self._room[:, 0] < outflow.sum()))
        room = np.minimum(self._room[limited], outflow.sum())
        # Loads are parts of the largest room, so that the solver's tolerance is a relative one.
        part = np.minimum(outflow[:, None], room[:, -1]) / room[:, -1]
        within_capacity = builder.add_rows(len(limited), upper=0)
        first_room = self._sizes.add_room(builder, within_capacity, limited, room / room[:, -1:])
        part[self._rules.candidates[limited], np.arange(len(limited))] -= first_room
        builder.add_entries(within_capacity, allocated[:, limited], part)

    def _add_pair_rules(
        self,
        builder: ProgramBuilder,
        allocated: Indices,
        group: Group,
        check_stop: Callable[[], None],
    ) -> int:
        """Returns what the new columns add up to in a solution."""
        problem, candidates = self._problem, self._rules.candidates
        if problem.pair_rules is None:
            return 0
        rules = problem.pair_rules.among(candidates)
        if problem.promise is not None:
            add_promises(builder, allocated, group.promised, rules, check_stop)
        if group.direct_demand is None:
            return 0
        legs = problem.legs.among(candidates)
        return add_direct_pairs(builder, allocated, group.direct_demand, legs, rules)


class FlowFormulation(AllocationFormulation):
    """y[i, k, m] is the share of node i's outflow that goes from hub k to hub m, also for k = m.

        Σ_m y[i, k, m] = z[i, k]        Σ_k y[i, k, m] ≥ Σ_j demand[i, j] / outflow[i] · z[j, m]

    Flow leaves only the hub of its origin, so it cannot take a cheaper way over a third hub.
    """

    def __init__(self, problem: Problem, rules: AllowedHubSets) -> None:
        super().__init__(problem, rules)
        self._trips = None
        if (trunk := problem.vehicles.trunk) is not None:
            hub_distance = problem.distance[np.ix_(rules.candidates, rules.candidates)]
            self._trips = TrunkTrips(trunk, problem.demand, hub_distance)

    def design(self, values: Floats) -> Design | None:
        if self._trips is not None:
            choice = values[self._allocated[0]].argmax(axis=1)
            self.can_tighten |= self._trips.note_shortages(values, choice)
        return super().design(values)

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
        trips = 0 if self._trips is None else self._trips.add_columns(builder, allocated, flow)
        return len(origins) + trips


class PairFormulation(AllocationFormulation):
    """x[i, j, k, m] = 1 if node i has hub k and node j has hub m, for i < j with demand.

        Σ_m x[i, j, k, m] = z[i, k]        Σ_k x[i, j, k, m] = z[j, m]

    Every column is binary and these rows hold no data, so a solver for integers need round only
    costs and capacities.
    """

    def _add_transfers(
        self, builder: ProgramBuilder, allocated: Indices, demand: Floats, unit_cost: Floats
    ) -> int:
        i, j = linked_pairs(demand)
        both = builder.add_binaries(
            demand[i, j, None, None] * unit_cost + demand[j, i, None, None] * unit_cost.T
        )
        tie_to_allocation(builder, allocated, i, j, both)
        return len(i)
