"""Warnings about a model that is allowed, but probably not what was meant."""

import json

import pytest

from benchmarks.published import DATA_VARIABLE, data_folder
from tests.helpers.commands import hubloc
from tests.helpers.networks import small_request


def result_of(**model):
    return json.loads(hubloc("solve", "-", "--json", document=small_request(**model)).stdout)


@pytest.mark.parametrize(
    ("rules", "hubs", "is_doubtful"),
    [
        ({"max": 3}, 3, True),
        ({"max": 2, "closed": ["A"]}, 2, True),
        ({"max": 2}, 2, False),
        ({"count": 3}, 3, False),
        ({"min": 3}, 3, False),
        ({"open": ["A", "B", "C"], "max": 3}, 3, False),
        ({"exactly": ["A", "B"]}, 2, False),
        ({"closed": ["A", "B"]}, 1, False),
    ],
)
def test_opening_every_candidate_is_doubtful_unless_the_rules_ask_for_it(rules, hubs, is_doubtful):
    result = result_of(fixed_costs=False, hubs=rules)
    assert len(result["hubs"]) == hubs
    expected = [f"Every candidate is a hub, {hubs} of {hubs} that the rules allow"] * is_doubtful
    assert [warning.partition(".")[0] for warning in result["warnings"]] == expected


@pytest.mark.parametrize(
    ("factors", "is_doubtful"),
    [
        ({"transfer": 75}, True),
        ({"transfer": 3}, True),
        ({"collection": 0.001, "distribution": 0.001}, True),
        ({"collection": 0, "distribution": 0}, True),
        ({"transfer": 1.5}, False),
        ({"collection": 0.1}, False),
        ({"collection": 0, "transfer": 0, "distribution": 0}, False),
    ],
)
def test_transfer_that_costs_several_times_the_spokes_is_doubtful(factors, is_doubtful):
    warnings = result_of(cost_factors=factors)["warnings"]
    expected = ["Transfer between hubs costs far more than the spokes"] * is_doubtful
    assert [warning.partition(":")[0] for warning in warnings] == expected


@pytest.mark.skipif(data_folder() is None, reason=f"{DATA_VARIABLE} does not name the public data")
def test_the_turkish_workbook_as_it_stands_gets_the_warning():
    run = hubloc("solve", data_folder() / "tr" / "Turkish_network.xls")
    assert "Warning: Every candidate is a hub, 81 of 81 " in run.stdout
