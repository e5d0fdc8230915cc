"""Checks that the hub rules leave at least one set of hubs, and a real choice."""

from itertools import compress

from app.planning.input.faults import Faults, quote
from app.planning.networks.node_ids import NodeIds, repeats
from app.planning.requests.request import Request
from app.planning.requests.schemas import Hubs, ModelChoices

_CONTRADICTION = "contradictory_hub_rules"


def check_rules_alone(model: ModelChoices, faults: Faults) -> None:
    """The checks that need no network."""
    rules = model.hubs
    for field, listed in _lists(rules).items():
        for position, _ in repeats(listed):
            message = f"{quote(listed[position])} is listed twice."
            faults.at(field, position).add("repeated_id", message, "List it once.")
    closed = set(rules.closed)
    for position, node_id in enumerate(rules.open):
        if node_id in closed:
            message = f"{quote(node_id)} is both open and closed."
            faults.at("open", position).add(_CONTRADICTION, message, "Take it off one list.")
    if rules.exactly is not None:
        for field in rules.model_dump(exclude_defaults=True, exclude={"exactly"}):
            message = f"exactly names all the hubs, so it cannot be combined with {field}."
            faults.at(field).add(_CONTRADICTION, message, f"Leave out {field} or exactly.")
        if not rules.exactly and model.objective == "cost":
            message = "exactly is empty, but a network needs at least 1 hub."
            faults.at("exactly").add(_CONTRADICTION, message, "Name the hubs to evaluate.")
        return
    fewest, demanded_by = _fewest(rules, model.objective)
    for field, most in (("count", rules.count), ("max", rules.max)):
        if most is not None and most < fewest:
            message = f"{field} is {most}, but {demanded_by}."
            faults.at(field).add(_CONTRADICTION, message, f"Raise {field}, or ask for fewer hubs.")


def check_rules_on_network(request: Request, faults: Faults) -> None:
    rules, network = request.model.hubs, request.network
    ids = NodeIds(network.ids)
    for field, listed in _lists(rules).items():
        for position, node_id in enumerate(listed):
            ids.require(node_id, faults.at(field, position))
    if rules.exactly is not None:
        return
    for position, node_id in enumerate(rules.open):
        if (i := ids.find(node_id)) is not None and not network.nodes[i].candidate:
            message = f"{quote(node_id)} must be open, but is not a candidate."
            remedy = "Make it a candidate, or take it off the list."
            faults.at("open", position).add(_CONTRADICTION, message, remedy)
    fewest, demanded_by = _fewest(rules.model_copy(update={"open": []}), request.model.objective)
    if len(request.candidates) < fewest:
        message = f"{len(request.candidates)} of the nodes may be hubs, but {demanded_by}."
        faults.add(_CONTRADICTION, message, "Ask for fewer hubs, or allow more nodes as hubs.")


def check_hubs_are_limited(request: Request, faults: Faults) -> None:
    """Free hubs without a limit make every node a hub, which is never the question."""
    rules, candidates = request.model.hubs, request.candidates
    if (
        rules.count is not None
        or rules.max is not None
        or len(candidates) <= _fewest(rules, "cost")[0]
    ):
        return
    if rules.exactly is None and not request.has_fixed_costs and not _names_all_hubs(request):
        message = "Hubs cost nothing, and nothing limits their number."
        faults.add("unlimited_hubs", message, "Give count or max, or use fixed costs on the nodes.")


def _names_all_hubs(request: Request) -> bool:
    """Whether each node with demand has a list of allowed hubs."""
    network, assignments = request.network, request.model.assignments
    listed = assignments.allowed if assignments else {}
    return bool(listed) and listed.keys() >= set(compress(network.ids, network.has_demand))


def _lists(rules: Hubs) -> dict[str, list[str]]:
    return {"open": rules.open, "closed": rules.closed, "exactly": rules.exactly or []}


def _fewest(rules: Hubs, objective: str) -> tuple[int, str]:
    """The least number of hubs that the rules ask for, and the rule that does."""
    opened = len(set(rules.open))
    demands = [
        (rules.count or 0, f"count is {rules.count}"),
        (rules.min or 0, f"min is {rules.min}"),
        (opened, f"open lists {opened}"),
        (int(objective == "cost"), "a network needs at least 1 hub"),
    ]
    return max(demands, key=lambda demand: demand[0])
