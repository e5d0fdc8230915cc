"""The hose, after Merakli and Yaman (2017), "A capacitated hub location problem under hose demand
uncertainty": section 4, algorithms 1 and 2, and inequality (23).

The master opens hubs y and reserves room β: hub k may collect a share β[o, k] + β[t, k] of the
pair o → t. For that pair, a dual solution (rho, v, u) of its routing bounds the unit cost by

    rho − Σ_k v[k] y[k] − Σ_k u[k] (β[o, k] + β[t, k])
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.benders.decomposition import Decomposition, Verdict
from solvers.benders.pair_duals import closed_hub_prices, first_hub_costs, marginal_cost
from solvers.formulations.added_rows import Cuts
from solvers.formulations.hub_rules import add_hubs
from solvers.formulations.program import Program, ProgramBuilder
from solvers.formulations.robust import HEADROOM
from solvers.legs import Legs
from solvers.problem import Problem
from solvers.robust.hose_demand import heaviest_demand
from solvers.search.model import Design, Leaf, Model
from solvers.uncertainty import Hose

# rho is held to this many times what the pair could cost in a network of interest. Any rho gives
# a valid cut, and that of a forbidden link would drown the other terms.
_DEAREST_MARGIN = 100


class _HoseMaster(Decomposition):
    """Nodes with a bound of 0 are left out. A hub that can hold all demand needs no β."""

    # They strengthen the knapsack row (23), which the hub rules hold.
    wants_general_cuts = True
    _room: Indices
    _money: float

    def __init__(self, problem: Problem, rules: AllowedHubSets, hose: Hose, model: Model) -> None:
        self._problem, self._rules, self._model = problem, rules, model
        self._most_demand, nodes = hose.most_demand, np.flatnonzero(hose.bounds * hose.most_demand)
        # No node exchanges more than all demand, and a bound beyond that would spoil the scale.
        self._bounds = np.minimum(hose.bounds[nodes], hose.most_demand)
        self._costs: Legs = problem.legs.among(rules.candidates).of_nodes(nodes)
        self._dearest = float(sum(leg.max(initial=0) for leg in self._costs))
        self._ends = np.array(np.nonzero(~np.eye(len(nodes), dtype=bool)))
        self._is_limited = rules.capacity[rules.candidates] < hose.most_demand
        self._leaves: dict[bytes, Leaf] = {}

    def build(self, check_stop: Callable[[], None], ceiling: float) -> Program:
        builder, self._money = ProgramBuilder(), HEADROOM * ceiling
        self.is_open = add_hubs(builder, self._problem, self._rules)
        self._add_room(builder)
        self._add_estimates(builder)
        return builder.finish(most_in_use=len(self.is_open) + self._room.size + len(self._bounds))

    def examine(self, values: Floats, target: float) -> Verdict:
        is_free = self._dearest * self._most_demand == 0
        return Verdict(self.leaf(values, target).design, () if is_free else self._cuts(values))

    def leaf(self, values: Floats, target: float) -> Leaf:
        hubs = self._rules.candidates[self.open_positions(values)]
        # Targets only fall, so a set that has missed one need not be tried again.
        if hubs.tobytes() not in self._leaves:
            leaf = Leaf(Design(math.inf, hubs), math.inf)
            if self._rules.capacity[hubs].sum() >= self._rules.need:
                leaf = self._model.solve(hubs, target)
            self._leaves[hubs.tobytes()] = leaf
        return self._leaves[hubs.tobytes()]

    @abstractmethod
    def _add_estimates(self, builder: ProgramBuilder) -> None: ...

    @abstractmethod
    def _cuts(self, values: Floats) -> Iterator[Cuts]: ...

    def _add_room(self, builder: ProgramBuilder) -> None:
        limited, unlimited = self.is_open[self._is_limited], self.is_open[~self._is_limited]
        capacity = self._rules.capacity[self._rules.candidates][self._is_limited]
        self._room = room = builder.add_shares(np.zeros((len(self._bounds), len(limited))), step=0)
        if room.size == 0:
            return
        # (19), in parts of the capacity. For a capacity of 0 it says that no room is reserved.
        part = self._bounds[:, None] / np.where(capacity > 0, capacity, self._bounds[:, None])
        within_capacity = builder.add_rows(len(limited), upper=0)
        builder.add_entries(within_capacity, room, part)
        builder.add_entries(within_capacity, limited, np.where(capacity > 0, -1, 0))
        # (39): every pair finds room.
        one, other = np.triu_indices(len(room), 1)
        finds_room = builder.add_rows((len(one), 1), lower=1)
        for columns in (room[one], room[other], unlimited):
            builder.add_entries(finds_room, columns)

    def _open_duals(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """For every pair: its unit cost at this solution, rho, and u for each candidate."""
        hubs, (origin, destination) = self.open_positions(values), self._ends
        room = np.ones((len(self._bounds), len(self.is_open)))
        room[:, self._is_limited] = values[self._room]
        reserved = room[:, hubs][origin] + room[:, hubs][destination]
        cost = first_hub_costs(self._costs, self._ends, hubs)
        most = _DEAREST_MARGIN * self._money / self._bounds[self._ends].min(axis=0)
        rho = np.minimum(marginal_cost(cost, reserved), most)
        u = np.zeros((len(rho), len(self.is_open)))
        u[:, hubs] = np.maximum(rho[:, None] - cost, 0)
        return rho - (u[:, hubs] * reserved).sum(axis=1), rho, u

    def _hub_prices(self, values: Floats, pairs: Indices, rho: Floats, u: Floats) -> Floats:
        """v for these pairs, which rho and u are for as well."""
        ends = np.ascontiguousarray(self._ends[:, pairs])
        return closed_hub_prices(self._costs, ends, values[self.is_open] > 0.5, rho, u)


class PerPair(_HoseMaster):
    """Benders 2. Prices λ on the nodes' bounds cover each pair's unit cost, by the cuts (62)."""

    def _add_estimates(self, builder: ProgramBuilder) -> None:
        self._unit = np.minimum(self._dearest, self._money / self._bounds)
        self._price = builder.add_shares(self._bounds * self._unit, step=0)

    def _cuts(self, values: Floats) -> Iterator[Cuts]:
        unit_cost, rho, u = self._open_duals(values)
        covered = (values[self._price] * self._unit)[self._ends].sum(axis=0)
        pairs = np.flatnonzero(unit_cost > covered)
        ends, rho, u = self._ends[:, pairs], rho[pairs], u[pairs]
        scale = self._unit[ends.T].max(axis=1, keepdims=True)
        yield Cuts.of(
            rho / scale[:, 0],
            (self._price[ends.T], self._unit[ends.T] / scale),
            (self.is_open, self._hub_prices(values, pairs, rho, u) / scale),
            *((self._room[node], u[:, self._is_limited] / scale) for node in ends),
        )


class Aggregated(_HoseMaster):
    """Benders 1. One cut (38) adds up the pairs, at the demand that makes them cost the most."""

    def _add_estimates(self, builder: ProgramBuilder) -> None:
        self._unit = min(self._dearest * self._most_demand, self._money)
        self._estimate = builder.add_shares(np.array([self._unit]), step=0)

    def _cuts(self, values: Floats) -> Iterator[Cuts]:
        unit_cost, rho, u = self._open_duals(values)
        worth = np.zeros((len(self._bounds),) * 2)
        worth[tuple(self._ends)] = np.maximum(unit_cost, 0)
        demand = heaviest_demand(worth, self._bounds)[tuple(self._ends)] / self._unit
        pairs = np.flatnonzero(demand)
        demand, rho, u = demand[pairs], rho[pairs], u[pairs]
        room_price = np.zeros(self._room.shape)
        for node in self._ends[:, pairs]:
            np.add.at(room_price, node, demand[:, None] * u[:, self._is_limited])
        yield Cuts.of(
            np.array([demand @ rho]),
            (self._estimate, 1.0),
            (self.is_open, demand @ self._hub_prices(values, pairs, rho, u)),
            (self._room.ravel(), room_price.ravel()),
        )
