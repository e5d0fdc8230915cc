"""The options that say which hubs a node may use, and how they join a request's own rules."""

import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from app.cli.option_values import refuse_option
from app.planning.input.faults import quote
from app.planning.input.fields import digits_of_integer
from app.planning.networks.network import Network
from app.planning.networks.node_ids import NodeIds
from solvers.wording import listing

HubsByNode = dict[str, list[Any]]

_CONTRADICTION = "contradictory_assignments"
# Today's network may be late, and sends everything through its hubs.
_NOT_OF_TODAY = ("max_transit_time", "direct")


@dataclass(frozen=True)
class AssignmentOptions:
    """Where an option contradicts the request, the option holds. The rest of the request stays.

    `set_by_options` names the model's fields that other options gave, which `as_today` keeps.
    """

    max_distance: float | None
    allow: Sequence[str]
    forbid: Sequence[str]
    as_today: bool
    set_by_options: Collection[str]

    @property
    def are_given(self) -> bool:
        return self.max_distance is not None or any((self.allow, self.forbid, self.as_today))

    def applied_to(self, model: dict[str, Any], network: Network) -> dict[str, Any]:
        """A model of the wrong shape stays as it is, for the checks to explain."""
        rules = {} if model.get("assignments") is None else model["assignments"]
        if not _has_lists(rules):
            return model
        allowed, forbidden = self._lists(rules, network)
        changed = rules | {"allowed": allowed, "forbidden": forbidden}
        if self.max_distance is not None:
            changed["max_distance"] = self.max_distance
        if not self.as_today:
            return model | {"assignments": changed}
        # Today's network may break the request's rules, and is wanted all the same.
        set_aside = {name: None for name in _NOT_OF_TODAY if name not in self.set_by_options}
        _say_what_gives_way(model, rules, self.max_distance, set_aside)
        pinned_to = [hubs[0] for hubs in allowed.values() if len(hubs) == 1]
        return model | {
            **set_aside,
            "hubs": {"exactly": [node for node in network.ids if node in pinned_to]},
            "assignments": changed | {"max_distance": self.max_distance},
        }

    def _lists(self, rules: dict[str, Any], network: Network) -> tuple[HubsByNode, HubsByNode]:
        allowed, forbidden = _copy_of(rules, "allowed"), _copy_of(rules, "forbidden")
        to_allow = _read_lists(self.allow, network, "allow")
        to_forbid = _read_lists(self.forbid, network, "forbid")
        today = _pins_of_today(network, to_allow) if self.as_today else {}
        pins = {node: [hub] for node, hub in today.items() if hub not in to_forbid.get(node, ())}
        for node, hubs in (pins | to_allow).items():
            allowed[node] = hubs
            if node in forbidden:
                forbidden[node] = _without(forbidden[node], hubs)
        for node, hubs in to_forbid.items():
            if both := [hub for hub in hubs if hub in to_allow.get(node, ())]:
                message = f"{quote(both[0])} is both allowed and forbidden for {quote(node)}."
                refuse_option("forbid", _CONTRADICTION, message, "Take it off one option.")
            if allowed.get(node):
                allowed[node] = _without(allowed[node], hubs)
                if not allowed[node]:
                    message = f"That forbids every hub that the request allows for {quote(node)}."
                    refuse_option("forbid", _CONTRADICTION, message, "Name others with --allow.")
            forbidden[node] = [*_without(forbidden.get(node, []), hubs), *hubs]
        return allowed, forbidden


def _has_lists(rules: object) -> bool:
    return isinstance(rules, dict) and all(
        isinstance(lists, dict) and all(isinstance(hubs, list) for hubs in lists.values())
        for lists in (rules.get("allowed", {}), rules.get("forbidden", {}))
    )


def _copy_of(rules: dict[str, Any], kind: str) -> HubsByNode:
    return {node: list(map(digits_of_integer, hubs)) for node, hubs in rules.get(kind, {}).items()}


def _without(hubs: list[Any], others: list[Any]) -> list[Any]:
    return [hub for hub in hubs if hub not in others]


def _pins_of_today(network: Network, to_allow: HubsByNode) -> dict[str, str]:
    """A node that another is pinned to becomes a hub, and so leaves its current one."""
    if not (today := network.current_hubs):
        message, remedy = "No node has a current_hub.", "Give each node the hub that it uses today."
        refuse_option("as_today", "missing_field", message, remedy)
    return today | {hubs[0]: hubs[0] for hubs in to_allow.values() if len(hubs) == 1}


def _say_what_gives_way(
    model: dict[str, Any], rules: dict[str, Any], limit: float | None, fields: Collection[str]
) -> None:
    """On standard error, so that --json still prints only the result."""
    hubs = model.get("hubs")
    has = {
        "rules on hubs": isinstance(hubs, dict) and any(hubs.values()),
        "max_distance": limit is None and rules.get("max_distance") is not None,
        **{name: model.get(name) is not None for name in fields},
    }
    if dropped := [rule for rule, is_there in has.items() if is_there]:
        print(f"--as-today sets aside the request's {listing(dropped)}.", file=sys.stderr)


def _read_lists(texts: Sequence[str], network: Network, option: str) -> HubsByNode:
    """Each text is NODE=HUB,HUB. An id may hold = or a comma itself, as "Portland, OR" does."""
    lists: HubsByNode = {}
    for text in texts:
        splits = [(text[:at], text[at + 1 :]) for at, char in enumerate(text) if char == "="]
        known = [split for split in splits if _find(split[0], network)]
        left, right = (known or splits or [("", "")])[0]
        words = [left, *([right] if _find(right, network) else right.split(","))]
        if not all(word.strip() for word in words):
            remedy = f"Write --{option} NODE=HUB, or NODE=HUB,HUB for several."
            refuse_option(option, "invalid_value", f"Cannot read {quote(text)}.", remedy)
        node, *hubs = (_require(word, network, option) for word in words)
        lists[node] = list(dict.fromkeys([*lists.get(node, []), *hubs]))
    return lists


def _find(word: str, network: Network) -> str | None:
    """The node with this id, or else the only one with this name."""
    for node in (word, word.strip()):
        if node in network.index:
            return node
    named = [node.id for node in network.nodes if node.name and node.name == word.strip()]
    return named[0] if len(named) == 1 else None


def _require(word: str, network: Network, option: str) -> str:
    if (node := _find(word, network)) is None:
        names = [one.name for one in network.nodes if one.name]
        refuse_option(option, *_unknown(word.strip(), network.ids, names))
    return node


def _unknown(word: str, ids: list[str], names: list[str]) -> tuple[str, str, str]:
    if word in names:
        return "unknown_node", f"Several nodes are called {quote(word)}.", "Use the id of one."
    return NodeIds([*ids, *names]).fault_of_unknown(word)
