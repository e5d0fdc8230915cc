"""How fast networks like a carrier's are proved: many hubs, road distances, nearly full hubs."""

import argparse
from typing import Any, NamedTuple

import numpy as np

from benchmarks.carrier_networks import carrier_network
from solvers import (
    Budget,
    CostFactors,
    Deviations,
    Hose,
    HubRules,
    Problem,
    Scenario,
    Scenarios,
    Solution,
    solve,
)

_EARLY_SECONDS = 5.0
# A pair pays so much for a parcel, and so much more for each unit of distance.
_POSTAGE, _RATE = 120.0, 0.95
# In a scenario, what a town sends is between these multiples of the usual.
_SWING, _SCENARIOS = (0.8, 1.15), 5
# Under a budget values rise by this share: one pair in so many, or one link for so many nodes.
_RISE, _PAIRS_PER_RISE, _NODES_PER_RISE = 0.3, 20, 5
_SPARSE_SHARE, _ROOM_FOR_THROUGHPUT = 0.1, 1.5


class Case(NamedTuple):
    """Fixed costs and capacities are set for about so many `hubs`."""

    allocation: str
    nodes: int
    hubs: int
    traits: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return " ".join([self.allocation, *self.traits, str(self.nodes)])

    def problem(self, seed: int) -> Problem:
        is_full = bool({"full", "throughput"} & set(self.traits))
        given = carrier_network(
            self.nodes, seed, {"capacity": is_full, "allocation": self.allocation}, self.hubs
        )
        random = np.random.default_rng([seed, self.nodes])
        for trait in self.traits:
            given |= _arguments_for(trait, given, self.hubs, random)
        return Problem(**given)


CASES = (
    Case("single", 300, 20),
    Case("single", 500, 20),
    Case("single", 100, 8, ("dear", "counted")),
    Case("single", 40, 3, ("prohibitive", "counted")),
    Case("single", 50, 8, ("full", "counted")),
    Case("single", 100, 10, ("full",)),
    Case("single", 200, 15, ("full",)),
    Case("single", 60, 8, ("full", "scenarios")),
    Case("multiple", 200, 20),
    Case("multiple", 300, 10, ("sparse",)),
    Case("multiple", 60, 10, ("full",)),
    Case("multiple", 100, 10, ("full",)),
    Case("multiple", 60, 12, ("throughput",)),
    Case("multiple", 150, 14, ("profit",)),
    Case("multiple", 80, 12, ("profit", "throughput")),
    Case("multiple", 50, 12, ("hose",)),
    Case("multiple", 100, 12, ("hose",)),
    Case("multiple", 100, 15, ("demand-budget",)),
    Case("multiple", 50, 12, ("link-budget",)),
    Case("multiple", 100, 12, ("link-budget",)),
)


def _arguments_for(
    trait: str, given: dict[str, Any], hubs: int, random: np.random.Generator
) -> dict[str, Any]:
    demand, distance = given["demand"], given["distance"]
    match trait:
        case "dear" | "prohibitive":
            return {"factors": CostFactors(transfer=1.5 if trait == "dear" else 100)}
        case "counted":
            return {"hubs": HubRules.count(hubs), "fixed_cost": None}
        case "sparse":
            is_kept = random.random(demand.shape) < _SPARSE_SHARE
            return {"demand": demand * is_kept / _SPARSE_SHARE}
        case "throughput":
            return {"capacity": _ROOM_FOR_THROUGHPUT * given["capacity"], "capacity_on": trait}
        case "profit":
            return {"revenue": _POSTAGE + _RATE * distance}
        case "scenarios":
            swings = random.uniform(*_SWING, (_SCENARIOS, len(demand), 1))
            listed = [Scenario(demand=demand * one, probability=1 / _SCENARIOS) for one in swings]
            return {"uncertainty": Scenarios(listed)}
        case "hose":
            return {"uncertainty": Hose(demand.sum(axis=0) + demand.sum(axis=1))}
        case "demand-budget":
            rises = Deviations(_RISE * demand, demand.size // _PAIRS_PER_RISE)
            return {"uncertainty": Budget(demand=rises)}
        case "link-budget":
            rises = Deviations(_RISE * distance, len(distance) // _NODES_PER_RISE)
            return {"uncertainty": Budget(distance=rises)}
    return {}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.carrier_cases", description=__doc__)
    parser.add_argument("labels", nargs="*", help="only cases that start so, such as 'single full'")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each solve")
    parser.add_argument("--threads", type=int, default=1)
    options = parser.parse_args()
    cases = [case for case in CASES if case.label.startswith(tuple(options.labels) or "")]
    if not cases:
        parser.error("no case has such a label")
    print(f"| case | hubs | proved in, or gap left | after {_EARLY_SECONDS:g} s |")
    print("| --- | ---: | --- | ---: |")
    for case in cases:
        runs = [_run(case.problem(s), options.time_limit, options.threads) for s in options.seeds]
        counts = sorted({len(one.hubs) for one, _ in runs if one.hubs is not None}) or [0]
        hubs = " to ".join(map(str, sorted({counts[0], counts[-1]})))
        endings = ", ".join(_ending_of(one) for one, _ in runs)
        early = max(lag for _, lag in runs)
        print(f"| {case.label} | {hubs} | {endings} | {early:.2%} |", flush=True)


def _run(problem: Problem, time_limit: float, threads: int) -> tuple[Solution, float]:
    """Also by what share the early network falls short of the last."""
    early = [np.inf]

    def note(progress: Solution) -> None:
        if progress.seconds <= _EARLY_SECONDS and progress.objective is not None:
            early[0] = progress.objective

    solution = solve(problem, time_limit=time_limit, threads=threads, on_progress=note)
    note(solution)
    return solution, abs(early[0] / solution.objective - 1) if solution.objective else 0.0


def _ending_of(solution: Solution) -> str:
    if solution.status == "optimal":
        return f"{solution.seconds:.1f} s"
    return solution.status if solution.gap is None else f"{solution.gap:.2%}"


if __name__ == "__main__":
    main()
