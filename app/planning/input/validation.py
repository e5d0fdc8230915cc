"""Pydantic's errors as faults, and reading on past them."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from app.planning.input.faults import Faults, Place, quote
from app.planning.input.fields import Schema, UnknownField
from app.planning.input.spelling import nearest

AnySchema = TypeVar("AnySchema", bound=Schema)

_EXPECTED = {
    "bool": "true or false",
    "dict": "an object",
    "float": "a number",
    "int": "a whole number",
    "list": "a list",
    "model": "an object",
    "string": "text",
}
_LIMITS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}


def read(schema: type[AnySchema], document: object, faults: Faults) -> AnySchema | None:
    """Validate, and note each fault. Faulty fields are left out, so that the rest can be checked.

    None if what is left is not enough.
    """
    try:
        return schema.model_validate(document)
    except ValidationError as invalid:
        errors = invalid.errors(include_url=False)
    places = []
    for error in errors:
        places.append(_place_in(document, error))
        report(error, faults.at(*places[-1]))
    try:
        return schema.model_validate(_without(document, places))
    except ValidationError:
        return None


def report(error: Mapping[str, Any], faults: Faults) -> None:
    """Add one of Pydantic's errors to the faults."""
    kind, value, context = error["type"], error.get("input"), error.get("ctx", {})
    given = quote(value)
    if isinstance(value, UnknownField):
        name = str(error["loc"][-1])
        meant = nearest(name.lower(), value.known)
        remedy = f"Did you mean {quote(meant)}? The fields here are {', '.join(value.known)}."
        faults.add("unknown_field", f"There is no field {quote(name)}.", remedy)
    elif kind == "missing":
        faults.add("missing_field", f"{quote(error['loc'][-1])} is required.", "Add it.")
    elif kind == "finite_number":
        faults.add("not_finite", f"{given} is not a finite number.", "Give a finite number.")
    elif limits := context.keys() & _LIMITS.keys():
        limit = limits.pop()
        remedy = f"Give a number that is {_LIMITS[limit]} {context[limit]:g}."
        if limit == "ge" and context[limit] == 0:
            faults.add("negative", f"{given} is negative.", remedy)
        else:
            faults.add("out_of_range", f"{given} is out of range.", remedy)
    elif kind == "literal_error":
        faults.add("unknown_value", f"{given} is not a choice here.", f"Use {context['expected']}.")
    elif kind.endswith(("_type", "_parsing")):
        expected = _EXPECTED.get(kind.split("_")[0], "another type")
        faults.add("wrong_type", f"Expected {expected}, but got {given}.", f"Give {expected}.")
    else:
        message = quote(error["msg"].removeprefix("Value error, "), longest=200).strip('"')
        faults.add("invalid_value", f"{message}.", "Correct the value.")


def _place_in(document: Any, error: Mapping[str, Any]) -> Place:
    """The error's location, less the steps that only name the member of a union."""
    place: list[str | int] = []
    for step in error["loc"]:
        if step in document if isinstance(document, dict) else isinstance(step, int):
            document = document[step]
            place.append(step)
    return (*place, error["loc"][-1]) if error["type"] == "missing" else tuple(place)


def _without(document: object, places: list[Place]) -> object:
    """A copy that lacks the innermost field around each place."""
    within: dict[str | int, list[Place]] = {}
    for place in filter(None, places):
        within.setdefault(place[0], []).append(place[1:])
    if isinstance(document, list):
        return [
            _without(item, within[i]) if i in within else item for i, item in enumerate(document)
        ]
    if not isinstance(document, dict):
        return document
    return {
        name: _without(value, within[name]) if name in within else value
        for name, value in document.items()
        if all(any(isinstance(step, str) for step in rest) for rest in within.get(name, []))
    }
