"""Many draws of demand on given hubs at once, under multiple allocation.

The draws share their legs, and their routes are summed without being listed.
"""

import math
from functools import partial

import numpy as np

from solvers.allowed_hub_sets import CAPACITY_SLACK, rules_of
from solvers.arrays import Floats, Indices
from solvers.kernel import kernel
from solvers.legs import Legs
from solvers.multiple_allocation.cheapest_routes import Flows, add_flows, priced_legs
from solvers.multiple_allocation.column_generation import Routings
from solvers.multiple_allocation.conditions import Conditions, Market, conditions_of
from solvers.multiple_allocation.evaluation import Evaluator
from solvers.multiple_allocation.route_listing import cheapest_mix, routes_of
from solvers.problem import Problem
from solvers.sampling.runs import Runs, Totals
from solvers.search.monitor import Monitor
from solvers.search.size_choice import SizeChoice
from solvers.solution import Outcome
from solvers.uncertainty import Scenario


def run_demands(problem: Problem, hubs: Indices, demands: Floats, monitor: Monitor) -> Runs:
    """`demands` is draws × classes × nodes × nodes. Raises Stopped rather than cut a draw short.

    Only the sum of the capacities may keep a draw from fitting, so for the objective `cost` there
    must be no assignments.
    """
    by_class = demands.sum(axis=(2, 3))
    amount, costs = by_class.sum(axis=1), np.full(len(demands), math.inf)
    fitting = np.flatnonzero(amount <= _most_that_fits(problem, hubs))
    if len(fitting) == 0:
        return Runs(costs.tolist(), Totals.zero(problem), list[Outcome]().__getitem__)
    if len(fitting) < len(demands):
        demands = demands[fitting]
    # Rules that let the hubs take the heaviest draw let them take the others too.
    heaviest = problem.in_scenario(Scenario(demand=demands[amount[fitting].argmax()]))
    everywhere, routings = conditions_of(heaviest), None
    conditions, tariff = everywhere.among(hubs), problem.tariff
    if conditions.has_capacities:
        rules = rules_of(heaviest)
        sizes, should_stop = SizeChoice.of(heaviest, rules), partial(_raise_on_stop, monitor)
        routings = Evaluator(everywhere, sizes, rules, should_stop).route_each(hubs, demands)

    transport = tariff.transport_over(problem.distance).among(hubs)
    flows = _flows_of(conditions, demands, routings, transport)
    handling = (flows.between * tariff.handling_on(hubs[:, None], hubs)).sum(axis=(1, 2))
    paid = problem.fixed_cost[hubs].sum() + flows.cost.sum(axis=1) + handling
    costs[fitting] = paid - flows.revenue.sum(axis=1)
    totals = Totals.zero(problem)._replace(
        leg_costs=flows.cost[:, :3].sum(axis=0), handling_cost=float(handling.sum())
    )
    if problem.revenue is not None:
        revenue, served, demand = (one.sum(axis=0) for one in (*flows[2:], by_class))
        totals = totals._replace(revenue=revenue, served=served, demand=demand)

    def outcome(draw: int) -> Outcome:
        table = int(np.searchsorted(fitting, draw))
        mix = cheapest_mix(conditions.legs) if routings is None else routings.mix(table)
        routes = routes_of(conditions.with_demand(demands[table]), hubs, mix)
        return Outcome(problem.objective_of(costs[draw]), None, routes)

    return Runs(costs.tolist(), totals, outcome)


def _most_that_fits(problem: Problem, hubs: Indices) -> float:
    if problem.capacity is None or problem.revenue is not None:
        return math.inf
    return float((problem.capacity[hubs] * (1 + CAPACITY_SLACK)).sum())


def _raise_on_stop(monitor: Monitor) -> bool:
    """A routing that was cut short would pass for a dear draw."""
    monitor.check_stop()
    return False


def _flows_of(
    conditions: Conditions, demands: Floats, routings: Routings | None, transport: Legs
) -> Flows:
    """With a row for each draw. Without `routings`, all demand takes its cheapest route."""
    draws, count, classes = len(demands), len(transport.transfer), len(conditions.market.revenue)
    shapes = ((4,), (count, count), (classes,), (classes,))
    flows = Flows._make(np.zeros((draws, *shape)) for shape in shapes)
    if routings is None:
        weight, price = np.ones((draws, 1)), np.zeros((draws, 1, count))
    else:
        weight, price = routings.weight, routings.mix_price
        for draw in np.flatnonzero(
            routings.alone.any(axis=(1, 2)) * routings.alone_weight
        ).tolist():
            alone, demand = routings.mix(draw).alone, demands[draw, 0]
            collected = demand.sum(axis=1)[:, None] * alone
            flows.cost[draw, 0] = np.vdot(collected, transport.collect)
            flows.cost[draw, 2] = np.vdot(demand.T @ alone, transport.distribute)
            flows.between[draw] = np.diag(collected.sum(axis=0))
    _add_mixes(conditions, demands, weight, price, transport, flows)
    return flows


@kernel
def _add_mixes(
    conditions: Conditions,
    demands: Floats,
    weight: Floats,
    price: Floats,
    transport: Legs,
    flows: Flows,
) -> None:
    """`weight[draw, j]` of a draw's demand takes its cheapest route at `price[draw, j]`."""
    for draw in range(len(demands)):
        market = Market(demands[draw], conditions.market.revenue)
        own = Flows(flows.cost[draw], flows.between[draw], flows.revenue[draw], flows.served[draw])
        for j in range(weight.shape[1]):
            if weight[draw, j] > 0:
                priced = priced_legs(conditions, price[draw, j])
                add_flows(market, priced, conditions.pairs, transport, weight[draw, j], own)
