"""What handling costs and a longest distance add to the time, on networks like a carrier's."""

import argparse
import statistics
from typing import Any

import numpy as np

from benchmarks.carrier_networks import PARCELS, carrier_network
from solvers import Assignments, CostFactors, HubRules, Problem, Solution, solve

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


def rules_that_bind(problem: Problem, plain: Solution, seed: int) -> dict[str, Any]:
    hubs = np.asarray(plain.hubs)
    to_hub = problem.distance[:, hubs].min(axis=1)
    if plain.allocation is not None:
        to_hub = problem.distance[np.arange(problem.size), plain.allocation]
    parcel = ((plain.objective or 0) - problem.fixed_cost[hubs].sum()) / PARCELS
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
