"""A study of each kind, for the API's documentation."""

from typing import Any

from app.examples.catalog import example_request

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


def openapi_studies() -> dict[str, Any]:
    base = example_request("six-cities")
    return {one["type"]: {"value": {"question": one, "base": base}} for one in _QUESTIONS}
