"""Each part of the lower bound, against enumeration."""

import itertools

import numpy as np
import pytest

from solvers.search.model import HubLimits
from solvers.search.selection import select
from solvers.single_allocation.cuts import CutGenerator
from solvers.single_allocation.grouping import group_nodes
from solvers.single_allocation.links import links_between
from solvers.single_allocation.transport import solve_transport, transport_of_size
from tests.networks import DISTANCES, random_distance

NODES, HUBS = 5, 4
EVERY_ALLOCATION = np.array(list(itertools.product(range(HUBS), repeat=NODES)))


def cut_and_transfer(random, kind, share, tolerance):
    """What the cut at these shares says of every allocation, and the true transfer costs."""
    distance = random_distance(random, kind, NODES)
    sent = random.random((NODES, NODES)) * (1 - np.eye(NODES))
    links = links_between(distance, np.arange(HUBS), lambda: None)
    groups = group_nodes(share, np.ones(NODES), np.arange(NODES), tolerance)
    generator = CutGenerator(
        sent, sent.T.copy(), np.array_equal(distance, distance.T), lambda: None
    )
    cut = generator.cut_at(groups, links)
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
def test_a_cut_is_tight_at_the_allocation_where_it_is_made(kind):
    for seed in range(30):
        random = np.random.default_rng(seed)
        made_at = random.integers(len(EVERY_ALLOCATION))
        share = (np.arange(HUBS)[:, None] == EVERY_ALLOCATION[made_at]).astype(float)
        claimed, transfer, rounding = cut_and_transfer(random, kind, share, 0.1)
        assert claimed[made_at] == pytest.approx(transfer[made_at], abs=rounding)


def test_transport_prices_are_worth_as_much_as_the_cheapest_matching():
    for seed in range(50):
        cost = np.random.default_rng(seed).integers(0, 9, (5, 5))
        problem = transport_of_size(5)
        problem.cost[:], problem.supply[:], problem.need[:] = cost, 0.2, 0.2
        solve_transport(problem, 5, 5)
        cheapest = min(cost[range(5), order].sum() for order in itertools.permutations(range(5)))
        assert (problem.source_price[:, None] + problem.sink_price <= cost).all()
        assert problem.source_price.sum() + problem.sink_price.sum() == cheapest


def test_selection_prices_each_hub_open_and_closed():
    every_set = np.array(list(itertools.product([False, True], repeat=5)))
    for seed in range(200):
        random = np.random.default_rng(seed)
        price = random.integers(-3, 4, 5).astype(float)
        forced = random.random(5) < 0.2
        minimum = int(random.integers(1, 6))
        maximum = int(random.integers(max(minimum, forced.sum()), 6))
        count = every_set.sum(axis=1)
        allowed = (count >= minimum) & (count <= maximum) & every_set[:, forced].all(axis=1)
        total = np.where(allowed, every_set @ price, np.inf)[:, None]

        selection = select(price, HubLimits(forced, minimum, maximum))
        assert selection.total == total.min() == price[selection.chosen].sum()
        assert np.array_equal(selection.if_open, np.where(every_set, total, np.inf).min(axis=0))
        assert np.array_equal(selection.if_closed, np.where(every_set, np.inf, total).min(axis=0))
