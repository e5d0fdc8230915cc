"""The path formulation of multiple allocation, for known demand or a list of scenarios."""

from collections.abc import Callable

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.formulations.hub_rules import add_hubs
from solvers.formulations.hub_sizes import HubSizes
from solvers.formulations.program import Program, ProgramBuilder
from solvers.formulations.routing import Routing
from solvers.formulations.scenario_groups import mean_design
from solvers.problem import Problem
from solvers.search.model import Design


class PathFormulation:
    """Each scenario has a `Routing` of its own on the same hubs, at its cost times its probability.

    In each, the load of hub k is at most the room that its size gives, which is one for all.
    """

    can_tighten = False
    _routings: list[Routing]

    def __init__(self, problem: Problem, rules: AllowedHubSets) -> None:
        self._problem, self._rules = problem, rules
        self._sizes = HubSizes(problem, rules.candidates)
        # Demand may split, so with all routes allowed a lack of capacity is found before a solve.
        self.is_surely_feasible = not rules.forbids_routes

    def build(self, check_stop: Callable[[], None], ceiling: float) -> Program:
        builder, self._routings = ProgramBuilder(), []
        is_open = add_hubs(builder, self._problem, self._rules)
        most_in_use, floor = self._rules.maximum + self._sizes.add_columns(builder, is_open), 0.0
        for chance, future in self._problem.futures:
            routing = Routing(future, self._rules, check_stop)
            self._routings.append(routing)
            cost = chance * routing.routes.cost
            # Without capacities no commodity needs to split.
            routing.add_shares(builder, is_open, cost, step=future.capacity is None)
            check_stop()
            _add_capacities(builder, routing, is_open, self._sizes)
            check_stop()

            best_margin = np.zeros(routing.count)
            np.minimum.at(best_margin, routing.routes.commodity, cost)
            most_in_use, floor = most_in_use + routing.count, floor + float(best_margin.sum())
        return builder.finish(most_in_use, floor)

    def design(self, values: Floats) -> Design | None:
        is_open = values[: len(self._rules.candidates)] > 0.5
        chosen, shares = self._sizes.chosen(values), []
        for routing in self._routings:
            shares.append(_shares(routing, values, is_open, chosen))
            if routing.falls_short(shares[-1]):
                return None
        runs = list(zip(self._routings, shares, strict=True))
        load = np.max([_fill(*run) * run[0].room[:, -1] for run in runs], axis=0)
        hubs = self._rules.candidates[is_open]
        steps = self._sizes.cheapest(np.flatnonzero(is_open), load)
        built = self._problem if steps is None else self._problem.in_sizes(hubs, steps)
        empty = Design(float(built.fixed_cost[hubs].sum()), hubs, steps=steps)
        return mean_design(self._problem, [_with_routes(empty, *run) for run in runs])


def _add_capacities(
    builder: ProgramBuilder, routing: Routing, is_open: Indices, sizes: HubSizes
) -> None:
    route, hub, part = routing.loads()
    limited, row = np.unique(hub, return_inverse=True)
    within_capacity = builder.add_rows(len(limited), upper=0)
    builder.add_entries(within_capacity[row], routing.columns[route], part)
    room = routing.room[limited] / routing.room[limited, -1:]
    first_room = sizes.add_room(builder, within_capacity, limited, room)
    builder.add_entries(within_capacity, is_open[limited], -first_room)


def _shares(routing: Routing, values: Floats, is_open: Flags, steps: Indices) -> Floats:
    """The best without capacities. With them, the solver's, cut back where they overload a hub."""
    if routing.problem.capacity is None:
        return routing.cheapest(is_open)
    share, (route, hub, _) = routing.cleaned(values, is_open), routing.loads()
    fill, room = _fill(routing, share)[hub], routing.room[hub, steps[hub]] / routing.room[hub, -1]
    kept, is_over = np.ones(len(share)), fill > room
    np.minimum.at(kept, route[is_over], room[is_over] / fill[is_over])
    return share * kept


def _fill(routing: Routing, share: Floats) -> Floats:
    """The part of its largest room that each candidate uses. 0 if it cannot overflow."""
    route, hub, part = routing.loads()
    return np.bincount(hub, part * share[route], len(routing.room)).astype(float)


def _with_routes(empty: Design, routing: Routing, share: Floats) -> Design:
    listed = routing.listed(share)
    cost = empty.cost + routing.routes.cost[share > 0] @ listed.share
    return empty._replace(cost=float(cost), routes=lambda: listed)
