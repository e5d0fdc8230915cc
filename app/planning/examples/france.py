"""A parcel carrier in eighty towns of mainland France.

The towns are real: french_towns.csv holds their centres and rough metropolitan populations. All
else is modelled and describes no carrier: demand and costs by the formulas below, and today's hubs
in that table.
"""

import math
from typing import Any

from app.planning.examples.towns import Town, gravity_demand, node_of, towns_in

_PARCELS_PER_MILLION_SQUARED = 500
_HALVING_DISTANCE_KM = 400
# Roads are this much longer than great circles.
_DETOUR = 1.25
# Land and labour are dearer in large towns: both costs grow with the root of the millions.
_HUB_EUROS_A_DAY, _HUB_EUROS_BY_SIZE = 12_000, 2_000
_HANDLING_EUROS, _HANDLING_EUROS_BY_SIZE = 0.11, 0.015
# A hub that does not exist today must also be paid off.
_NEW_SITE_EUROS_A_DAY = 2_500
# About 0.90 a km for a lorry with 600 parcels, and 1.40 for a trailer with 2,000.
_EUROS_PER_PARCEL_KM = {"collection": 0.0015, "transfer": 0.0007, "distribution": 0.0015}
_KM_AN_HOUR = {"collection": 60, "transfer": 75, "distribution": 60}
_HOURS_IN_A_HUB = 2
# The parcels that each holds in a day, and its cost as a multiple of the town's usual one.
_SIZES = {"small": (40_000, 0.8), "medium": (80_000, 1.1), "large": (160_000, 1.6)}


def france() -> dict[str, Any]:
    """The instance. Its demand and costs are those of one day."""
    towns = towns_in("french_towns.csv")
    return {
        "name": f"{len(towns)} French towns, with a modelled carrier's day of parcels and costs",
        "units": {"demand": "parcels", "distance": "km", "money": "EUR"},
        "nodes": list(map(_priced, towns)),
        "demand": gravity_demand(towns, _PARCELS_PER_MILLION_SQUARED, _HALVING_DISTANCE_KM),
        "distance_scale": _DETOUR,
        "cost_factors": dict(_EUROS_PER_PARCEL_KM),
    }


def france_with_times() -> dict[str, Any]:
    instance = france()
    return instance | {
        "units": instance["units"] | {"time": "h"},
        "nodes": [node | {"handling_time": _HOURS_IN_A_HUB} for node in instance["nodes"]],
        "speed": dict(_KM_AN_HOUR),
    }


def france_with_sizes() -> dict[str, Any]:
    instance = france()
    for node in instance["nodes"]:
        usual = node.pop("fixed_cost")
        node["sizes"] = [
            {"name": name, "capacity": parcels, "fixed_cost": round(multiple * usual, -2)}
            for name, (parcels, multiple) in _SIZES.items()
        ]
    return instance


def _priced(town: Town) -> dict[str, Any]:
    size, is_new = math.sqrt(town.million_people), town.node.current_hub != town.node.id
    fixed_cost = _HUB_EUROS_A_DAY + _HUB_EUROS_BY_SIZE * size + _NEW_SITE_EUROS_A_DAY * is_new
    handling_cost = _HANDLING_EUROS + _HANDLING_EUROS_BY_SIZE * size
    return node_of(town, fixed_cost=round(fixed_cost, -2), handling_cost=round(handling_cost, 3))
