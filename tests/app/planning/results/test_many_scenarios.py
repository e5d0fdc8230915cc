"""Scenarios in several blocks come to what their routes do, taken one by one."""

import weakref
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from app.planning.requests import draws
from app.planning.requests.problem import problem_of
from app.planning.requests.solver_uncertainty import scenario_of
from app.planning.results.building import result_of
from app.planning.results.check import CheckError
from app.planning.results.routing import scenario_traffic, traffic_in
from app.service.database.packed_arrays import unpack_arrays
from app.service.results.scenario_routes import pack_blocks
from solvers import Routes, solve
from solvers.solution import Outcome
from solvers.uncertainty import Scenario
from tests.helpers.studies import random_request
from tests.helpers.uncertain_requests import read

COUNT, BLOCK = 7, 3
# So wide that some demands are drawn as 0, and have no route.
WIDE = {"distribution": "normal", "cv": 0.8}
NARROW = {"distribution": "uniform", "spread": 0.3}
FUTURES = {
    "demand": {"generate": {"count": COUNT, "demand": WIDE}},
    "distance": {"generate": {"count": COUNT, "distance": NARROW}},
    "both": {"generate": {"count": COUNT, "demand": WIDE, "distance": NARROW}},
    "listed": {
        "scenarios": [
            {"demand": multiple, "probability": number / 21}
            for number, multiple in enumerate([1.2, 0, 1, 0.5, 0, 0.7, 0])
        ]
    },
}
CLASSES = [
    {"name": "dear", "share": 0.3, "revenue": {"per_unit": 2}},
    {"name": "cheap", "share": 0.7, "revenue": {"per_distance": 1.1}},
]
MODELS = {
    "single": {"allocation": "single", "capacity": "none"},
    "multiple": {"allocation": "multiple", "capacity": "none"},
    "throughput": {"allocation": "multiple", "capacity": "throughput"},
    "profit": {"allocation": "multiple", "objective": "profit", "demand_classes": CLASSES},
}
of_each_kind = pytest.mark.parametrize(
    ("model", "futures"), [(model, futures) for model in MODELS for futures in FUTURES]
)


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(draws, "_BLOCK_SCENARIOS", BLOCK)


def solved(model, futures):
    """The request has drawn nothing yet."""
    uncertainty = {"type": "scenarios"} | FUTURES[futures]
    hubs = {"exactly": ["0", "2", "3"]}
    document = random_request(1, **MODELS[model], hubs=hubs, uncertainty=uncertainty)
    return read(document), solve(problem_of(read(document)), **document["solver"])


def routes_in(demand, outcome):
    if (hub_of := outcome.allocation) is None:
        return list(zip(*outcome.routes, strict=True))
    return [(i, j, 0, hub_of[i], hub_of[j], 1.0) for i, j in np.argwhere(demand[0])]


@of_each_kind
def test_totals_are_those_of_the_routes_one_by_one(model, futures):
    request, solution = solved(model, futures)
    result = result_of(request, solution)
    flows, costs, revenues = Counter(), Counter(), Counter()
    for number, (chance, future) in enumerate(problem_of(request).futures):
        loads, demand = Counter(), future.class_demand
        for i, j, c, first, second, share in routes_in(demand, solution.scenarios[number]):
            flow = share * demand[c, i, j]
            legs = {
                "collection": (i, first),
                "transfer": (first, second),
                "distribution": (second, j),
            }
            for leg, (start, end) in legs.items():
                if start != end and chance:
                    unit_cost = getattr(request.factors, leg) * future.distance[start, end]
                    flows[leg, str(start), str(end)] += chance * flow
                    costs[leg, str(start), str(end)] += chance * flow * unit_cost
            for hub in {first, second} if model == "throughput" else {first}:
                loads[hub] += flow
            if model == "profit":
                revenues[c] += chance * flow * request.revenue_of(c)[i, j]
        stated = [one.load for one in result.scenarios[number].hub_loads]
        assert stated == pytest.approx([loads[hub] for hub in solution.hubs], rel=1e-12)
    links = {(link.leg, link.origin, link.destination): link for link in result.links}
    assert {key: link.flow for key, link in links.items()} == pytest.approx(flows, rel=1e-12)
    assert {key: link.cost for key, link in links.items()} == pytest.approx(costs, rel=1e-12)
    stated = {c: one.revenue for c, one in enumerate(result.classes or [])}
    assert stated == pytest.approx(revenues, rel=1e-12)


@of_each_kind
def test_packed_blocks_count_and_hold_their_routes(model, futures):
    request, solution = solved(model, futures)
    rows, first_route = list(pack_blocks(request, solution.scenarios)), 0
    blocks = scenario_traffic(request, solution.scenarios)
    for row, (numbers, traffic) in zip(rows, blocks, strict=True):
        assert (row["first_scenario"], row["scenario_count"]) == (numbers.start, len(numbers))
        assert (row["first_route"], row["route_count"]) == (first_route, len(traffic.case))
        first_route += len(traffic.case)
        if model != "single":
            fields = {"case": traffic.case, **traffic.routes._asdict()}
            np.testing.assert_equal(unpack_arrays(row["entries"]), fields)
    assert [row["scenario_count"] for row in rows] == [3, 3, 1]


@pytest.mark.parametrize("size", [256, 257])
def test_narrow_stored_indices_reach_the_last_node(size):
    nodes = [{"id": k, "x": k, "y": 0} for k in range(size)]
    demand = [{"origin": size - 1, "destination": size - 2, "amount": 5}]
    model = {"allocation": "multiple", "hubs": {"count": 1}}
    request = read({"instance": {"nodes": nodes, "demand": demand}, "model": model})
    indices = np.array([[size - 1], [size - 2], [0], [size - 1], [size - 1]], np.int32)
    [row] = pack_blocks(request, [Outcome(0, None, Routes(*indices, np.ones(1)))])
    arrays = unpack_arrays(row["entries"])
    stored = Outcome(0, None, Routes._make(arrays[name] for name in Routes._fields))
    assert traffic_in(request, [Scenario()], [stored]).route_costs(request).tolist() == [5]


@pytest.mark.parametrize("model", ["single", "multiple"])
def test_each_scenario_is_drawn_once_and_only_a_block_is_kept(model, monkeypatch):
    request, solution = solved(model, "both")
    draw, demands = draws.ScenarioDrawer.__call__, []

    def watched(drawer, number):
        drawn = draw(drawer, number)
        demands.append(weakref.ref(drawn.demand))
        return drawn

    monkeypatch.setattr(draws.ScenarioDrawer, "__call__", watched)
    result_of(request, solution)
    list(pack_blocks(request, solution.scenarios))
    assert len(demands) == COUNT
    assert sum(demand() is not None for demand in demands) == BLOCK
    assert np.array_equal(scenario_of(request, 0).demand, draw(request.drawer, 0).demand)


@pytest.mark.parametrize("number", range(COUNT))
def test_a_wrong_objective_is_found_in_any_block(number):
    request, solution = solved("single", "both")
    outcomes = list(solution.scenarios)
    outcomes[number] = outcomes[number]._replace(objective=outcomes[number].objective * 1.000001)
    with pytest.raises(CheckError, match=f"objective in scenario {number + 1}"):
        result_of(request, replace(solution, scenarios=outcomes))
