"""Times, promises, direct routes, sizes and trips come back from both databases."""

import numpy as np
import pytest

from app.planning.results.building import result_of
from app.service import costs
from app.service.results.scenario_routes import _narrowed
from tests.helpers.attempts import new_attempt, solved_here
from tests.helpers.bad_requests import changed
from tests.helpers.timed_network import (
    WITH_EACH_ADDITION,
    by_hand,
    by_mip,
    sized_request,
    solved,
    timed_request,
)
from tests.helpers.uncertain_requests import DISTANCE, read

BY_DURATION = {"instance.speed": None, "instance.duration": (DISTANCE / 3).tolist()}


@pytest.mark.parametrize("name", WITH_EACH_ADDITION)
def test_a_job_is_stored_whole(client, database, name):
    document = by_mip(WITH_EACH_ADDITION[name])
    job_url, (request, solution) = solved_here(client, database, document), solved(document)
    stored = client.get(f"{job_url}/result").json()
    assert stored == result_of(request, solution).model_dump(mode="json") | {
        "seconds": stored["seconds"]
    }
    assert client.get(f"{job_url}/request").json()["model"] == request.as_document()["model"]
    for format in ("xlsx", "csv", "svg"):
        assert client.get(f"{job_url}/export", params={"format": format}).status_code == 200


@pytest.mark.parametrize("changes", [{}, {"instance.speed": 0.1 + 0.2}, BY_DURATION])
def test_an_instance_is_stored_whole(client, changes):
    document = changed(changes, sized_request())
    url = client.post("/v1/instances", json=document["instance"]).headers["Location"]
    expected = read(document).network.as_document()
    assert client.get(url).json().items() >= expected.items()
    assert client.get(f"{url}/layout").json()["nodes"] == expected["nodes"]


def test_a_stored_table_of_durations_adds_to_the_work(client, database):
    instances = [changed(changes, timed_request())["instance"] for changes in ({}, BY_DURATION)]
    ids = [client.post("/v1/instances", json=one).json()["id"] for one in instances]
    with database.reading() as connection:
        plain, timed = (costs.of_instance(connection, one, "") for one in ids)
    assert timed == pytest.approx(1.5 * plain)


def test_a_stored_scenario_has_its_sizes_and_direct_links(client, database):
    job_url = solved_here(client, database, by_mip(WITH_EACH_ADDITION["scenarios"]))
    peak = client.get(f"{job_url}/scenarios/2").json()
    assert (peak["breakdown"]["fixed"], peak["summary"]["longest_transit_time"]) == (10, 6)
    objective = client.get(f"{job_url}/result").json()["scenarios"][1]["objective"]
    assert sum(peak["breakdown"].values()) == pytest.approx(objective)
    assert peak["breakdown"]["direct"] == 33


def test_trips_past_any_integer_type_are_stored(client, database):
    vehicles = {"trunk": {"capacity": 2.0**-100, "cost_per_distance": 0}}
    document = by_mip(timed_request(vehicles=vehicles, hubs={"exactly": ["A", "C"]}))
    job_url = client.post("/v1/jobs", json=document).headers["Location"]
    record = new_attempt(database, job_url.rpartition("/")[2])
    record.note(by_hand(248, [0, 0, 2]))
    record.finish(None, seconds=1)
    assert client.get(f"{job_url}/result").json()["links"][1]["trips"] == 2**102
    assert client.get(f"{job_url}/export", params={"format": "xlsx"}).status_code == 200


@pytest.mark.parametrize("largest", [0, 127, 128, 255, 256, 40_000])
def test_narrow_indices_keep_a_missing_hub(largest):
    assert _narrowed(np.array([-1, largest], np.int32)).tolist() == [-1, largest]
