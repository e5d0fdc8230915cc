"""Pages of routes hold what the export of all routes holds, and build no more than they show."""

import itertools

import numpy as np
import pytest

from app.planning.requests import draws
from app.planning.requests.problem import options_of, problem_of
from app.planning.results import route_selection
from app.planning.results.routing import ROUTE_COLUMNS, all_route_rows
from app.service.instances import store as instance_store
from solvers import solve
from tests.helpers.attempts import new_attempt, solved_here
from tests.helpers.networks import small_request
from tests.helpers.replies import refusal
from tests.helpers.studies import PROFIT, random_request
from tests.helpers.timed_network import VEHICLES
from tests.helpers.uncertain_requests import ON_DEMAND, read

on_sqlite = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
# Draws this wide are often cut to 0, so each scenario has routes of its own.
WIDE = {
    "type": "scenarios",
    "generate": {"count": 5, "demand": {"distribution": "normal", "cv": 2}},
}
DIRECT = {"direct": {"factor": 0.7, "min_demand": 0.4}, "capacity": "none"}
MODELS = [
    {},
    {"allocation": "multiple"},
    PROFIT,
    {"uncertainty": WIDE, "capacity": "none"},
    {"uncertainty": WIDE, "capacity": "none", "allocation": "multiple"},
    {"uncertainty": ON_DEMAND, "capacity": "none", "allocation": "multiple"},
    {"vehicles": VEHICLES},
    DIRECT,
    DIRECT | {"allocation": "multiple"},
    DIRECT | {"uncertainty": WIDE},
    DIRECT | {"uncertainty": WIDE, "allocation": "multiple"},
]


def pages_of(client, job_url, **query):
    while True:
        page = client.get(f"{job_url}/routes", params=query).raise_for_status().json()
        yield page["items"]
        if (cursor := page["next_cursor"]) is None:
            return
        query["cursor"] = cursor


def passes(route, origin=None, destination=None, hub=None):
    return (
        origin in (None, route["origin"])
        and destination in (None, route["destination"])
        and hub in (None, route["first_hub"], route["second_hub"])
    )


@pytest.mark.slow
@on_sqlite
@pytest.mark.parametrize("model", MODELS)
def test_filtered_pages_match_all_routes(client, database, monkeypatch, model):
    monkeypatch.setattr(draws, "_BLOCK_SCENARIOS", 2)
    document, random = random_request(3, hubs={"count": 2}, **model), np.random.default_rng(0)
    demand = np.array(document["instance"]["demand"]) * (random.random((5, 5)) < 0.7)
    demand[[0, 3]] = 0
    document["instance"]["demand"] = demand.tolist()
    document["instance"]["speed"] = 2
    if model.keys() & {"direct", "vehicles"}:
        document["solver"]["method"] = "mip"
    job_url, request = solved_here(client, database, document), read(document)
    solution = solve(problem_of(request), **options_of(request))
    routes = [
        dict(zip(ROUTE_COLUMNS, row, strict=True)) for row in all_route_rows(request, solution)
    ]
    assert len(routes) > 5
    assert any(route["first_hub"] is None for route in routes) == ("direct" in model)
    hubs = [request.network.ids[hub] for hub in solution.hubs]
    for nodes in itertools.product([None, "0", "4"], [None, "2"], [None, *hubs]):
        named = zip(["origin", "destination", "hub"], nodes, strict=True)
        filters, limit = {name: node for name, node in named if node}, int(random.integers(1, 9))
        wanted = [pytest.approx(route) for route in routes if passes(route, **filters)]
        expected = [wanted[at : at + limit] for at in range(0, len(wanted), limit)] or [[]]
        assert list(pages_of(client, job_url, limit=limit, **filters)) == expected
    for cursor in (1, len(routes) - 1, len(routes), 10**11):
        page = next(pages_of(client, job_url, cursor=cursor))
        assert page == [pytest.approx(route) for route in routes[cursor:]]


def test_a_later_page_unpacks_nothing_and_builds_only_its_own_routes(client, database, monkeypatch):
    job_url = solved_here(client, database, small_request())
    pages, built = pages_of(client, job_url, limit=1), []
    next(pages)
    monkeypatch.delattr(instance_store, "load")
    routes_class = route_selection.Routes
    monkeypatch.setattr(
        route_selection, "Routes", lambda *own: built.append(len(own[0])) or routes_class(*own)
    )
    assert [(route["origin"], route["destination"]) for route in next(pages)] == [("A", "C")]
    assert built == [2]


@on_sqlite
def test_a_better_network_shows_on_the_next_page(client, database):
    job_url = client.post("/v1/jobs", json=small_request()).headers["Location"]
    record = new_attempt(database, job_url.rpartition("/")[2])
    for options, hub in [({"start": [0], "time_limit": 0}, "A"), ({}, "B")]:
        record.note(solve(problem_of(record.request), **options))
        record.save()
        assert {route["first_hub"] for route in next(pages_of(client, job_url))} == {hub}


@on_sqlite
def test_a_filter_on_an_unknown_node_is_refused_with_a_hint(client, database):
    reply = client.get(f"{solved_here(client, database, small_request())}/routes?destination=b")
    assert refusal(reply) == (422, "unknown_node")
    [fault] = reply.json()["errors"]
    assert (fault["path"], fault["remedy"]) == ("query.destination", 'Did you mean "B"?')
