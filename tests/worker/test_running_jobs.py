"""What a client sees of a job that a real worker runs."""

import pytest

from tests.helpers.networks import hard_request, profit_request, small_request, with_capacities
from tests.helpers.replies import events_in


def test_the_result_worked_out_by_hand(service):
    job_url = service.submit(small_request(hubs={"exactly": ["C", "A"]}))
    service.ended(job_url)
    result = service.client.get(f"{job_url}/result").json()
    assert result.pop("seconds") > 0
    assert result.pop("bound") == pytest.approx(result["objective"] * (1 - result.pop("gap")))
    by_unit = {"trips": None, "fill": None}
    assert result == {
        "status": "optimal",
        "stopped_by": None,
        "reason": None,
        "objective": 234.75,
        "hubs": ["A", "C"],
        "allocation": {"A": "A", "B": "A", "C": "C"},
        "breakdown": {
            "fixed": 200,
            "collection": 3,
            "transfer": 24.75,
            "distribution": 7,
            "revenue": 0,
            "handling": 0,
            "direct": 0,
        },
        "summary": {
            "demand": 16,
            "cost_per_unit": 234.75 / 16,
            "mean_distance": 43 / 16,
            "detour": 43 / 33,
            "direct": 0,
            "one_hub": 5 / 16,
            "two_hubs": 11 / 16,
            "mean_transit_time": None,
            "longest_transit_time": None,
        },
        "baseline": None,
        "hub_loads": [
            {"hub": "A", "load": 9, "capacity": None, "size": None},
            {"hub": "C", "load": 7, "capacity": None, "size": None},
        ],
        "links": [
            {"origin": "B", "destination": "A", "leg": "collection", "flow": 3, "cost": 3}
            | by_unit,
            {"origin": "A", "destination": "C", "leg": "transfer", "flow": 4, "cost": 9} | by_unit,
            {"origin": "C", "destination": "A", "leg": "transfer", "flow": 7, "cost": 15.75}
            | by_unit,
            {"origin": "A", "destination": "B", "leg": "distribution", "flow": 7, "cost": 7}
            | by_unit,
        ],
        "classes": None,
        "worst_case": None,
        "scenarios": None,
        "sampling": None,
        "benders": None,
        "method": "auto",
        "version": service.client.get("/healthz").json()["version"],
        "warnings": [],
    }


def test_routes_come_in_pages_and_add_up_to_the_transport_cost(service):
    job_url = service.submit(small_request())
    service.ended(job_url)
    first = service.client.get(f"{job_url}/routes?limit=3").json()
    rest = service.client.get(f"{job_url}/routes?limit=2&cursor={first['next_cursor']}").json()
    assert (len(first["items"]), len(rest["items"]), rest["next_cursor"]) == (3, 2, None)
    assert sum(route["cost"] for route in first["items"] + rest["items"]) == 33
    assert first["items"][1] == {
        "origin": "A",
        "destination": "C",
        "first_hub": "B",
        "second_hub": "B",
        "share": 1,
        "flow": 4,
        "cost": 12,
        "class": None,
        "scenario": None,
        "distance": 3,
        "transit_time": None,
    }


def test_a_stored_instance_serves_many_jobs(service):
    stored = service.client.post("/v1/instances", json=small_request()["instance"]).json()
    requests = [{"instance": stored["id"], "model": {"hubs": {"min": n}}} for n in (1, 3)]
    job_urls = [service.submit(request) for request in requests]
    assert [service.ended(url)["objective"] for url in job_urls] == [43, 210 + 0.75 * 33]


def test_events_arrive_live_and_replay_from_any_point(service):
    job_url = service.submit(hard_request())
    live = []
    with service.client.stream("GET", f"{job_url}/events") as stream:
        for event in events_in(stream.iter_lines()):
            live.append(event)
            if event[1] == "progress" and [kind for _, kind, _ in live].count("progress") == 2:
                assert service.client.get(f"{job_url}/result").json()["status"] == "feasible"
                service.client.post(f"{job_url}/cancel")

    assert [number for number, _, _ in live] == list(range(1, len(live) + 1))
    states = [data["state"] for _, kind, data in live if kind == "state"]
    assert states == ["queued", "running", "canceled"]
    progress = [data for _, kind, data in live if kind == "progress"]
    assert progress == sorted(progress, key=lambda data: (-data["objective"], data["bound"]))
    assert progress[-1]["objective"] == service.client.get(f"{job_url}/result").json()["objective"]
    replay = service.client.get(f"{job_url}/events", headers={"Last-Event-ID": "2"})
    assert list(events_in(replay.iter_lines())) == live[2:]


def test_a_time_limit_ends_the_job_with_its_best_network(service):
    job_url = service.submit(hard_request(time_limit=0.5))
    assert service.ended(job_url)["state"] == "succeeded"
    result = service.client.get(f"{job_url}/result").json()
    assert (result["status"], result["stopped_by"]) == ("feasible", "time_limit")
    assert len(result["hubs"]) == 12


def test_deleting_a_running_job_frees_its_worker(service):
    job_url = service.submit(hard_request(time_limit=3600))
    service.with_network(job_url)
    assert service.client.delete(job_url).status_code == 204
    assert service.ended(service.submit(small_request()))["state"] == "succeeded"


def test_a_full_hub_splits_a_route(service):
    """B has room for 8 of the 9 units that it would collect, so 1 of A to C goes by C alone."""
    model = {"allocation": "multiple", "hubs": {"exactly": ["B", "C"]}}
    job_url = service.submit(with_capacities(small_request(**model), None, 8, None))
    assert service.ended(job_url)["objective"] == pytest.approx(137.5 + 0.5)
    routes = service.client.get(f"{job_url}/routes").json()["items"]
    split = {
        r["first_hub"]: r["share"] for r in routes if (r["origin"], r["destination"]) == ("A", "C")
    }
    assert split == pytest.approx({"B": 0.75, "C": 0.25})


def test_classes_with_their_own_matrices_are_stored_and_routed(service):
    request = profit_request()
    own = [{"origin": "A", "destination": "C", "amount": 10}]
    request["model"]["demand_classes"] = [
        {"name": "bulk", "demand": own, "revenue": [[0, 0, 5]] * 3}
    ]
    filled = service.client.post("/v1/validate", json=request).json()
    job_url = service.submit(filled)
    assert service.ended(job_url)["objective"] == 10 * (5 - 3) - 10
    result = service.client.get(f"{job_url}/result").json()
    assert result["classes"] == [{"name": "bulk", "served_share": 1, "revenue": 50}]
    [route] = service.client.get(f"{job_url}/routes").json()["items"]
    assert (route["class"], route["flow"], route["cost"]) == ("bulk", 10, 30)


def test_an_infeasible_model_is_a_job_that_succeeded(service):
    job_url = service.submit(with_capacities(small_request(allocation="multiple"), 5, 5, 5))
    assert service.ended(job_url)["state"] == "succeeded"
    result = service.client.get(f"{job_url}/result").json()
    assert (result["status"], result["hubs"]) == ("infeasible", None)
    assert result["reason"] == "The 3 largest hubs hold 15, but 16 must be collected."
    assert service.client.get(f"{job_url}/routes").json()["items"] == []


@pytest.mark.parametrize("method", ["mip", "cp_sat"])
def test_a_formulation_stops_at_its_time_limit_and_the_worker_goes_on(service, method):
    job_url = service.submit(hard_request(size=30, method=method, time_limit=1))
    assert service.ended(job_url)["state"] == "succeeded"
    assert service.client.get(f"{job_url}/result").json()["stopped_by"] == "time_limit"
    assert (
        service.ended(service.submit(small_request() | {"solver": {"method": method}}))["objective"]
        == 43
    )
