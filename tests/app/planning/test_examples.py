"""The carrier example shows what it is there for."""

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
