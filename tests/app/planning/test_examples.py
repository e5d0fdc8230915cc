"""The carrier examples show what they are there for."""

import json

import numpy as np
import pytest

from app.planning.examples.catalog import description_of, example_request
from app.planning.networks.reading import read_instance
from app.service.settings import Settings
from tests.helpers.commands import hubloc


def solved(name, *options):
    return json.loads(hubloc("solve", "--example", name, "--json", *options).stdout)


def test_the_carrier_has_figures_of_a_real_size():
    network = read_instance(example_request("carrier")["instance"], Settings())
    paris, lyon = network.index["PAR"], network.index["LYS"]
    # They are 392 km apart as the crow flies.
    assert network.distance[paris, lyon] == pytest.approx(1.25 * 392, abs=2)
    assert network.demand[paris, lyon] == pytest.approx(500 * 13 * 2.3 / (1 + 392 / 400), rel=0.01)
    assert 0.1 <= network.handling_cost.min() < network.handling_cost.max() <= 0.2
    nearest = np.sort(network.distance)[:, 1]
    assert 20 < nearest.min() < nearest.max() < 200
    assert "describes no carrier" in description_of("carrier")


@pytest.mark.parametrize("name", ["carrier", "carrier-multiple"])
def test_the_carrier_saves_a_few_per_cent_and_its_distance_rule_binds(name):
    result = solved(name)
    assert result["status"] == "optimal"
    assert 0.03 < result["baseline"]["saving_share"] < 0.15
    assert result["baseline"]["violations"] == [
        "Brest (BRE) lies 319 km from its hub Nantes (NTE), but the limit is 300."
    ]
    assert solved(name, "--max-distance", 2000)["objective"] < result["objective"]


def test_the_promise_takes_another_hub():
    kept, loose = solved("carrier-promise"), solved("carrier-promise", "--max-transit-time", 48)
    assert kept["status"] == "optimal"
    assert kept["summary"]["longest_transit_time"] <= 23 < loose["summary"]["longest_transit_time"]
    assert (len(loose["hubs"]), len(kept["hubs"])) == (6, 7)


def test_a_fifth_of_the_parcels_go_direct():
    result = solved("carrier-direct")
    assert (result["status"], round(result["summary"]["direct"], 2)) == ("optimal", 0.2)


def test_hubs_are_built_in_every_size_and_the_largest_is_too_small_for_all_of_paris():
    result = solved("carrier-sizes")
    assert result["status"] == "optimal"
    assert {hub["size"] for hub in result["hub_loads"]} == {"small", "medium", "large"}
    free = solved("carrier-sizes", "--capacity", "none")
    assert max(hub["load"] for hub in free["hub_loads"]) > 160_000


def test_whole_trips_change_the_network_and_leave_a_small_gap():
    result = solved("carrier-vehicles", "--gap", 0.01)
    assert (result["stopped_by"], result["gap"] <= 0.01) == (None, True)
    assert all(link["trips"] for link in result["links"])
    assert result["allocation"] != solved("carrier-promise", "--max-transit-time", 48)["allocation"]
