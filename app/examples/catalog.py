"""The examples, by name."""

from typing import Any, NamedTuple

from app.examples.europe import europe
from app.input.faults import NotFoundError, quote


class Example(NamedTuple):
    title: str
    model: dict[str, Any]
    cities: list[str] | None = None


EXAMPLES = {
    "six-cities": Example(
        "Two hubs for six cities",
        {"hubs": {"count": 2}},
        ["BER", "LON", "MAD", "MIL", "PAR", "WAW"],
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
}


def example_request(name: str) -> dict[str, Any]:
    if name not in EXAMPLES:
        message, remedy = f"There is no example {quote(name)}.", f"Use {', '.join(EXAMPLES)}."
        raise NotFoundError.because("not_found", message, remedy)
    example = EXAMPLES[name]
    return {"name": example.title, "model": example.model, "instance": europe(example.cities)}


def description_of(name: str) -> str:
    return f"{EXAMPLES[name].title}. The cities are real; demand and costs are modelled."


def openapi_requests() -> dict[str, Any]:
    return {
        name: {"summary": description_of(name), "value": example_request(name)} for name in EXAMPLES
    }


def openapi_instances() -> dict[str, Any]:
    instances = {name: example_request(name)["instance"] for name in ("six-cities", "europe")}
    return {name: {"summary": found["name"], "value": found} for name, found in instances.items()}
