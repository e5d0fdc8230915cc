"""Forty real cities with modelled parcel demand.

cities.csv holds their centres and rough metropolitan populations. Demand and costs are made up
by the formulas below; they describe no carrier.
"""

import csv
from importlib.resources import files
from typing import Any

import numpy as np

from app.planning.networks.network import distances_between
from app.planning.networks.schemas import Node

# A gravity model: parcels a day grow with both populations and fall with distance.
_PARCELS_PER_MILLION_SQUARED = 150
_HALVING_DISTANCE_KM = 500
# Euros a day for a hub: a base, and more in large cities, where land is dear.
_HUB_COST, _HUB_COST_PER_MILLION = 40_000, 3_000
# Parcels a day that a hub can sort.
_HUB_SIZE, _HUB_SIZE_PER_MILLION = 135_000, 1_000
_EUROS_PER_PARCEL_KM = {"collection": 0.002, "transfer": 0.0008, "distribution": 0.002}


def europe(only: list[str] | None = None, *, with_capacities: bool = False) -> dict[str, Any]:
    """The instance, with all cities or those that have the given ids."""
    lines = files(__package__).joinpath("cities.csv").read_text(encoding="utf-8").splitlines()
    cities = [city for city in csv.DictReader(lines) if only is None or city["id"] in only]
    people = np.array([float(city["million_people"]) for city in cities])
    nodes = [
        Node(
            id=city["id"],
            name=city["name"],
            lat=float(city["lat"]),
            lon=float(city["lon"]),
            fixed_cost=round(_HUB_COST + _HUB_COST_PER_MILLION * millions),
            capacity=round(_HUB_SIZE + _HUB_SIZE_PER_MILLION * millions)
            if with_capacities
            else None,
        )
        for city, millions in zip(cities, people, strict=True)
    ]
    demand = _PARCELS_PER_MILLION_SQUARED * np.outer(people, people)
    demand /= 1 + distances_between(nodes) / _HALVING_DISTANCE_KM
    np.fill_diagonal(demand, 0)
    return {
        "name": f"{len(nodes)} European cities, with modelled parcel demand and costs",
        "nodes": [node.model_dump(exclude_defaults=True) for node in nodes],
        "demand": demand.round().astype(int).tolist(),
        "cost_factors": dict(_EUROS_PER_PARCEL_KM),
    }
