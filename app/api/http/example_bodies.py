"""Requests, instances and a study of each kind, for the OpenAPI browser."""

from typing import Any

from app.planning.examples.catalog import EXAMPLES, description_of, example_request

_TODAY = {"name": "today", "hubs": ["LON", "BER"]}
_QUESTIONS: list[dict[str, Any]] = [
    {"type": "sweep", "vary": [{"setting": "hub_count", "values": [1, 2, 3, 4]}]},
    {
        "type": "compare",
        "models": [
            {"name": "single"},
            {"name": "multiple", "model": {"allocation": "multiple"}},
            {"name": "hose", "model": {"allocation": "multiple", "uncertainty": {"type": "hose"}}},
        ],
        "designs": [_TODAY],
    },
    {"type": "simulate", "demand": {"distribution": "normal", "cv": 0.3}, "designs": [_TODAY]},
    {"type": "explain", "force": ["WAW"], "next_best": 3},
]


def openapi_requests() -> dict[str, Any]:
    return {
        name: {"summary": description_of(name), "value": example_request(name)} for name in EXAMPLES
    }


def openapi_instances() -> dict[str, Any]:
    instances = {name: example_request(name)["instance"] for name in ("six-cities", "europe")}
    return {name: {"summary": found["name"], "value": found} for name, found in instances.items()}


def openapi_studies() -> dict[str, Any]:
    base = example_request("six-cities")
    studies = [(question, base) for question in _QUESTIONS]
    seasons = example_request("twelve-cities-scenarios")
    # With capacities, the hubs for the mean would not hold the peak, which leaves no figure.
    seasons["model"] = seasons["model"] | {"capacity": "none"}
    studies.append(({"type": "value_of_information"}, seasons))
    return {one["type"]: {"value": {"question": one, "base": its}} for one, its in studies}
