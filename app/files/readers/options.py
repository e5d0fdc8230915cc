"""What a user can state about their files."""

import codecs
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, ConfigDict, Field

from app.planning.input.fields import Amount, Name, Schema

Role = Literal[
    "demand", "distance", "scenario", "probability", "origin", "destination",
    "nodes", "id", "name", "lat", "lon", "x", "y", "fixed_cost", "capacity", "candidate",
    "collection", "transfer", "distribution", "ignore", "date", "hemisphere",
    "origin_lat", "origin_lon", "destination_lat", "destination_lon",
    "origin_x", "origin_y", "destination_x", "destination_y",
    "handling_cost", "current_hub", "allowed_hubs", "forbidden_hubs", "pinned_hub",
    "assignments", "rule", "units",
]  # fmt: skip
End = Literal["origin", "destination"]
Period = Literal["day", "week", "month"]
DateOrder = Literal["day_first", "month_first"]
DATE_ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)
ENDS: tuple[End, End] = ("origin", "destination")
PAIR_ROLES: tuple[Role, ...] = ("demand", "distance")
AXES: tuple[tuple[Role, Role], ...] = (("lat", "lon"), ("x", "y"))
POSITION_ROLES: tuple[Role, ...] = ("lat", "lon", "x", "y")
NODE_ROLES: tuple[Role, ...] = (
    "name", *POSITION_ROLES, "fixed_cost", "handling_cost", "capacity", "candidate",
)  # fmt: skip
# The cells of these name hubs. `assignments` are hubs with a rule beside each.
RULE_ROLES: tuple[Role, ...] = ("allowed_hubs", "forbidden_hubs", "pinned_hub", "assignments")
HUB_ROLES: tuple[Role, ...] = ("current_hub", *RULE_ROLES)
FACTOR_ROLES: tuple[Role, ...] = ("collection", "transfer", "distribution")


def _statement(text: str) -> str:
    name, _, role = text.rpartition("=")
    if not name.strip() or role.strip().lower() not in get_args(Role):
        raise ValueError(f"Write NAME=ROLE, with one of {', '.join(get_args(Role))}")
    return text


def _encoding(name: str) -> str:
    try:
        b"\0\0\0\0".decode(name)
    except (LookupError, ValueError):
        raise ValueError("This is no text encoding, as cp1252 and utf-16 are") from None
    # These are codecs of Python's own, and some take quadratic time.
    if codecs.lookup(name).name in ("idna", "punycode", "unicode-escape", "raw-unicode-escape"):
        raise ValueError("This is no encoding of files, as cp1252 and utf-16 are")
    return name


class ImportOptions(Schema):
    """All are optional. They come from a form or a command line, so text is converted."""

    model_config = ConfigDict(strict=False)

    name: Name | None = None
    """Of the instance. Left out: that of the file, if there is only one."""
    role: list[Annotated[str, Field(max_length=600), AfterValidator(_statement)]] = Field(
        default_factory=list, max_length=1000
    )
    """`NAME=ROLE` states what a file, sheet or column holds, such as `Sheet2=distance`."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark of numbers that are written as text."""
    encoding: Annotated[Name, AfterValidator(_encoding)] | None = None
    """Of text that is not Unicode, such as `cp1250`."""
    labels: bool | None = None
    """Whether the first row and column of matrices name the nodes, where they are numbers."""
    count_rows: bool = False
    """Each row of the list counts as a demand of 1, whatever numbers it has."""
    scenarios_by: Period | None = None
    """Groups the rows of a log by their dates into equally likely scenarios."""
    date_order: DateOrder | None = None
    """Of dates such as 01/02/2026."""
    drop_unused_nodes: bool = False
    """Keeps only the places that the demand names, those that are marked as candidates, and the
    current and allowed hubs of both."""
    distance_scale: Annotated[Amount, Field(gt=0)] | None = None
    """Multiplies every distance. Left out: 1, or the convention of an OR-Library layout."""
    normalise_demand: bool = False
    """Divides demand by its total."""
    drop_self_demand: bool = False
    """Leaves out the demand from a node to itself."""
    fixed_cost: Amount | None = None
    """For every node that the files give none."""
    fixed_cost_scale: Amount = 1.0
    """Multiplies the fixed costs in the files."""
    collection: Amount | None = None
    """This cost factor, in place of any in the files."""
    transfer: Amount | None = None
    """Likewise."""
    distribution: Amount | None = None
    """Likewise."""
