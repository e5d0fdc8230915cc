"""What handling costs and a longest distance add to the time, on networks like a carrier's."""

import argparse
import statistics
from typing import Any

import numpy as np

from solvers import Assignments, CostFactors, HubRules, Problem, Solution, solve

_COUNTRY_KM, _REGION_KM, _TOWNS_PER_REGION = 1000.0, 70.0, 12
_PARCELS, _HALVING_KM = 1e6, 400.0
# Fixed costs and capacities are set for about so many hubs, which are then nearly full.
_HUBS, _SPARE_ROOM = 10, 0.1
# Handling at a hub costs from and to these shares of a parcel's way without the rules.
_HANDLING = (0.02, 0.08)
# The longest distance is this share of the farthest that a town lies from a hub without the rules.
_REACH = 0.85

CASES: dict[str, dict[str, Any]] = {
    "single": {},
    "single, dear trunks": {
        "factors": CostFactors(transfer=1.5),
        "hubs": HubRules.count(8),
        "fixed_cost": None,
    },
    "single, full hubs": {"capacity": True},
    "multiple": {"allocation": "multiple"},
    "multiple, full hubs": {"allocation": "multiple", "capacity": True},
}


def carrier_network(size: int, seed: int, case: dict[str, Any]) -> dict[str, Any]:
    """Arguments for `Problem`: towns in regions, of skewed sizes, with detours on the roads."""
    random = np.random.default_rng(seed)
    centres = _COUNTRY_KM * random.random((max(4, size // _TOWNS_PER_REGION), 2))
    x, y = random.normal(random.choice(centres, size), _REGION_KM).T
    detour = np.triu(random.uniform(1.15, 1.35, (size, size)), 1)
    distance = np.hypot(np.subtract.outer(x, x), np.subtract.outer(y, y)) * (detour + detour.T)
    town = random.lognormal(0, 0.8, size)
    demand = random.lognormal(np.log(np.outer(town, town) / (_HALVING_KM + distance)), 0.4)
    demand *= distance > 0
    demand *= _PARCELS / demand.sum()
    hub_cost = 0.8 * np.vdot(demand, distance) / _HUBS**1.5
    room = max((1 + _SPARE_ROOM) * _PARCELS / _HUBS, 1.2 * demand.sum(axis=1).max())
    return {
        "demand": demand,
        "distance": distance,
        "fixed_cost": hub_cost * random.uniform(0.8, 1.2, size),
        "factors": CostFactors(transfer=0.5),
        **case,
        "capacity": np.full(size, room) if case.get("capacity") else None,
    }


def rules_that_bind(problem: Problem, plain: Solution, seed: int) -> dict[str, Any]:
    hubs = np.asarray(plain.hubs)
    to_hub = problem.distance[:, hubs].min(axis=1)
    if plain.allocation is not None:
        to_hub = problem.distance[np.arange(problem.size), plain.allocation]
    parcel = ((plain.objective or 0) - problem.fixed_cost[hubs].sum()) / _PARCELS
    return {
        "handling_cost": parcel * np.random.default_rng(seed).uniform(*_HANDLING, problem.size),
        "assignments": Assignments(max_distance=_REACH * to_hub.max()),
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.carrier_rules", description=__doc__)
    parser.add_argument("--nodes", type=int, default=100)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--time-limit", type=float, default=30, help="seconds for each solve")
    options = parser.parse_args()
    print("| case | proved without | and with | seconds without | and with | ratio | greatest |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for name, case in CASES.items():
        pairs = []
        for seed in range(options.seeds):
            network = carrier_network(options.nodes, seed, case)
            plain = solve(problem := Problem(**network), time_limit=options.time_limit)
            with_rules = Problem(**network, **rules_that_bind(problem, plain, seed))
            pairs.append((plain, solve(with_rules, time_limit=options.time_limit)))
        print(f"| {name} | {' | '.join(_cells(pairs))} |", flush=True)


def _cells(pairs: list[tuple[Solution, Solution]]) -> list[str]:
    """Times are geometric means over the seeds that have a network and a proof both ways."""
    proved = [
        str(sum(one.status in ("optimal", "infeasible") for one in side))
        for side in zip(*pairs, strict=True)
    ]
    times = [(a.seconds, b.seconds) for a, b in pairs if a.status == b.status == "optimal"]
    if not times:
        return [*proved, "", "", "", ""]
    without, with_rules = map(statistics.geometric_mean, zip(*times, strict=True))
    figures = (without, with_rules, with_rules / without, max(b / a for a, b in times))
    return [*proved, *(f"{figure:.2f}" for figure in figures)]


if __name__ == "__main__":
    main()
