"""An infeasible model says why, with numbers."""

import numpy as np
import pytest

from solvers import HubRules, Problem, solve

PAIR = HubRules.count(2)


def solved(outflow, capacity, method="auto", **options):
    size = len(outflow)
    demand = np.roll(np.diag(outflow), 1, axis=1)
    problem = Problem(demand, 1 - np.eye(size), capacity=capacity, names="ABCDE"[:size], **options)
    return solve(problem, method=method)


@pytest.mark.parametrize(
    ("outflow", "capacity", "options", "reason"),
    [
        (
            [1000, 1000, 979, 1000],
            [1500, 1450, 1100, 1000],
            {"hubs": PAIR, "allocation": "multiple"},
            "The 2 largest hubs hold 2,950, but 3,979 must be collected.",
        ),
        (
            [5, 5, 5],
            [4, 9, 20],
            {
                "hubs": HubRules.exactly([0, 1]),
                "allocation": "multiple",
                "capacity_on": "throughput",
            },
            "The 2 given hubs hold 13, but 15 must pass through.",
        ),
        (
            [870, 1, 1],
            [800, 860, 700],
            {},
            "Node A sends 870, more than any candidate holds (860).",
        ),
        (
            [9, 4, 4],
            [5, 10, 10],
            {},
            "no candidate has room for more than 6 beside its own outflow",
        ),
        ([1, 30], [5, 20], {"hubs": HubRules(open=[0])}, "more than any candidate holds (20)"),
        ([9, 1, 1], [5, 20, 20], {"hubs": HubRules(open=[0])}, "must be a hub, but sends 9 itself"),
        ([9, 9, 1], [5, 5, 20], {"hubs": PAIR}, "need 2 of the nodes as hubs, but 1 of the 3"),
    ],
)
def test_a_plain_obstacle_is_named(outflow, capacity, options, reason):
    solution = solved(outflow, capacity, **options)
    assert (solution.status, solution.hubs, solution.objective) == ("infeasible", None, None)
    assert reason in solution.reason


@pytest.mark.parametrize("method", ["auto", "heuristic", "mip", "cp_sat"])
def test_nodes_that_cannot_be_packed_take_a_search_to_tell(method):
    solution = solved([4, 4, 4, 4, 4], [10] * 5, method, hubs=PAIR)
    assert solution.status == "infeasible"
    assert "hold 20 and 20 must be collected" in solution.reason


@pytest.mark.parametrize("method", ["auto", "mip", "cp_sat"])
def test_a_hub_may_be_exactly_full(method):
    assert 0.1 + 0.2 > 0.3
    assert solved([0.1, 0.2], [0.3, 0], method, hubs=HubRules.count(1)).status == "optimal"
