"""A sweep over the promise, as a chart and as tables."""

import csv
from xml.etree import ElementTree

import pytest

from tests.helpers.commands import hubloc
from tests.helpers.studies import drawn, sweep_of, words_in_chart
from tests.helpers.timed_network import sized_request, timed_request

PROMISES = ("max_transit_time", 9, 1, 8, 2, 6)


def test_the_prices_and_the_promises_without_a_network_are_shown(tmp_path):
    vary = f"--vary=max_transit_time={','.join(map(str, PROMISES[1:]))}"
    run = hubloc("study", "-", vary, "--export", tmp_path / "a.svg", document=timed_request())
    lines = [" ".join(line.split()) for line in run.stdout.splitlines()]
    assert {"1 infeasible", "2 infeasible", "8 optimal 51.00 0.00 B"} <= set(lines)
    meaning = "what each hour taken off the promise costs in EUR"
    assert f"Price of time: {meaning}, against the next looser row." in lines
    words = [text.text for text in ElementTree.parse(tmp_path / "a.svg").findall(".//{*}text")]
    assert {f"The price of time: {meaning}", "No network at 2 h or less"} <= set(words)


def steps_in(table):
    return [title.text for title in drawn("sweep", table).findall(".//{*}path/{*}title")]


def test_each_step_is_the_rise_in_cost_over_the_hours_between_its_ends():
    table = sweep_of(timed_request(), PROMISES)
    cost = {row["point"]["max_transit_time"]: row["objective"] for row in table["rows"]}
    price = (cost[6] - cost[8]) / 2
    assert price > 0
    assert steps_in(table) == [f"From 8 to 6: {price:.4g}", "From 9 to 8: 0"]
    table["rows"][0]["status"] = "feasible"
    assert steps_in(table)[1] == "From 9 to 8: about 0"


@pytest.mark.parametrize(
    "other", [("model.allocation", "single", "multiple"), ("transfer", 0.5, 0.75)]
)
def test_the_promise_goes_across_whichever_setting_comes_first(other):
    one, two = (sweep_of(timed_request(), *axes) for axes in [(PROMISES, other), (other, PROMISES)])
    assert steps_in(one) == steps_in(two) != []
    assert {"No network at 2 or less", str(other[1])} <= set(words_in_chart("sweep", two))


def test_a_sweep_without_any_network_is_drawn():
    table = sweep_of(timed_request(), ("max_transit_time", 1, 2))
    assert "No network at 2 or less" in words_in_chart("sweep", table)
    assert steps_in(table) == []


def test_a_study_names_the_sizes_of_its_hubs(tmp_path):
    options = ("--vary", "max_transit_time=1,7", "--export", tmp_path / "a.csv")
    assert "B (large)" in hubloc("study", "-", *options, document=sized_request()).stdout
    rows = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    assert [(row["hubs"], row["sizes"]) for row in rows] == [("", ""), ("B", "B: large")]
