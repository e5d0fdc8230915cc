"""Promises, direct shipments, sizes and vehicles, on networks like a carrier's."""

import argparse
import resource
import statistics
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from benchmarks.carrier_networks import PARCELS, carrier_network
from solvers import Direct, HubRules, Problem, Promise, Size, Vehicle, Vehicles, solve
from solvers.vehicles import trunk_flows

Network = dict[str, Any]

# By the number of nodes: the hubs that fixed costs are set for, and the count that replaces them.
_HUBS = {12: (4, 4), 50: (8, 5), 100: (10, 6)}
_KMH, _HANDLING_HOURS = (60, 75, 60), 2
# The promise is this multiple of the least. That is found to this ratio, by solves of this length.
_PROMISE_OVER_LEAST, _PRECISION, _SECONDS_PER_TRY = 1.05, 1.005, 10
_DIRECT_FACTOR = 1.1
# The capacity of each size in equal shares of all parcels, and its cost in those of a plain hub.
_SIZES = ((0.5, 0.6), (1.0, 1.0), (2.0, 1.6))


class Case(NamedTuple):
    name: str
    nodes: int
    allocation: str
    add: Callable[[Network], Network]


class Run(NamedTuple):
    is_proved: bool
    seconds: float
    gap: float
    megabytes: float


def with_promise(network: Network) -> Network:
    """A try that ends without an answer counts as a promise that cannot be kept."""

    def promising(hours: float) -> Network:
        promise = Promise(max_transit_time=hours, speed=_KMH, handling_time=_HANDLING_HOURS)
        return network | {"promise": promise}

    longest = network["distance"].max()
    missed, kept = longest / max(_KMH) / 2, 2 * longest / min(_KMH) + _HANDLING_HOURS
    while kept > _PRECISION * missed:
        hours = (missed + kept) / 2
        tried = solve(Problem(**promising(hours)), gap=0.999, time_limit=_SECONDS_PER_TRY)
        missed, kept = (hours, kept) if tried.hubs is None else (missed, hours)
    return promising(_PROMISE_OVER_LEAST * kept)


def with_direct(share: float, network: Network) -> Network:
    """For this share of the pairs, the largest."""
    demand = network["demand"]
    least = np.quantile(demand[demand > 0], 1 - share)
    return network | {"direct": Direct(factor=_DIRECT_FACTOR, min_demand=least)}


def with_sizes(network: Network) -> Network:
    share = PARCELS / _HUBS[len(network["demand"])][0]
    sizes = {
        node: [Size(capacity=held * share, fixed_cost=paid * cost) for held, paid in _SIZES]
        for node, cost in enumerate(network["fixed_cost"])
    }
    return network | {"fixed_cost": None, "sizes": sizes}


def with_trunks(trips: float, network: Network) -> Network:
    """The mean link of the best network without them fills so many. Full, they cost the same."""
    plain = solve(Problem(**network))
    flow = trunk_flows(network["demand"], np.asarray(plain.allocation), np.asarray(plain.hubs))
    load = flow[~np.eye(len(flow), dtype=bool)].mean() / trips
    trunk = Vehicle(capacity=load, cost_per_distance=network["factors"].transfer * load)
    return network | {"vehicles": Vehicles(trunk=trunk)}


_BOTH = [(nodes, allocation) for nodes in (50, 100) for allocation in ("single", "multiple")]
CASES = [
    *(Case("promise", *size, with_promise) for size in _BOTH),
    *(Case("direct, 5% of pairs", *size, partial(with_direct, 0.05)) for size in _BOTH),
    *(Case("direct, all pairs", *size, partial(with_direct, 1)) for size in _BOTH[:2]),
    *(Case("three sizes", *size, with_sizes) for size in _BOTH[:2]),
    *(
        Case(f"vehicles, {trips} trips", nodes, "single", partial(with_trunks, trips))
        for nodes in (12, 100)
        for trips in (6, 1.2)
    ),
]


def run(case: Case, seed: int, has_count: bool, time_limit: float) -> Run:
    hubs, count = _HUBS[case.nodes]
    network = carrier_network(case.nodes, seed, {"allocation": case.allocation}, hubs)
    if has_count:
        network["hubs"] = HubRules.count(count)
    solution = solve(Problem(**case.add(network)), time_limit=time_limit)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    gap = 1.0 if solution.gap is None else solution.gap
    return Run(solution.status == "optimal", solution.seconds, gap, megabytes)


def main() -> None:
    prog = "python -m benchmarks.carrier_additions"
    parser = argparse.ArgumentParser(prog=prog, description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each solve")
    parser.add_argument("--only", default="", help="the cases whose name has this in it")
    options = parser.parse_args()
    print("| case | nodes | allocation | proved | seconds | most | gaps left, % | MB |")
    print("| --- | ---: | --- | ---: | ---: | ---: | --- | ---: |")
    # A process for each run, so that its peak memory is its own.
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as process:
        for case in (case for case in CASES if options.only in case.name):
            runs = [
                process.submit(run, case, seed, has_count, options.time_limit).result()
                for has_count in (False, True)
                for seed in range(options.seeds)
            ]
            print(
                f"| {case.name} | {case.nodes} | {case.allocation} | {_cells(runs)} |", flush=True
            )


def _cells(runs: list[Run]) -> str:
    seconds = [one.seconds for one in runs]
    cells = [
        f"{sum(one.is_proved for one in runs)} of {len(runs)}",
        f"{statistics.geometric_mean(seconds):.2f}",
        f"{max(seconds):.2f}",
        ", ".join(f"{100 * one.gap:.2f}" for one in runs if not one.is_proved),
        f"{max(one.megabytes for one in runs):.0f}",
    ]
    return " | ".join(cells)


if __name__ == "__main__":
    main()
