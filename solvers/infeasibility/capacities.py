"""Why the capacities allow no network, in words and numbers."""

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets, outflows_of
from solvers.arrays import Floats, Indices
from solvers.bottlenecks import crowded_nodes
from solvers.coverage import Load
from solvers.infeasibility.assignments import rule_words, stated_candidates
from solvers.problem import Problem
from solvers.uncertainty import Hose, Scenarios
from solvers.wording import figures, listing


def capacity_obstacle(problem: Problem, rules: AllowedHubSets) -> str | None:
    """A reason that needs no search."""
    if rules.need == 0:
        return None
    if problem.allocation == "single" and (reason := _node_obstacle(problem, rules)):
        return reason
    hubs = largest_hubs(rules)
    if rules.capacity[hubs].sum() >= rules.need:
        return None
    held, needed = figures(rules.capacity[hubs].sum(), rules.need)
    return f"{_subject(hubs, rules, problem.size)} {held}, but {needed} must {_duty(problem)}."


def packing_obstacle(problem: Problem, rules: AllowedHubSets) -> str:
    """The reason where only a search could tell."""
    hubs = largest_hubs(rules)
    held, needed = figures(rules.capacity[hubs].sum(), rules.need, most_digits=8)
    sizes = f"{_subject(hubs, rules, problem.size)} {held} and {needed} must {_duty(problem)}"
    under_rules = "" if problem.spokes is None else f" {rule_words(problem)}"
    if problem.allocation == "multiple":
        return f"{sizes}, but no allowed hubs have room for it all{under_rules}."
    return (
        f"{sizes}, but the nodes, which send up to {outflows_of(problem).max():,.6g} each, cannot "
        f"be packed whole into any allowed hubs{under_rules}."
        + ("" if under_rules else " Multiple allocation can split them.")
    )


def bottleneck_obstacle(problem: Problem, rules: AllowedHubSets) -> str | None:
    """Some nodes overload the hubs that they may use, even with all of these open."""
    if rules.coverage is None:
        return None
    hubs, names = rules.possible, problem.names
    for load in rules.coverage.loads:
        if problem.allocation == "single" and (reason := _no_room_beside(problem, rules, load)):
            return reason
        if (crowded := crowded_nodes(load, hubs, rules.capacity[hubs])) is None:
            continue
        reached = hubs[load.may_use[crowded][:, hubs].any(axis=0)]
        amount, held = figures(load.amount[crowded].sum(), rules.capacity[reached].sum())
        return (
            f"The hubs that can serve {listing([names[i] for i in np.flatnonzero(crowded)])} "
            f"{rule_words(problem)} hold {held} ({listing([names[k] for k in reached])}), but "
            f"these nodes {load.verb} {amount}{_in_scenario(problem, load.scenario)}."
        )
    return None


def _no_room_beside(problem: Problem, rules: AllowedHubSets, load: Load) -> str | None:
    """A node cannot be a hub, and fits whole into none of those that it may use."""
    hubs, names = rules.possible, problem.names
    spare = np.where(load.may_use[:, hubs], (rules.capacity - load.amount)[hubs], -np.inf)
    for node in np.setdiff1d(np.flatnonzero(load.amount > spare.max(axis=1)), hubs):
        sent, room = figures(load.amount[node], spare[node].max())
        usable = listing([names[k] for k in hubs[load.may_use[node, hubs]]])
        return (
            f"{names[node]} sends {sent}{_in_scenario(problem, load.scenario)} and cannot be a "
            f"hub, but the hubs that can serve it {rule_words(problem)} ({usable}) have room for "
            f"{room} at most beside their own outflow."
        )
    return None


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
        listed = len(stated_candidates(problem))
        return (
            f"The rules need {rules.minimum} of the nodes as hubs, but {len(rules.candidates)} of "
            f"the {listed} candidates can hold even their own outflow."
        )
    return None


def _obstacle_at(outflow: Floats, problem: Problem, rules: AllowedHubSets) -> str | None:
    capacity, names = rules.capacity, problem.names
    for hub in rules.forced[outflow[rules.forced] > capacity[rules.forced]]:
        sent, held = figures(outflow[hub], capacity[hub])
        return f"Node {names[hub]} must be a hub, but sends {sent} itself and holds only {held}."

    is_fixed = len(rules.forced) == problem.hubs.maximum
    hubs = rules.forced if is_fixed else rules.candidates
    listed = stated_candidates(problem)
    others = np.setdiff1d(np.arange(problem.size), hubs)
    spare = (capacity - outflow)[hubs].max(initial=-np.inf)
    if len(others) and outflow[node := others[outflow[others].argmax()]] > spare:
        largest = capacity[hubs if is_fixed else listed].max()
        if outflow[node] > largest:
            sent, held = figures(outflow[node], largest)
            return f"Node {names[node]} sends {sent}, more than any candidate holds ({held})."
        if len(hubs):
            sent, room = figures(outflow[node], spare)
            return (
                f"Node {names[node]} sends {sent} and cannot be a hub, but no candidate has room "
                f"for more than {room} beside its own outflow."
            )
    return None


def _duty(problem: Problem) -> str:
    duty = "pass through" if problem.capacity_on == "throughput" else "be collected"
    return duty + _when(problem)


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
