"""Why the capacities allow no network, in words and numbers."""

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets, outflows_of
from solvers.arrays import Floats, Indices
from solvers.problem import Problem
from solvers.uncertainty import Hose, Scenarios


def plain_obstacle(problem: Problem, rules: AllowedHubSets) -> str | None:
    """A reason that needs no search. Under multiple allocation there is no other kind."""
    if rules.need == 0:
        return None
    if problem.allocation == "single" and (reason := _node_obstacle(problem, rules)):
        return reason
    hubs = largest_hubs(rules)
    if rules.capacity[hubs].sum() >= rules.need:
        return None
    held, needed = _figures(rules.capacity[hubs].sum(), rules.need)
    duty = "pass through" if problem.capacity_on == "throughput" else "be collected"
    return (
        f"{_subject(hubs, rules, problem.size)} {held}, but {needed} must {duty}{_when(problem)}."
    )


def packing_obstacle(problem: Problem, rules: AllowedHubSets) -> str:
    """The reason where only a search could tell."""
    hubs, outflow = largest_hubs(rules), outflows_of(problem)
    held, needed = _figures(rules.capacity[hubs].sum(), rules.need, most_digits=8)
    return (
        f"{_subject(hubs, rules, problem.size)} {held} and {needed} must be collected"
        f"{_when(problem)}, but the nodes, which send up to {outflow.max():,.6g} each, cannot "
        "be packed whole into any allowed hubs. Multiple allocation can split them."
    )


def largest_hubs(rules: AllowedHubSets) -> Indices:
    """The allowed set that holds the most: the forced hubs, then the others by capacity."""
    free = np.setdiff1d(rules.candidates, rules.forced)
    by_size = free[np.argsort(-rules.capacity[free], kind="stable")]
    return np.concatenate([rules.forced, by_size])[: rules.maximum]


def _node_obstacle(problem: Problem, rules: AllowedHubSets) -> str | None:
    for position, outflow in enumerate(outflows_of(problem)):
        if reason := _obstacle_at(outflow, problem, rules):
            return reason.removesuffix(".") + f"{_in_scenario(problem, position)}."
    if len(rules.candidates) < rules.minimum:
        listed = problem.size - len(set(problem.hubs.closed))
        return (
            f"The rules need {rules.minimum} of the nodes as hubs, but {len(rules.candidates)} of "
            f"the {listed} candidates can hold even their own outflow."
        )
    return None


def _obstacle_at(outflow: Floats, problem: Problem, rules: AllowedHubSets) -> str | None:
    capacity, names = rules.capacity, problem.names
    for hub in rules.forced[outflow[rules.forced] > capacity[rules.forced]]:
        sent, held = _figures(outflow[hub], capacity[hub])
        return f"Node {names[hub]} must be a hub, but sends {sent} itself and holds only {held}."

    is_fixed = len(rules.forced) == problem.hubs.maximum
    hubs = rules.forced if is_fixed else rules.candidates
    listed = np.setdiff1d(np.arange(problem.size), list(problem.hubs.closed))
    others = np.setdiff1d(np.arange(problem.size), hubs)
    spare = (capacity - outflow)[hubs].max(initial=-np.inf)
    if len(others) and outflow[node := others[outflow[others].argmax()]] > spare:
        largest = capacity[hubs if is_fixed else listed].max()
        if outflow[node] > largest:
            sent, held = _figures(outflow[node], largest)
            return f"Node {names[node]} sends {sent}, more than any candidate holds ({held})."
        if len(hubs):
            sent, room = _figures(outflow[node], spare)
            return (
                f"Node {names[node]} sends {sent} and cannot be a hub, but no candidate has room "
                f"for more than {room} beside its own outflow."
            )
    return None


def _when(problem: Problem) -> str:
    """The case in which the most must be carried."""
    if isinstance(problem.uncertainty, Hose):
        return " in the worst case"
    return _in_scenario(problem, int(outflows_of(problem).sum(axis=1).argmax()))


def _in_scenario(problem: Problem, position: int) -> str:
    if not isinstance(problem.uncertainty, Scenarios):
        return ""
    return f" in scenario {problem.uncertainty.listed[position].name or position + 1}"


def _subject(hubs: Indices, rules: AllowedHubSets, size: int) -> str:
    if len(rules.forced) == len(hubs):
        return "The given hub holds" if len(hubs) == 1 else f"The {len(hubs)} given hubs hold"
    allowed = "" if len(rules.candidates) == size and len(rules.forced) == 0 else " allowed"
    if len(hubs) == 1:
        return f"The largest{allowed} hub holds"
    return f"The {len(hubs)} largest{allowed} hubs hold"


def _figures(first: float, second: float, most_digits: int = 12) -> tuple[str, str]:
    """Two amounts, with the digits that it takes to tell them apart."""
    fewest = min(max(6, len(f"{max(first, second):.0f}")), most_digits)
    for digits in range(fewest, most_digits + 1):
        if f"{first:.{digits}g}" != f"{second:.{digits}g}":
            break
    return f"{first:,.{digits}g}", f"{second:,.{digits}g}"
