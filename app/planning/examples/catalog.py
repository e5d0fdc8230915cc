"""The examples, by name."""

from typing import Any, NamedTuple

from app.planning.examples.europe import europe
from app.planning.input.faults import NotFoundError, quote


class Example(NamedTuple):
    title: str
    model: dict[str, Any]
    cities: list[str] | None = None
    with_capacities: bool = False
    method: str = "auto"


_SIX = ["BER", "LON", "MAD", "MIL", "PAR", "WAW"]
_TWELVE = [*_SIX, "AMS", "BCN", "FRA", "MUC", "ROM", "VIE"]

EXAMPLES = {
    "six-cities": Example(
        "Two hubs for six cities",
        {"hubs": {"count": 2}},
        _SIX,
    ),
    "six-cities-mip": Example(
        "Two hubs for six cities, by the flow formulation on SCIP",
        {"hubs": {"count": 2}},
        _SIX,
        method="mip",
    ),
    "europe": Example("As many hubs as pay for themselves", {}),
    "europe-five-hubs": Example(
        "The best five hubs, whatever they cost", {"hubs": {"count": 5}, "fixed_costs": False}
    ),
    "europe-with-rules": Example(
        "Up to four hubs, with Frankfurt and without London",
        {"hubs": {"max": 4, "open": ["FRA"], "closed": ["LON"]}},
    ),
    "europe-given-hubs": Example(
        "What a network on Cologne, Madrid and Milan costs",
        {"hubs": {"exactly": ["CGN", "MAD", "MIL"]}},
    ),
    "europe-capacities": Example("Hubs that can collect only so much", {}, with_capacities=True),
    "europe-multiple": Example(
        "Each pair of cities on its own best route", {"allocation": "multiple"}
    ),
    "europe-multiple-capacities": Example(
        "Split routes, and hubs that can collect only so much",
        {"allocation": "multiple"},
        with_capacities=True,
    ),
    "europe-throughput": Example(
        "Split routes, and hubs that can handle only so much, in or out",
        {"allocation": "multiple", "capacity": "throughput"},
        with_capacities=True,
    ),
    "europe-profit": Example(
        "Which express and standard parcels are worth carrying",
        {
            "allocation": "multiple",
            "objective": "profit",
            "capacity": "throughput",
            "demand_classes": [
                {
                    "name": "express",
                    "share": 0.2,
                    "revenue": {"per_unit": 3, "per_distance": 0.002},
                },
                {
                    "name": "standard",
                    "share": 0.8,
                    "revenue": {"per_unit": 1.5, "per_distance": 0.0005},
                },
            ],
        },
        with_capacities=True,
    ),
    "twelve-cities-hose": Example(
        "Hubs for any pattern of parcels, if only each city's total is known",
        {"allocation": "multiple", "uncertainty": {"type": "hose", "scale": 1.1}},
        _TWELVE,
    ),
    "twelve-cities-budget": Example(
        "Hubs for a day on which ten flows double and three links take a detour",
        {
            "allocation": "multiple",
            "uncertainty": {
                "type": "budget",
                "demand": {"deviation": 1, "budget": 10},
                "distance": {"deviation": 0.3, "budget": 3},
            },
        },
        _TWELVE,
    ),
    "twelve-cities-scenarios": Example(
        "Hubs of limited size for quiet, usual and peak days",
        {
            "uncertainty": {
                "type": "scenarios",
                "scenarios": [
                    {"name": "quiet", "probability": 0.25, "demand": 0.7},
                    {"name": "usual", "probability": 0.65},
                    {"name": "peak", "probability": 0.1, "demand": 2},
                ],
            }
        },
        _TWELVE,
        with_capacities=True,
    ),
    "twelve-cities-sampled": Example(
        "Hubs for demand that varies by 30% from day to day",
        {
            "allocation": "multiple",
            "uncertainty": {
                "type": "sampled",
                "demand": {"distribution": "normal", "cv": 0.3},
                "sample_size": 20,
                "replications": 10,
                "evaluation_size": 500,
            },
        },
        _TWELVE,
    ),
}


def example_request(name: str) -> dict[str, Any]:
    if name not in EXAMPLES:
        message, remedy = f"There is no example {quote(name)}.", f"Use {', '.join(EXAMPLES)}."
        raise NotFoundError.because("not_found", message, remedy)
    example = EXAMPLES[name]
    return {
        "name": example.title,
        "model": example.model,
        "solver": {"method": example.method},
        "instance": europe(example.cities, with_capacities=example.with_capacities),
    }


def description_of(name: str) -> str:
    return f"{EXAMPLES[name].title}. The cities are real; demand and costs are modelled."
