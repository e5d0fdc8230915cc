"""What the readers of all kinds share."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.planning.input.faults import Faults, quote
from app.planning.input.fields import Schema
from app.planning.input.validation import AnySchema, read
from app.planning.limits import Limits
from app.planning.networks.network import Network
from app.planning.networks.node_ids import NodeIds
from app.planning.networks.tables import read_amount
from app.planning.requests.schemas import Model
from solvers.arrays import Floats

Sent = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Context:
    """The rest of the request. Without a network, the checks that need one are left out."""

    model: Model
    network: Network | None
    matrices: dict[str, Floats]
    limits: Limits

    @cached_property
    def ids(self) -> NodeIds:
        return NodeIds(self.network.ids if self.network else [])

    @property
    def class_count(self) -> int:
        return len(self.model.demand_classes or []) or 1


def read_apart_from(
    parts: Collection[str], schema: type[AnySchema], sent: object, faults: Faults
) -> AnySchema | None:
    """Read all fields but these, which get their defaults."""
    if isinstance(sent, dict):
        sent = {name: value for name, value in sent.items() if name not in parts}
    return read(schema, sent, faults)


def require_either(
    schema: type[Schema], fields: tuple[str, str], sent: Sent, faults: Faults, *, or_both: bool
) -> None:
    """Judged on what was sent: a field that is faulty or misspelt is not also missing."""
    first, second = fields
    given = sum(sent.get(field) is not None for field in fields)
    if given == 0 and not has_unknown_fields(schema, sent):
        remedy = "Add one of them, or both." if or_both else "Add one of them."
        faults.add("missing_field", f"Either {first} or {second} is required.", remedy)
    elif given == 2 and not or_both:
        message = f"{first} and {second} cannot be combined."
        faults.at(second).add("invalid_value", message, "Leave out one of them.")


def has_unknown_fields(schema: type[Schema], sent: Sent) -> bool:
    return not sent.keys() <= schema.model_fields.keys()


def read_multiple(sent: object, faults: Faults, remedy: str) -> float:
    """A number that stands where a table could."""
    if type(sent) in (int, float):
        return read_amount(sent, faults)
    faults.add("wrong_type", f"Expected a number or a list, but got {quote(sent)}.", remedy)
    return 0.0


def fits_one_optimisation(count: int, tables: int, context: Context, faults: Faults) -> bool:
    """Whether so many scenarios, with so many square tables among them, are within the limits."""
    limits, numbers = context.limits, tables * len(context.ids) ** 2
    if count > limits.max_scenarios:
        message = f"One optimisation would have {count:,} scenarios, and the limit is "
        remedy = "Use fewer, or raise HUBLOC_MAX_SCENARIOS."
        faults.add("limit_exceeded", f"{message}{limits.max_scenarios:,}.", remedy)
    elif numbers > limits.max_numbers:
        message = f"The scenarios of one optimisation hold {numbers:,} numbers, and the limit is "
        remedy = "Use fewer scenarios or nodes, or raise HUBLOC_MAX_NUMBERS."
        faults.add("limit_exceeded", f"{message}{limits.max_numbers:,}.", remedy)
    else:
        return True
    return False
