"""How large a model is, judged from what was sent, before any of it is read or checked."""

from typing import Any, NamedTuple

from app.planning.requests.uncertainty import QUANTITIES


class ModelSize(NamedTuple):
    """A table has a number for each pair of nodes, however few bytes it was sent in.

    `entries` are the listed scenarios and the classes. Solving adds a table for each class in each
    scenario, listed or generated.
    """

    entries: int
    stored_tables: int
    solved_tables: int


def size_of(model: object) -> ModelSize:
    uncertainty = part_of(model, "uncertainty")
    classes, listed = list_at(model, "demand_classes"), list_at(uncertainty, "scenarios")
    tables = [part_of(entry, field) for entry in classes for field in ("demand", "revenue")]
    tables += [part_of(entry, quantity) for entry in listed for quantity in QUANTITIES]
    tables += [part_of(uncertainty, quantity, "deviation") for quantity in QUANTITIES]
    tables.append(part_of(model, "max_transit_time"))
    generated = count_at(uncertainty, "generate", "count")
    return ModelSize(
        entries=len(classes) + len(listed),
        stored_tables=sum(isinstance(table, list) for table in tables),
        solved_tables=max(len(classes), 1) * max(len(listed) + generated, 1),
    )


def part_of(document: object, *path: str) -> Any:
    """None where the document has no such part."""
    for step in path:
        document = document.get(step) if isinstance(document, dict) else None
    return document


def list_at(document: object, *path: str) -> list[Any]:
    return found if isinstance(found := part_of(document, *path), list) else []


def count_at(document: object, *path: str) -> int:
    found = part_of(document, *path)
    return int(found) if isinstance(found, int | float) and 0 <= found <= 2**53 else 0
