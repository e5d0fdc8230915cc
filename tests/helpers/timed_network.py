"""The three nodes of `todays_request`, with times, sizes and vehicles.

| pair                         | A → B | A → C | B → A | C → A | C → B |
| demand                       | 2     | 4     | 3     | 2     | 5     |
| hours through the one hub B  | 3     | 7     | 4     | 6     | 4     |
| hours through today's A and C | 3    | 5.5   | 2     | 5.5   | 7.5   |

The one hub B costs 10, and 33 for transport and 8 for handling.
"""

import copy

import numpy as np

from app.planning.requests.problem import options_of, problem_of
from solvers import Solution, solve
from tests.helpers.todays_network import todays_request
from tests.helpers.uncertain_requests import read

# For A → C and C → B. Each saves the handling at B.
DIRECT = {"factor": 1, "min_demand": 4}
VEHICLES = {
    "trunk": {"capacity": 3, "cost_per_distance": 1, "cost_per_trip": 2},
    "spoke": {"capacity": 2, "cost_per_distance": 1},
}
SIZES = {
    "A": [
        {"name": "small", "capacity": 5, "fixed_cost": 50},
        {"name": "large", "capacity": 9, "fixed_cost": 80},
    ],
    "B": [
        {"name": "huge", "fixed_cost": 30},
        {"name": "small", "capacity": 10, "fixed_cost": 4},
        {"name": "large", "capacity": 20, "fixed_cost": 10},
    ],
}
HALF_OR_MORE = {
    "type": "scenarios",
    "scenarios": [{"probability": 0.75, "demand": 0.5}, {"probability": 0.25, "demand": 1.5}],
}


def timed_request(**model):
    request = todays_request(**model)
    instance = request["instance"]
    instance["speed"] = {"collection": 1, "transfer": 2, "distribution": 0.5}
    instance["units"]["time"] = "h"
    for node, hours in zip(instance["nodes"], (1, 2, 3), strict=True):
        node["handling_time"] = hours
    return request


def sized_request(**model):
    request = timed_request(**model)
    for node in request["instance"]["nodes"][:2]:
        del node["fixed_cost"]
        node["sizes"] = copy.deepcopy(SIZES[node["id"]])
    return request


def by_mip(request):
    return request | {"solver": {"method": "mip"}}


def solved(document):
    request = read(document)
    return request, solve(problem_of(request), **options_of(request))


def by_hand(objective, allocation, sizes=None):
    return Solution(
        status="feasible",
        objective=objective,
        bound=0.0,
        hubs=np.unique(allocation),
        allocation=np.array(allocation),
        sizes=None if sizes is None else np.array(sizes),
        seconds=0.0,
    )


WITH_EACH_ADDITION = {
    "promise": timed_request(max_transit_time=[[0, 3, 5.5], [2, 0, 0], [5.5, 7.5, 0]]),
    "direct": timed_request(direct=DIRECT),
    "sizes": sized_request(),
    "vehicles": timed_request(vehicles=VEHICLES, hubs={"exactly": ["A", "C"]}),
    "scenarios": sized_request(allocation="multiple", direct=DIRECT, uncertainty=HALF_OR_MORE),
}
