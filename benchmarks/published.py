"""The published results in optima.csv, and the problems that they belong to.

The folder is named by HUBLOC_BENCHMARK_DATA; docs/benchmarks.md describes its layout.
"""

import csv
import itertools
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from app.files.readers.file import File
from app.files.readers.importing import import_files, read_options
from app.service.settings import Settings
from solvers import CostFactors, Hose, HubRules, Problem
from solvers.arrays import Floats

DATA_VARIABLE = "HUBLOC_BENCHMARK_DATA"
# Published objectives are rounded to the cent, and a few are off by one more.
_PUBLISHED_ERROR = 0.015
# Three classes of demand, which pay these rates for each unit over each unit of direct distance.
_PROFIT_SHARES, _PROFIT_RATES = (0.2, 0.3, 0.5), ("10/7/4", "20/14/8")


class Network(NamedTuple):
    demand: Floats
    distance: Floats
    factors: CostFactors
    fixed_cost: Floats
    capacity: Floats | None = None


@dataclass(frozen=True)
class Row:
    """One line of optima.csv. An empty column means that the problem has no such feature."""

    columns: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.columns.get(column, "")

    @property
    def label(self) -> str:
        """Such as `ap50 p=5`, `cab25 a=0.2 f=100` or `multiple ap25 f=L c=T`."""
        marks = {
            "transfer": "a",
            "hub_count": "p",
            "fixed_cost": "f",
            "capacity": "c",
            "rates": "r",
            "hose_scale": "s",
            "given_hubs": "at",
            "omega": "o",
            "budget_share": "b",
            "gap": "gap",
        }
        parts = [f"{mark}={self[column]}" for column, mark in marks.items() if self[column]]
        prefix = [] if self["allocation"] == "single" else [self["allocation"]]
        if kind := self["kind"] or (self["hose_scale"] and "hose"):
            prefix = [kind]
        return " ".join([*prefix, self["instance"], *parts])

    @property
    def size(self) -> int:
        return int("".join(filter(str.isdigit, self["instance"])))

    def agrees_with(self, objective: float | None) -> bool:
        """Whether this is the published value, or beats one that was only the best known."""
        if objective is None or self["objective"] == "infeasible":
            return objective is None and self["objective"] == "infeasible"
        excess = objective - float(self["objective"])
        return excess <= _PUBLISHED_ERROR and (
            excess >= -_PUBLISHED_ERROR or self["proven"] == "no"
        )

    def problem(self) -> Problem:
        network = self.network()
        if self["rates"]:
            return _profit_problem(network, [float(rate) for rate in self["rates"].split("/")])
        problem = Problem(
            network.demand,
            network.distance,
            fixed_cost=network.fixed_cost,
            factors=network.factors,
            hubs=HubRules.count(int(self["hub_count"])) if self["hub_count"] else None,
            allocation="single" if self["allocation"] == "single" else "multiple",
            capacity=network.capacity,
        )
        if self["given_hubs"]:
            problem = problem.on_hubs([int(hub) - 1 for hub in self["given_hubs"].split()])
        scale = self["hose_scale"]
        return problem.under(Hose(float(scale) * problem.traffic)) if scale else problem

    def request(self) -> dict[str, Any]:
        """The same problem, as a body for the API."""
        network = self.network()
        instance = {
            "name": self.label,
            "nodes": [
                {"id": number, "fixed_cost": cost}
                for number, cost in enumerate(network.fixed_cost.tolist(), start=1)
            ],
            "demand": network.demand.tolist(),
            "distance": network.distance.tolist(),
            "cost_factors": vars(network.factors),
        }
        hubs = {"count": int(self["hub_count"])} if self["hub_count"] else {}
        return {"instance": instance, "model": {"hubs": hubs}}

    def network(self) -> Network:
        paths, options = _files_and_options(self)
        options["drop_self_demand"] = self["self_demand"] == "dropped"
        files = [File(path.name, path.read_bytes()) for path in paths]
        read = import_files(files, read_options(options), Settings()).network
        return Network(
            demand=read.demand,
            distance=read.distance,
            factors=CostFactors(**dict(read.cost_factors)),
            fixed_cost=np.array([node.fixed_cost or 0.0 for node in read.nodes]),
            capacity=np.array([node.capacity for node in read.nodes]) if self["capacity"] else None,
        )


def data_folder() -> Path | None:
    folder = os.environ.get(DATA_VARIABLE)
    return Path(folder) if folder else None


def published_rows() -> list[Row]:
    with _path("optima.csv").open(newline="") as file:
        return [Row(columns) for columns in csv.DictReader(file)]


def row_labelled(label: str) -> Row:
    return next(row for row in published_rows() if row.label == label)


def profit_rows() -> list[Row]:
    """Profit on the AP data, after Taherkhani, Alumur and Hosseini. No values are published."""
    return [
        Row(
            {
                "instance": f"ap{size}",
                "allocation": "profit",
                "fixed_cost": costs,
                "capacity": capacities,
                "rates": rates,
            }
        )
        for size, costs, capacities, rates in itertools.product(
            (25, 50, 100, 200), "LT", "LT", _PROFIT_RATES
        )
    ]


def cab_row(size: int, *, transfer: float, hub_count: int) -> Row:
    """A CAB problem that has no published result."""
    return Row(
        {
            "instance": f"cab{size}",
            "allocation": "single",
            "transfer": str(transfer),
            "hub_count": str(hub_count),
        }
    )


def _profit_problem(network: Network, rates: list[float]) -> Problem:
    return Problem(
        np.multiply.outer(_PROFIT_SHARES, network.demand),
        network.distance,
        fixed_cost=network.fixed_cost,
        factors=CostFactors(collection=2, transfer=0.75, distribution=3),
        allocation="multiple",
        capacity=network.capacity,
        capacity_on="throughput",
        revenue=np.multiply.outer(rates, network.distance),
    )


def _files_and_options(row: Row) -> tuple[list[Path], dict[str, Any]]:
    size, costs, capacities = row.size, row["fixed_cost"], row["capacity"]
    normalised = {"normalise_demand": True, "transfer": row["transfer"]}
    match row["instance"].rstrip("0123456789"):
        case "cab":
            return [_path(f"cab/cab{size}.txt")], normalised | {"fixed_cost": costs or 0}
        case "tr":
            scale = {"fixed_cost_scale": costs.removeprefix("x") or 0}
            return [_path("tr/Turkish_network.xls")], normalised | scale
        case "contreras":
            return [next(_path("contreras").glob(f"{size}*"))], {}
    if size in (125, 150, 175):
        kind = f"{costs or 'L'}{capacities or 'T'}".lower()
        return [_path(f"ap/{size}{kind}.txt")], {"fixed_cost_scale": 1 if costs else 0}
    names = ["APdata200" if size == 200 else f"{size}.3"]
    names += [f"Fcost{costs}.{size}"] * bool(costs) + [f"Cap{capacities}.{size}"] * bool(capacities)
    return [_path(f"ap/{name}") for name in names], {}


def _path(name: str) -> Path:
    folder = data_folder()
    if folder is None:
        raise SystemExit(f"Set {DATA_VARIABLE} to the folder that holds optima.csv.")
    return folder / name
