"""Seeded random problems with promises, direct shipments, sizes and vehicles.

To try a method on any number of them:

    for name in CASES:
        for seed in range(100):
            judge(random_case(name, seed), method="auto")
"""

import itertools
from dataclasses import replace
from functools import partial

import numpy as np

from solvers import Direct, Promise, Size, Vehicle, Vehicles
from tests.helpers.addition_brute_force import Case, cost_in, transit_times
from tests.helpers.carrier_rules import RULES, with_rules
from tests.helpers.judging import solve_against
from tests.helpers.networks import DISTANCES, allowed_hub_sets, random_distance
from tests.helpers.random_models import MODELS, model_id, random_model
from tests.helpers.uncertain_models import random_uncertain

ADDITIONS = ["promise", "direct", "sizes", "vehicles"]


def _goes_together(additions, model, scenarios):
    allocation, capacity, _ = model
    if allocation == "multiple" and ("vehicles" in additions or scenarios == "fixed"):
        return False
    if "vehicles" in additions and (scenarios or "direct" in additions):
        return False
    if "direct" in additions and allocation == "single" and capacity:
        return False
    return capacity or "sizes" not in additions


# By names such as "promise+sizes-single-collected-cost-fixed": additions, model and scenarios.
CASES = {
    model_id(["+".join(additions), *model, scenarios]): (additions, model, scenarios)
    for count in (1, 2, 3)
    for additions in itertools.combinations(ADDITIONS, count)
    for model in MODELS
    for scenarios in (None, "scenarios", "fixed")
    if _goes_together(additions, model, scenarios)
}


def judge(case, **options):
    """Solve, and hold every network and bound that is reported against brute force.

    Only `heuristic`, or a solve that is stopped, may end without a proof.
    """
    cost_of = partial(cost_in, case)
    solution = solve_against(case.problem, case.optimum, cost_of, every_network=True, **options)
    if options.get("method") != "heuristic" and solution.stopped_by is None:
        assert solution.status in ("optimal", "infeasible")
    return solution


def random_case(name, seed, size=None, scale=1.0):
    """The seed also picks the kind of distances, and any handling costs and assignments."""
    additions, model, scenarios = CASES[name]
    kind, seed = DISTANCES[seed % len(DISTANCES)], seed * 1000 + list(CASES).index(name)
    random = np.random.default_rng([seed, 4])
    size = size or int(random.choice(6, p=[0.02, 0.05, 0.18, 0.35, 0.3, 0.1])) + 1
    plain = _random_plain(random, seed, kind, model, scenarios, size, scale)
    return Case(
        plain,
        _random_promise(random, plain, kind) if "promise" in additions else None,
        _random_direct(random, plain) if "direct" in additions else None,
        _random_sizes(random, plain, scale) if "sizes" in additions else {},
        _random_vehicles(random, plain, kind) if "vehicles" in additions else Vehicles(),
    )


def _random_plain(random, seed, kind, model, scenarios, size, scale):
    if scenarios is None:
        plain = random_model(seed, kind, model, size, scale)
    else:
        plain = random_uncertain(seed, kind, ("scenarios", scenarios, *model), size, scale)
        listed = [replace(one, distance=None) for one in plain.uncertainty.listed]
        plain = plain.under(replace(plain.uncertainty, listed=listed))
    # Capacities are widened, or most would be infeasible with any rules.
    if plain.capacity is not None and plain.revenue is None and random.random() < 0.5:
        plain.capacity = 2 * plain.capacity
    chances = [0.4, 0.15, 0.15, 0.2]
    return with_rules(plain, seed, list(itertools.compress(RULES, random.random(4) < chances)))


def _random_promise(random, plain, kind):
    """Near the times of some network, so that it is often just kept, or just missed."""
    size, distance = plain.size, plain.distance
    if random.random() < 0.4:
        clock = {"duration": random_distance(random, kind, size)}
        usual = np.median(clock["duration"])
    else:
        clock = {"speed": random.choice([0.5, 1, 2], 3 if random.random() < 0.6 else None)}
        usual = np.median(distance)
    handling = usual * [0, 0.3, random.random(size)][random.integers(3)]
    promise = Promise(max_transit_time=0, handling_time=handling, **clock)

    nodes, hub_sets = np.arange(size), [hubs for hubs in allowed_hub_sets(plain) if hubs]
    times = transit_times(promise, distance, *np.ix_(nodes, nodes, nodes, nodes))
    has_demand = sum(future.demand for _, future in plain.futures) > 0
    tried = [
        _times_on(random, plain, times, list(hub_sets[position]))
        for position in random.integers(len(hub_sets), size=3)
    ]
    time = min(tried, key=lambda time: time[has_demand].max(initial=0))
    if random.random() < 0.5:
        longest = time[has_demand].max(initial=0)
        return replace(promise, max_transit_time=longest * random.choice([0.8, 1, 1, 1, 1.15]))
    stretch = random.choice([0.8, 1, 1.3, 10], time.shape, p=[0.03, 0.27, 0.4, 0.3])
    return replace(promise, max_transit_time=time * stretch)


def _times_on(random, plain, times, hubs):
    """Nodes × nodes: the quickest routes over these hubs, or those of a random allocation."""
    if plain.allocation == "multiple":
        return times[:, :, hubs][:, :, :, hubs].min(axis=(2, 3))
    nodes, allocation = np.arange(plain.size), random.choice(hubs, plain.size)
    allocation[hubs] = hubs
    return times[nodes[:, None], nodes, allocation[:, None], allocation]


def _random_direct(random, plain):
    """`min_demand` may be one of the demands, so that some pair has exactly enough."""
    amounts = plain.demand[plain.demand > 0]
    least = random.choice(amounts) if len(amounts) and random.random() < 0.6 else 0
    factor = random.choice([0, 0.5, 1, 1.5, 3, 20], p=[0.05, 0.15, 0.25, 0.25, 0.2, 0.1])
    return Direct(factor=float(factor), min_demand=float(least))


def _random_sizes(random, plain, scale):
    """In any order. Some are dominated, equal, empty, unlimited, or exactly full."""
    outflows = np.array([future.demand.sum(axis=1) for _, future in plain.futures])
    total, sizes = outflows.sum(axis=1).max(), {}
    money = min(np.median(plain.distance) or scale, scale) * (total or 1)
    has_sizes = random.random(plain.size) < random.choice([0.5, 1])
    has_sizes[random.integers(plain.size)] = True
    for node in np.flatnonzero(has_sizes).tolist():
        count = int(random.choice([1, 2, 3], p=[0.1, 0.5, 0.4]))
        capacity = total * random.random(count) * random.choice([0.5, 1.2])
        members = (random.random(plain.size) < 0.4) | (np.arange(plain.size) == node)
        special = [0, np.inf, (outflows @ members).max(), capacity[0]]
        capacity[-1] = random.choice([*special, capacity[-1]], p=[0.05, 0.25, 0.3, 0.05, 0.35])
        cost = money * random.random(count).round(1) * random.choice([0.03, 0.2, 1])
        if random.random() < 0.75:
            capacity, cost = np.sort(capacity), np.sort(cost)
        sizes[node] = [
            Size(capacity=float(capacity[s]), fixed_cost=float(cost[s]))
            for s in random.permutation(count)
        ]
    return sizes


def _random_vehicles(random, plain, kind):
    """From many trips on a link to one that is nearly empty. Some are exactly full."""
    amounts = plain.demand[plain.demand > 0] if plain.demand.any() else np.ones(1)

    def vehicle():
        capacity = amounts.sum() * random.choice([0.01, 0.05, 0.15, 0.4, 2])
        if kind == "ties" or random.random() < 0.2:
            capacity = random.choice(amounts) * random.choice([0.5, 1, 2])
        return Vehicle(
            capacity=float(capacity),
            cost_per_distance=float(capacity * random.choice([0, 0.4, 0.4, 1, 1])),
            cost_per_trip=float(capacity * np.median(plain.distance) * random.choice([0, 0, 0.5])),
        )

    legs = [["trunk"], ["spoke"], ["trunk", "spoke"]][random.choice(3, p=[0.4, 0.2, 0.4])]
    return Vehicles(**{leg: vehicle() for leg in legs})
