import numpy as np
import pytest

from solvers import CostFactors, HubRules, Problem, solve

SQUARE = 1 - np.eye(3)


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"distance": np.ones((3, 2))}, "distance has shape"),
        ({"demand": -SQUARE}, "demand must be finite and not negative"),
        ({"fixed_cost": [1, np.nan, 1]}, "fixed_cost must be finite"),
        ({"factors": CostFactors(transfer=-1)}, "factors must be finite"),
        ({"distance": np.ones((3, 3))}, "to itself must be 0"),
        ({"capacity": [1, -np.inf, 1]}, "capacity must be"),
        ({"revenue": SQUARE}, "need multiple allocation"),
        ({"demand": [SQUARE, SQUARE]}, "need a revenue"),
        ({"allocation": "both"}, "allocation must be one of"),
        ({"hubs": HubRules(open=[3])}, r"name \[3\]"),
        ({"hubs": HubRules(open=[1], closed=[1])}, "both open and closed"),
        ({"hubs": HubRules(minimum=3, closed=[0])}, "at least 3 hubs, but allow at most 2"),
    ],
)
def test_nonsense_is_refused(changes, complaint):
    with pytest.raises(ValueError, match=complaint):
        Problem(**{"demand": SQUARE, "distance": SQUARE} | changes)


@pytest.mark.parametrize("options", [{"method": "guess"}, {"gap": -1}])
def test_unknown_options_are_refused(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        solve(Problem(SQUARE, SQUARE), **options)
