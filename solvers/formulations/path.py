"""The path formulation of multiple allocation, for known demand or a list of scenarios."""

from collections.abc import Callable

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.formulations.hub_rules import add_hubs
from solvers.formulations.program import Program, ProgramBuilder
from solvers.formulations.routing import Routing
from solvers.formulations.scenario_groups import mean_design
from solvers.problem import Problem
from solvers.search.model import Design


class PathFormulation:
    """Each scenario has a `Routing` of its own on the same hubs, at its cost times its probability.

    In each, the load of hub k is at most capacity[k] · y[k].
    """

    can_tighten = False
    _routings: list[Routing]

    def __init__(self, problem: Problem, rules: AllowedHubSets) -> None:
        self._problem, self._rules = problem, rules
        # Demand may split, so without assignments any lack of capacity is found before a solve.
        self.is_surely_feasible = rules.coverage is None

    def build(self, check_stop: Callable[[], None], ceiling: float) -> Program:
        builder, self._routings = ProgramBuilder(), []
        is_open = add_hubs(builder, self._problem, self._rules)
        most_in_use, floor = self._rules.maximum, 0.0
        for chance, future in self._problem.futures:
            routing = Routing(future, self._rules, check_stop)
            self._routings.append(routing)
            cost = chance * routing.routes.cost
            # Without capacities no commodity needs to split.
            routing.add_shares(builder, is_open, cost, step=future.capacity is None)
            check_stop()
            _add_capacities(builder, routing, is_open)
            check_stop()

            best_margin = np.zeros(routing.count)
            np.minimum.at(best_margin, routing.routes.commodity, cost)
            most_in_use, floor = most_in_use + routing.count, floor + float(best_margin.sum())
        return builder.finish(most_in_use, floor)

    def design(self, values: Floats) -> Design | None:
        is_open = values[: len(self._rules.candidates)] > 0.5
        hubs, designs = self._rules.candidates[is_open], []
        for routing in self._routings:
            share = _shares(routing, values, is_open)
            if routing.falls_short(share):
                return None
            designs.append(_priced(routing, hubs, share))
        return mean_design(self._problem, designs)


def _add_capacities(builder: ProgramBuilder, routing: Routing, is_open: Indices) -> None:
    route, hub, part = routing.loads()
    limited, row = np.unique(hub, return_inverse=True)
    within_capacity = builder.add_rows(len(limited), upper=0)
    builder.add_entries(within_capacity[row], routing.columns[route], part)
    builder.add_entries(within_capacity, is_open[limited], -1)


def _shares(routing: Routing, values: Floats, is_open: Flags) -> Floats:
    """The best without capacities. With them, the solver's, cut back where they overload a hub."""
    if routing.problem.capacity is None:
        return routing.cheapest(is_open)
    share, (route, hub, part) = routing.cleaned(values, is_open), routing.loads()
    load = np.bincount(hub, part * share[route], len(is_open))
    excess = np.ones(len(share))
    np.maximum.at(excess, route, load[hub])
    return share / excess


def _priced(routing: Routing, hubs: Indices, share: Floats) -> Design:
    listed = routing.listed(share)
    cost = routing.problem.fixed_cost[hubs].sum() + routing.routes.cost[share > 0] @ listed.share
    return Design(float(cost), hubs, routes=lambda: listed)
