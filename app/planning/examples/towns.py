"""Tables of real towns, and the demand that a gravity model puts between them."""

import csv
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np

from app.planning.networks.network import distances_between
from app.planning.networks.schemas import Node


class Town(NamedTuple):
    node: Node
    million_people: float


def towns_in(file: str) -> list[Town]:
    lines = files(__package__).joinpath(file).read_text(encoding="utf-8").splitlines()
    return [
        Town(
            Node(
                id=row["id"],
                name=row["name"],
                lat=float(row["lat"]),
                lon=float(row["lon"]),
                current_hub=row.get("current_hub"),
            ),
            float(row["million_people"]),
        )
        for row in csv.DictReader(lines)
    ]


def node_of(town: Town, **figures: float | None) -> dict[str, Any]:
    """As a request gives it."""
    return Node.model_validate(dict(town.node) | figures).model_dump(exclude_defaults=True)


def gravity_demand(
    towns: list[Town], per_million_squared: float, halving_km: float
) -> list[list[int]]:
    """It grows with both populations and falls with distance. A town sends itself nothing."""
    people = np.array([town.million_people for town in towns])
    demand = per_million_squared * np.outer(people, people)
    demand /= 1 + distances_between([town.node for town in towns]) / halving_km
    np.fill_diagonal(demand, 0)
    rows: list[list[int]] = demand.round().astype(int).tolist()
    return rows
