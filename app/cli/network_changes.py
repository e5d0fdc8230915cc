"""The options that change the network itself: its speed, handling time and sizes."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.cli.option_values import checked, named_numbers, refuse_option
from app.planning.input.faults import quote
from app.planning.networks.network import Network
from app.planning.networks.node_ids import repeats
from app.planning.networks.schemas import MOST_SIZES, Node, Size, Speeds
from solvers.wording import listing

_SPEED_USAGE = "70, or 60,75,60 for collection, transfer and distribution"
_SIZE_USAGE = "NAME=CAPACITY,FIXED_COST"


@dataclass(frozen=True)
class NetworkChanges:
    """Each takes the place of what the network has."""

    speeds: Speeds | None
    handling_time: float | None
    sizes: list[Size]

    @classmethod
    def read(
        cls, speed: str | None, handling_time: float | None, sizes: Sequence[str]
    ) -> "NetworkChanges":
        checked(Node, {"id": "any", "handling_time": handling_time}, "handling_time")
        return cls(None if speed is None else _speeds_in(speed), handling_time, _sizes_in(sizes))

    @property
    def are_given(self) -> bool:
        return self.speeds is not None or self.handling_time is not None or bool(self.sizes)

    def applied_to(self, network: Network) -> Network:
        self._say_what_gives_way(network)
        if (speeds := self.speeds) is not None:
            is_one = speeds.collection == speeds.transfer == speeds.distribution
            network = replace(network, speed=speeds.transfer if is_one else speeds, duration=None)
        return replace(network, nodes=list(map(self._changed, network.nodes)))

    def _changed(self, node: Node) -> Node:
        if self.handling_time is not None:
            node = node.model_copy(update={"handling_time": self.handling_time})
        if self.sizes and node.candidate:
            in_sizes = {"sizes": self.sizes, "fixed_cost": None, "capacity": None}
            node = node.model_copy(update=in_sizes)
        return node

    def _say_what_gives_way(self, network: Network) -> None:
        """Only where one value replaces many. On standard error, which --json leaves alone."""
        if self.speeds is not None and network.duration is not None:
            print("--speed sets aside the table of driving times.", file=sys.stderr)
        own_times = {node.handling_time for node in network.nodes} - {None, 0, self.handling_time}
        if self.handling_time is not None and own_times:
            print("--handling-time sets aside the nodes' own handling times.", file=sys.stderr)
        candidates = [node for node in network.nodes if node.candidate]
        words = {"fixed_cost": "fixed costs", "capacity": "capacities", "sizes": "sizes"}
        own = [
            plural
            for field, plural in words.items()
            if any(getattr(node, field) is not None for node in candidates)
        ]
        if self.sizes and own:
            print(f"--size sets aside the candidates' own {listing(own)}.", file=sys.stderr)


def _speeds_in(text: str) -> Speeds:
    legs = list(Speeds.model_fields)
    if "," in text:
        by_leg = named_numbers(text, legs, "speed", _SPEED_USAGE, fewest=len(legs))
        return checked(Speeds, by_leg, "speed")
    [for_all] = named_numbers(text, legs, "speed", _SPEED_USAGE, fewest=1).values()
    return checked(Speeds, dict.fromkeys(legs, for_all), "speed")


def _sizes_in(texts: Sequence[str]) -> list[Size]:
    sizes = []
    for text in texts:
        name, _, listed = text.rpartition("=")
        if not name.strip():
            remedy = f"Write --size {_SIZE_USAGE}."
            refuse_option("size", "invalid_value", f"{quote(text)} has no name.", remedy)
        figures = named_numbers(listed, ("capacity", "fixed_cost"), "size", _SIZE_USAGE, fewest=2)
        sizes.append(checked(Size, {"name": name.strip(), **figures}, "size"))
    names = [size.name for size in sizes]
    for repeated, _ in repeats(names):
        message = f"Two sizes are named {quote(names[repeated])}."
        refuse_option("size", "repeated_name", message, "Give each size its own name.")
    if len(sizes) > MOST_SIZES:
        message = f"There are more than {MOST_SIZES} sizes."
        refuse_option("size", "out_of_range", message, "Keep fewer.")
    return sizes
