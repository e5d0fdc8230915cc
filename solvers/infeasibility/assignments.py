"""Why the rules on assignments allow no network."""

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Flags, Floats, Indices
from solvers.assignments import Spokes
from solvers.problem import Problem
from solvers.wording import figures, listing, with_unit


def assignment_obstacle(problem: Problem, rules: AllowedHubSets) -> str | None:
    """A hub that may not use itself, or a node that no hub can serve."""
    if (spokes := problem.spokes) is None or (coverage := rules.coverage) is None:
        return None
    if problem.allocation == "single" and (reason := _self_obstacle(problem, rules, spokes)):
        return reason
    unmet = np.flatnonzero(~coverage.options[:, rules.possible].any(axis=1))
    if len(unmet) == 0:
        return None
    node, *others = dict.fromkeys(coverage.node[unmet].tolist())
    reason = _why_unserved(problem, rules, spokes, node, coverage.options[unmet[0]])
    if others:
        return f"{reason} Nor is there a hub for {listing([problem.names[i] for i in others])}."
    return reason


def count_obstacle(problem: Problem, rules: AllowedHubSets, fewest: int, apart: Indices) -> str:
    """It takes more hubs than are allowed. No two of the nodes that are `apart` can share one."""
    forced = len(rules.forced)
    with_forced = f", with the {forced} that must be open," if forced else ""
    fitting = "" if problem.capacity is None else ", and within the capacities,"
    reason = (
        f"Serving every node {rule_words(problem)}{fitting} takes{with_forced} at least "
        f"{fewest} hubs, but the rules allow {rules.maximum}."
    )
    names = [problem.names[i] for i in dict.fromkeys(apart.tolist())]
    if forced + len(names) <= rules.maximum:
        return reason
    if len(names) == 1:
        return f"{reason} A further one is needed for {names[0]}."
    return f"{reason} {listing(names)} each need a different hub."


def rule_words(problem: Problem) -> str:
    """Such as "within 350 km and under the lists of allowed hubs"."""
    rules, words = problem.assignments, []
    if rules.max_distance is not None:
        words.append(f"within {with_unit(f'{rules.max_distance:,.10g}', problem.distance_unit)}")
    if rules.allowed or rules.forbidden:
        lists = " and ".join(name for name in ("allowed", "forbidden") if getattr(rules, name))
        words.append(f"under the lists of {lists} hubs")
    return " and ".join(words)


def _self_obstacle(problem: Problem, rules: AllowedHubSets, spokes: Spokes) -> str | None:
    may_be_own = spokes.is_listed.diagonal()
    for hub in rules.forced[~may_be_own[rules.forced]]:
        return (
            f"{problem.names[hub]} must be a hub, and so use itself under single allocation, "
            f"but its list of {_list_of(problem, hub)} hubs rules that out."
        )
    stated = stated_candidates(problem)
    if (able := np.count_nonzero(may_be_own[stated])) < rules.minimum:
        barred = listing([problem.names[k] for k in stated[~may_be_own[stated]]])
        return (
            f"The rules need {rules.minimum} of the nodes as hubs, but {able} of "
            f"the {len(stated)} candidates can be. A hub uses itself, and {barred} may not."
        )
    return None


def _why_unserved(
    problem: Problem, rules: AllowedHubSets, spokes: Spokes, node: int, options: Flags
) -> str:
    name = problem.names[node]
    is_given = len(rules.forced) == problem.hubs.maximum
    kind = "given hub" if is_given else "candidate"
    stated = rules.forced if is_given else stated_candidates(problem)
    if len(unfit := stated[options[stated]]):
        may_be_own = spokes.is_listed.diagonal()[unfit]
        duties = {"hold its own outflow": may_be_own, "be allowed to use itself": ~may_be_own}
        unmet = " and ".join(duty for duty, hubs in duties.items() if hubs.any())
        return (
            f"Only {listing([problem.names[k] for k in unfit])} could serve {name} "
            f"{rule_words(problem)}, but cannot be a hub: a hub must {unmet}."
        )
    listed = stated[spokes.is_listed[node, stated]]
    if len(listed) == 0 and node in problem.assignments.allowed:
        allowed = [problem.names[k] for k in np.flatnonzero(spokes.is_listed[node])]
        verdict = "is not among" if len(allowed) == 1 else "are not among"
        hubs_meant = "the given hubs" if is_given else "the nodes that may be hubs"
        return f"{name} may use only {listing(allowed)}, which {verdict} {hubs_meant}."
    if len(listed) == 0:
        return (
            f"Every {kind} is forbidden for {name}: {listing([problem.names[k] for k in stated])}."
        )
    length = _lengths_that_count(problem, spokes, node, options)[listed]
    limit = problem.assignments.max_distance
    if limit is None or length.min() <= limit:
        return f"No {kind} that can serve {name} {rule_words(problem)} has a capacity above 0."
    nearest, most = figures(length.min(), limit, fewest_digits=3)
    which = "" if len(listed) == len(stated) else f" that {name} may use"
    return (
        f"No {kind}{which} lies within {with_unit(most, problem.distance_unit)} of {name}; "
        f"the nearest is {problem.names[listed[length.argmin()]]}, at {nearest}."
    )


def _lengths_that_count(problem: Problem, spokes: Spokes, node: int, options: Flags) -> Floats:
    """To each hub, from it, or the longer of the two: whichever left the node these options."""
    outward: Floats = problem.nominal_distance[node]
    inward: Floats = problem.nominal_distance[:, node]
    has_room = True if problem.capacity is None else problem.capacity > 0
    for is_near, length in ((spokes.may_collect, outward), (spokes.may_distribute, inward)):
        if not (is_near[node] & has_room & ~options).any():
            return length
    return np.maximum(outward, inward)


def stated_candidates(problem: Problem) -> Indices:
    """The nodes that the hub rules allow, whether or not they can be hubs."""
    return np.setdiff1d(np.arange(problem.size), list(problem.hubs.closed))


def _list_of(problem: Problem, node: int) -> str:
    return "allowed" if node in problem.assignments.allowed else "forbidden"
