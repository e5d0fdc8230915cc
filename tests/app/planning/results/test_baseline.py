"""Handling, the summary and today's network, on three nodes whose figures are worked out by hand.

Today A serves itself and B, and C serves itself: 200 for the hubs, 3 for collection, 24.75 for
transfer, 7 for distribution and 38 for handling. Hub B alone costs 10 + 33 + 8.
"""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from app.planning.requests.problem import options_of, problem_of
from app.planning.results import check
from app.planning.results.building import result_of
from app.planning.results.routing import describe, routes_of, traffic_of
from solvers import solve
from tests.helpers.bad_requests import changed, faults_of
from tests.helpers.networks import profit_request, with_capacities
from tests.helpers.studies import random_request
from tests.helpers.todays_network import PINS, TODAY, todays_request
from tests.helpers.uncertain_requests import (
    GENERATED,
    HOSE,
    LISTED,
    ON_BOTH,
    SAMPLED,
    read,
)


def solved(document):
    request = read(document)
    solution = solve(problem_of(request), **options_of(request))
    return request, solution, result_of(request, solution)


def test_the_result_is_set_against_today():
    _, _, result = solved(todays_request())
    assert (result.objective, result.breakdown.handling, result.breakdown.direct) == (51, 8, 0)
    shares = {"direct": 0, "one_hub": 1, "two_hubs": 0}
    figures = {"demand": 16, "cost_per_unit": 51 / 16, "mean_distance": 33 / 16, "detour": 1}
    times = {"mean_transit_time": None, "longest_transit_time": None}
    assert result.summary.model_dump() == figures | shares | times
    legs = {"collection": 3, "transfer": 24.75, "distribution": 7}
    assert result.baseline.model_dump() == {
        "objective": 272.75,
        "breakdown": {"fixed": 200, **legs, "handling": 38, "direct": 0, "revenue": 0},
        "summary": {
            "demand": 16,
            "cost_per_unit": 272.75 / 16,
            "mean_distance": 43 / 16,
            "detour": 43 / 33,
            "direct": 0,
            "one_hub": 5 / 16,
            "two_hubs": 11 / 16,
            **times,
        },
        "hubs": ["A", "C"],
        "saving": 221.75,
        "saving_share": 221.75 / 272.75,
        "opened": ["B"],
        "closed": ["A", "C"],
        "moved": ["A", "B", "C"],
        "violations": [],
    }


@pytest.mark.parametrize("allocation", ["single", "multiple"])
@pytest.mark.parametrize("method", ["auto", "heuristic", "mip"])
def test_pinning_every_node_gives_the_baseline(allocation, method):
    for seed in range(5):
        document = random_request(seed, allocation=allocation, capacity="none")
        random, nodes = np.random.default_rng(seed), document["instance"]["nodes"]
        hubs = random.choice(5, random.integers(1, 4), replace=False).tolist()
        for k, node in enumerate(nodes):
            hub = k if k in hubs else random.choice(hubs)
            node |= {"current_hub": str(hub), "handling_cost": random.random()}
        pins = {node["id"]: [node["current_hub"]] for node in nodes}
        document["model"]["assignments"] = {"allowed": pins}
        result = solved(document | {"solver": {"method": method}})[2]
        today = result.baseline
        assert result.objective == pytest.approx(today.objective, rel=1e-12)
        assert (today.saving, today.opened, today.closed, today.violations) == (0, [], [], [])
        assert today.moved == ([] if allocation == "single" else None)


def test_a_route_has_its_length_and_pays_for_handling():
    request, solution, _ = solved(todays_request(assignments={"allowed": PINS}))
    routes = describe(request, traffic_of(request, solution))
    [c_to_b] = [route for route in routes if (route.origin, route.destination) == ("C", "B")]
    assert (c_to_b.distance, c_to_b.cost) == (4, 5 * (2.25 + 1 + 3))
    assert sum(route.cost for route in routes) == 72.75


def test_pins_alone_limit_hubs_that_cost_nothing():
    result = solved(todays_request(fixed_costs=False, assignments={"allowed": PINS}))[2]
    assert result.objective == result.baseline.objective == 72.75


@pytest.mark.parametrize(
    ("model", "violations"),
    [
        ({"hubs": {"count": 1}}, ["There are 2 hubs, but the rules ask for 1."]),
        ({"hubs": {"min": 3}}, ["There are 2 hubs, but the rules ask for at least 3."]),
        (
            {"hubs": {"open": ["B"], "closed": ["C"]}},
            ["Bern (B) is no hub, but must be one.", "C is a hub, but must be closed."],
        ),
        ({"hubs": {"exactly": ["A"]}}, ["C is a hub, but must be closed."]),
        ({"capacity": "collected"}, ["A collects 9 parcels, but holds 8."]),
        (
            {"capacity": "throughput", "allocation": "multiple"},
            ["A handles 16 parcels, but holds 8."],
        ),
        (
            {"assignments": {"forbidden": {"B": ["A"]}, "allowed": {"C": ["B"]}}},
            [
                "Bern (B) uses A, which is forbidden for it.",
                "C uses C, which is not among its allowed hubs.",
            ],
        ),
        (
            {"assignments": {"max_distance": 0.5}},
            ["Bern (B) lies 1 km from its hub A, but the limit is 0.5."],
        ),
        ({"assignments": {"max_distance": 1}}, []),
    ],
)
def test_the_rules_that_today_breaks_are_named(model, violations):
    document = with_capacities(todays_request(**{"capacity": "none"} | model), 8, 16, 11)
    baseline = solved(document)[2].baseline
    assert (baseline.violations, baseline.objective) == (violations, 272.75)


def test_today_is_priced_even_where_the_rules_leave_no_network():
    result = solved(todays_request(hubs={"exactly": ["A"]}, assignments={"max_distance": 0.5}))[2]
    assert result.reason.startswith("No given hub lies within 0.5 km of Bern (B); the nearest is A")
    assert (result.baseline.objective, result.baseline.saving, result.summary) == (
        272.75,
        None,
        None,
    )


def test_a_site_without_demand_needs_no_current_hub():
    document = todays_request()
    document["instance"]["nodes"].append({"id": "D", "x": 2, "y": 0, "fixed_cost": 1000})
    document["instance"]["demand"] = [[0, 2, 4, 0], [3, 0, 0, 0], [2, 5, 0, 0], [0] * 4]
    assert solved(document)[2].baseline.moved == ["A", "B", "C"]
    document["instance"]["nodes"][2]["current_hub"] = "D"
    assert solved(document)[2].baseline.hubs == ["A", "D"]


def test_without_demand_no_figure_divides_by_it():
    summary = solved(changed({"instance.demand": []}, todays_request()))[2].summary
    assert set(summary.model_dump().values()) == {0, None}


@pytest.mark.parametrize(
    "uncertainty",
    [HOSE, ON_BOTH, LISTED, GENERATED, SAMPLED, SAMPLED | {"allocation": "fixed"}],
    ids=lambda one: one["type"],
)
def test_the_rules_hold_and_are_checked_under_uncertainty(uncertainty):
    allocation = "multiple" if uncertainty in (HOSE, ON_BOTH) else "single"
    rules = {"max_distance": 1, "forbidden": {"A": ["A"]}}
    result = solved(
        todays_request(allocation=allocation, uncertainty=uncertainty, assignments=rules)
    )[2]
    assert (result.hubs, result.baseline) == (["B", "C"], None)
    assert result.breakdown.handling > 0 < result.summary.two_hubs


@pytest.mark.parametrize("method", ["auto", "mip"])
def test_a_node_that_can_send_nothing_needs_no_hub_despite_its_nominal_demand(method):
    hose = {"type": "hose", "bounds": {"C": 0}}
    document = todays_request(
        allocation="multiple", uncertainty=hose, assignments={"max_distance": 1}
    )
    result = solved(document | {"solver": {"method": method}})[2]
    assert (result.hubs, result.worst_case.nominal_objective) == (["B"], 10 + 5 * 1.5)


def test_a_fixed_allocation_is_given_even_if_the_nominal_demand_does_not_fit():
    request = read(
        with_capacities(todays_request(uncertainty=SAMPLED | {"allocation": "fixed"}), 0, 99, 0)
    )
    solution = solve(problem_of(request))
    result = result_of(
        request, replace(solution, estimate=replace(solution.estimate, fits_nominal=False))
    )
    assert (result.allocation, result.hub_loads) == (dict.fromkeys("ABC", "B"), None)
    assert "does not fit the nominal demand" in result.warnings[-1]


def test_profit_leaves_out_what_no_allowed_route_serves():
    document = profit_request(hubs={"exactly": ["B"]}, assignments={"max_distance": 1})
    for node, hub in zip(document["instance"]["nodes"], TODAY.values(), strict=True):
        node |= {"current_hub": hub, "handling_cost": 0.25}
    result = solved(document)[2]
    assert (result.summary.demand, result.baseline) == (5, None)
    assert result.objective == 2.5 * (10 + 1.5) - 5 * 1.25 - 10


@pytest.mark.parametrize(
    ("assignments", "complaint"),
    [
        ({"allowed": {"A": ["A", "C"]}}, "A uses hub B, which is not among"),
        ({"forbidden": {"C": ["B"]}}, "C uses the forbidden hub B"),
        ({"max_distance": 1.999}, "a spoke is 2.0 long"),
    ],
)
@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_the_check_refuses_a_network_that_breaks_a_rule(allocation, assignments, complaint):
    solution = solved(todays_request(allocation=allocation))[1]
    with pytest.raises(check.CheckError, match=complaint):
        result_of(read(todays_request(allocation=allocation, assignments=assignments)), solution)


def with_value(model, path, value):
    name, _, rest = path.partition(".")
    part = with_value(getattr(model, name), rest, value) if rest else value
    return model.model_copy(update={name: part})


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("breakdown.handling", 9),
        ("breakdown.direct", 1),
        ("summary", None),
        *((f"summary.{name}", 7) for name in ("demand", "cost_per_unit", "mean_distance")),
        *((f"summary.{name}", 0.5) for name in ("detour", "direct", "one_hub", "two_hubs")),
        ("baseline", None),
        *((f"baseline.{name}", 7) for name in ("objective", "saving", "saving_share")),
        *((f"baseline.{name}", []) for name in ("hubs", "opened", "closed", "moved", "violations")),
        ("baseline.breakdown.handling", 37),
        ("baseline.summary.detour", 1),
    ],
)
def test_the_check_refuses_each_wrong_figure(path, value):
    request, solution, result = solved(todays_request(hubs={"max": 1}))
    wrong = with_value(result, path, value)
    check_network = partial(check.check_network, routes=routes_of(request, solution))
    with pytest.raises(check.CheckError):
        (check.check_baseline if path.startswith("baseline") else check_network)(request, wrong)


def test_benders_is_refused_with_the_methods_that_work():
    [fault] = faults_of(
        todays_request(assignments={"max_distance": 9}) | {"solver": {"method": "benders"}}
    )
    assert (fault.code, fault.path) == ("unsupported_combination", "$.solver.method")
    assert "no handling costs or assignments" in fault.message
    assert fault.remedy == 'Use "auto", "heuristic", "mip" or "cp_sat".'
