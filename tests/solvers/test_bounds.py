"""Each part of the lower bound, against enumeration."""

import itertools

import numpy as np
import pytest

from solvers import Problem
from solvers.allowed_hub_sets import rules_of
from solvers.multiple_allocation.conditions import conditions_of
from solvers.multiple_allocation.cuts import CutGenerator as HubCuts
from solvers.multiple_allocation.cuts import Point
from solvers.search.cheapest_hubs import select
from solvers.search.model import HubLimits
from solvers.single_allocation.costs import costs_of
from solvers.single_allocation.cuts import CutGenerator
from solvers.single_allocation.dominance import drop_dominated
from solvers.single_allocation.handling_cut import handling_cut
from solvers.single_allocation.hub_distances import links_between
from solvers.single_allocation.node_groups import group_nodes
from solvers.thread_pool import ThreadPool
from solvers.transportation_problem import NO_MASS, solve_transport, transport_of_size
from tests.helpers.networks import DISTANCES, allocations_to, random_distance
from tests.helpers.networks import costs_of as network_costs
from tests.helpers.random_models import MODELS, best_routing, model_id, random_model

NODES, HUBS = 5, 4
EVERY_ALLOCATION = np.array(list(itertools.product(range(HUBS), repeat=NODES)))


def cut_and_transfer(random, kind, share, tolerance, settled=None, is_allowed=None):
    """What the cut at these shares says of every allocation, and the true transfer costs."""
    distance = random_distance(random, kind, NODES)
    sent = random.random((NODES, NODES)) * (1 - np.eye(NODES))
    links = links_between(distance, np.arange(HUBS), lambda: None)
    settled = np.zeros(NODES, bool) if settled is None else settled
    groups = group_nodes(share, settled, np.ones(NODES), np.arange(NODES), tolerance)
    generator = CutGenerator(
        sent, sent.T.copy(), np.array_equal(distance, distance.T), ThreadPool()
    )
    cut = generator.cut_at(groups, links, is_allowed)
    between = distance[EVERY_ALLOCATION[:, :, None], EVERY_ALLOCATION[:, None, :]]
    claimed = cut.matrix[EVERY_ALLOCATION, np.arange(NODES)].sum(axis=1)
    return claimed, (between * sent).sum(axis=(1, 2)), 1e-13 * cut.magnitude


@pytest.mark.parametrize("kind", DISTANCES)
def test_a_cut_holds_for_every_allocation(kind):
    for seed in range(30):
        random = np.random.default_rng(seed)
        share = random.random((HUBS, NODES)) ** 3
        claimed, transfer, rounding = cut_and_transfer(random, kind, share, random.random() / 2)
        assert (claimed <= transfer + rounding).all()


@pytest.mark.parametrize("kind", DISTANCES)
def test_a_cut_for_fewer_assignments_holds_for_these_and_is_higher(kind):
    gained = 0.0
    for seed in range(30):
        random = np.random.default_rng(seed)
        share = random.random((HUBS, NODES)) ** 3
        is_allowed = share >= np.median(share, axis=0) * random.random(NODES)
        (plain, _, _), (claimed, transfer, rounding) = (
            cut_and_transfer(
                np.random.default_rng(seed), kind, share * is_allowed, 0.3, None, known
            )
            for known in (None, is_allowed)
        )
        left = is_allowed[EVERY_ALLOCATION, np.arange(NODES)].all(axis=1)
        assert (plain - rounding <= claimed)[left].all()
        assert (claimed <= transfer + rounding)[left].all()
        gained += (claimed - plain)[left].mean()
    assert gained > 1


@pytest.mark.parametrize("kind", DISTANCES)
def test_a_cut_is_tight_at_the_allocation_where_it_is_made(kind):
    for seed in range(30):
        random = np.random.default_rng(seed)
        made_at = random.integers(len(EVERY_ALLOCATION))
        share = (np.arange(HUBS)[:, None] == EVERY_ALLOCATION[made_at]).astype(float)
        claimed, transfer, rounding = cut_and_transfer(random, kind, share, 0.1)
        assert claimed[made_at] == pytest.approx(transfer[made_at], abs=rounding)


@pytest.mark.parametrize("kind", DISTANCES)
def test_a_cut_prices_the_pairs_of_settled_nodes_exactly(kind):
    for seed in range(30):
        random = np.random.default_rng(seed)
        share, settled = random.random((HUBS, NODES)) ** 3, random.random(NODES) < 0.7
        hub = share.argmax(axis=0)
        share[:, settled] = np.eye(HUBS)[:, hub[settled]]
        claimed, transfer, rounding = cut_and_transfer(random, kind, share, 0.3, settled)
        slack = (transfer - claimed)[(hub == EVERY_ALLOCATION)[:, settled].all(axis=1)]
        assert slack.min() >= -rounding
        assert slack.max() <= rounding or settled.sum() < NODES - 1


def test_a_cut_on_handling_holds_everywhere_and_is_tight_at_a_whole_allocation():
    hubs = np.arange(HUBS)
    for seed in range(30):
        random = np.random.default_rng(seed)
        demand, handling = random.random((NODES, NODES)), random.random(NODES)
        problem = Problem(demand, np.zeros((NODES, NODES)), handling_cost=handling)
        costs, made_at = (
            costs_of(problem, rules_of(problem)),
            random.integers(len(EVERY_ALLOCATION)),
        )
        whole = 1.0 * (hubs[:, None] == EVERY_ALLOCATION[made_at])
        share = whole + 1e-9 if seed % 2 else random.random(whole.shape).round(1)
        pool, length = ThreadPool(), random.random(whole.shape)
        cut = handling_cut(costs, handling[hubs], share, length, pool).matrix
        claimed = cut[EVERY_ALLOCATION, np.arange(NODES)].sum(axis=1)
        between = costs.transfer[EVERY_ALLOCATION[:, :, None], EVERY_ALLOCATION[:, None]]
        slack = (between * demand).sum(axis=(1, 2)) - claimed
        assert slack.min() >= -1e-12
        assert slack[made_at] <= 1e-12 or seed % 2 == 0


@pytest.mark.parametrize("model", MODELS[:2], ids=model_id)
def test_no_best_allocation_is_dropped_as_dominated(model):
    dropped, hubs = 0, np.arange(3)
    allocations = allocations_to(hubs, 7)
    for seed, kind in itertools.product(range(20), DISTANCES):
        problem = random_model(seed, kind, model, size=7)
        costs = costs_of(problem, rules_of(problem))
        access, favourite = costs.access[hubs], np.random.default_rng(seed).integers(3, size=7)
        access[:, hubs] = np.where(np.eye(3), access[:, hubs], np.inf)
        while more := drop_dominated(costs, hubs, favourite, access):
            dropped += more
        load = costs.outflow[0] @ (allocations[:, :, None] == hubs)
        fitting = allocations[(load <= costs.capacity[hubs]).all(axis=1)]
        total = network_costs(problem, fitting)
        best = fitting[total == total.min(initial=np.inf)]
        assert np.isfinite(access[best, np.arange(7)]).all()
    assert dropped > 20


def test_transport_prices_are_worth_as_much_as_the_cheapest_matching():
    for seed in range(50):
        cost = np.random.default_rng(seed).integers(0, 9, (5, 5))
        problem = transport_of_size(5)
        problem.cost[:5, :5], problem.supply[:], problem.need[:] = cost, 0.2, 0.2
        solve_transport(problem, 5, 5, NO_MASS)
        cheapest = min(cost[range(5), order].sum() for order in itertools.permutations(range(5)))
        assert (problem.source_price[:, None] + problem.sink_price <= cost).all()
        assert problem.source_price.sum() + problem.sink_price.sum() == cheapest


@pytest.mark.parametrize("rules", ["count", "capacity", "both"])
def test_selection_prices_each_hub_open_and_closed(rules):
    """Exactly under one rule, and from below under both."""
    every_set = np.array(list(itertools.product([False, True], repeat=6)))
    for seed in range(200):
        random = np.random.default_rng(seed)
        price, capacity = (
            random.integers(-2, 9, 6).astype(float),
            random.integers(0, 9, 6).astype(float),
        )
        forced = random.random(6) < 0.15
        minimum = 0 if rules == "capacity" else int(random.integers(1, 5))
        maximum = 6 if rules == "capacity" else int(random.integers(max(minimum, forced.sum()), 7))
        need = 0.0 if rules == "count" else float(random.integers(1, 20))
        count = every_set.sum(axis=1)
        allowed = (count >= minimum) & (count <= maximum) & (every_set @ capacity >= need)
        total = np.where(allowed & every_set[:, forced].all(axis=1), every_set @ price, np.inf)[
            :, None
        ]

        selection = select(price, HubLimits(forced, minimum, maximum, capacity, need))
        found = np.array([selection.total, *selection.if_open, *selection.if_closed])
        by_hub = [np.where(side, total, np.inf).min(axis=0) for side in (every_set, ~every_set)]
        exact = np.concatenate([[total.min()], *by_hub])
        assert (found <= exact + 1e-9).all() if rules == "both" else np.array_equal(found, exact)
        assert np.array_equal(found == np.inf, exact == np.inf)


@pytest.mark.parametrize("model", MODELS[2:], ids=model_id)
def test_a_multiple_allocation_cut_holds_for_every_hub_set(model):
    for seed, kind in itertools.product(range(6), DISTANCES):
        problem, random = random_model(seed, kind, model, size=5), np.random.default_rng(seed)
        rules, nodes = rules_of(problem), np.arange(5)
        data = conditions_of(problem)
        openness = random.random(5) * np.isin(nodes, random.choice(5, 3))
        order = np.argsort(openness == 0, kind="stable")
        point = Point(nodes, order, openness, rules.capacity)
        room_price = random.random(5) * data.has_capacities
        generator = HubCuts(data, np.zeros(5, int), ThreadPool())
        cuts, _, _ = generator.cuts_at(point, generator.reach_over(nodes), room_price)
        for hubs in itertools.chain(*(itertools.combinations(range(5), n) for n in (1, 2, 3))):
            transport = best_routing(problem, hubs) - problem.fixed_cost[list(hubs)].sum()
            claimed = cuts.constant[0] - cuts.saving[0, list(hubs)].sum()
            assert claimed <= transport + 1e-8 * abs(transport) + 1e-12
