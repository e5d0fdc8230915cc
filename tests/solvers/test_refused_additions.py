"""Promises, direct shipments, sizes and vehicles that make no sense, or do not go together."""

import itertools

import numpy as np
import pytest

from solvers import (
    Budget,
    Deviations,
    Direct,
    Hose,
    Problem,
    Promise,
    Sampled,
    Scenario,
    Scenarios,
    Size,
    Vehicle,
    Vehicles,
    solve,
)

SQUARE = 1 - np.eye(3)
GOOD = {
    "promise": Promise(max_transit_time=9, speed=1),
    "direct": Direct(factor=2),
    "sizes": {0: [Size(capacity=4, fixed_cost=1), Size(capacity=9, fixed_cost=2)]},
    "vehicles": Vehicles(trunk=Vehicle(capacity=2, cost_per_trip=1)),
}
UNCERTAINTIES = {
    "none": None,
    "demand": Scenarios([Scenario(probability=1, demand=2 * SQUARE)]),
    "distance": Scenarios([Scenario(probability=1, distance=2 * SQUARE)]),
    "sampled": Sampled(lambda _: Scenario(), sample_size=1, replications=2, evaluation_size=2),
    "hose": Hose(np.full(3, 4)),
    "budget": Budget(demand=Deviations(SQUARE, 1)),
}


def promise(**fields):
    return {"promise": Promise(**{"max_transit_time": 9, **fields})}


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (promise(), "either a speed or durations"),
        (promise(speed=1, duration=SQUARE), "either a speed or durations"),
        (promise(speed=[1, 0, 1]), "speed must be above 0"),
        (promise(speed=[1, 1]), r"speed has shape \(2,\)"),
        (promise(duration=np.ones((3, 3))), "to itself must be 0"),
        (promise(duration=-SQUARE), "duration must be finite and not negative"),
        (promise(duration=1 - np.eye(2)), r"duration has shape \(2, 2\)"),
        (promise(speed=1, handling_time=[0, -1, 0]), "handling_time must be finite"),
        (promise(speed=1, max_transit_time=np.nan), "max_transit_time must be finite"),
        (promise(speed=1, max_transit_time=[1, 2, 3]), r"max_transit_time has shape \(3,\)"),
        ({"direct": Direct(factor=-1)}, "direct must be finite and not negative"),
        ({"direct": Direct(factor=1, min_demand=np.inf)}, "direct must be finite"),
        ({"sizes": {3: [Size()]}}, r"sizes name \[3\]"),
        ({"sizes": {0: []}}, "node 0 has an empty list"),
        ({"sizes": {1: [Size(capacity=-1)]}}, "sizes of node 1 must not be negative"),
        ({"sizes": {1: [Size(fixed_cost=np.inf)]}}, "cost infinitely"),
        ({"sizes": {0: [Size()]}, "fixed_cost": [1, 0, 0]}, "no fixed cost or capacity of its own"),
        ({"sizes": {0: [Size()]}, "capacity": [5, 5, 5]}, "no fixed cost or capacity of its own"),
    ],
)
def test_rules_that_make_no_sense_are_refused(options, complaint):
    with pytest.raises(ValueError, match=complaint):
        Problem(SQUARE, SQUARE, **options)


@pytest.mark.parametrize(
    "fields",
    [{"capacity": 0}, {"capacity": np.inf}, {"cost_per_trip": -1}, {"cost_per_distance": np.nan}],
)
def test_a_vehicle_that_makes_no_sense_is_refused(fields):
    with pytest.raises(ValueError, match="a vehicle needs a capacity above 0"):
        Vehicle(**{"capacity": 1, **fields})


def goes_together(names, allocation, has_capacities, uncertainty):
    if "vehicles" in names:
        return allocation == "single" and uncertainty == "none" and "direct" not in names
    if "direct" in names and allocation == "single" and (has_capacities or "sizes" in names):
        return False
    return uncertainty in ("none", "demand")


@pytest.mark.parametrize(
    "names",
    [names for count in (1, 2, 3, 4) for names in itertools.combinations(GOOD, count)],
    ids="+".join,
)
def test_only_the_listed_combinations_are_taken(names):
    for model in itertools.product(["single", "multiple"], [False, True], UNCERTAINTIES):
        allocation, has_capacities, uncertainty = model
        options = {name: GOOD[name] for name in names} | {
            "allocation": allocation,
            "capacity": [np.inf, 9, 9] if has_capacities else None,
            "uncertainty": UNCERTAINTIES[uncertainty],
        }
        if goes_together(names, *model):
            assert len(Problem(SQUARE, SQUARE, **options).additions) == len(names)
        else:
            with pytest.raises(ValueError, match="does not work with"):
                Problem(SQUARE, SQUARE, **options)


@pytest.mark.parametrize("method", ["cp_sat", "benders"])
@pytest.mark.parametrize("name", GOOD)
def test_the_other_methods_take_no_additions(name, method):
    with pytest.raises(ValueError, match=f"{method} takes no"):
        solve(Problem(SQUARE, SQUARE, **{name: GOOD[name]}), method=method)
