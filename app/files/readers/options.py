"""What a user can state about their files."""

import codecs
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, ConfigDict, Field

from app.planning.input.fields import Amount, Divisor, Name, Schema

Role = Literal[
    "demand", "distance", "scenario", "probability", "origin", "destination",
    "nodes", "id", "name", "lat", "lon", "x", "y", "fixed_cost", "capacity", "candidate",
    "collection", "transfer", "distribution", "ignore", "date", "hemisphere",
    "origin_lat", "origin_lon", "destination_lat", "destination_lon",
    "origin_x", "origin_y", "destination_x", "destination_y",
    "handling_cost", "current_hub", "allowed_hubs", "forbidden_hubs", "pinned_hub",
    "assignments", "rule", "units",
    "duration", "handling_time", "max_transit_time", "direct_factor", "direct_min_demand",
    "speed", "collection_speed", "transfer_speed", "distribution_speed", "spoke_speed",
    "sizes", "size", "vehicles", "vehicle", "trunk", "spoke", "cost_per_distance", "cost_per_trip",
]  # fmt: skip
End = Literal["origin", "destination"]
Period = Literal["day", "week", "month"]
DateOrder = Literal["day_first", "month_first"]
TimeUnit = Literal["s", "min", "h", "days"]
VehicleKind = Literal["trunk", "spoke"]
VEHICLE_KINDS: tuple[VehicleKind, ...] = get_args(VehicleKind)
DATE_ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)
ENDS: tuple[End, End] = ("origin", "destination")
SCENARIO_ROLES: tuple[Role, ...] = ("demand", "distance")
PAIR_ROLES: tuple[Role, ...] = (*SCENARIO_ROLES, "duration", "max_transit_time")
# Tables of pairs that hold no flows.
LANE_ROLES: tuple[Role, ...] = ("distance", "duration", "max_transit_time")
TIME_ROLES: tuple[Role, ...] = ("duration", "handling_time", "max_transit_time")
AXES: tuple[tuple[Role, Role], ...] = (("lat", "lon"), ("x", "y"))
POSITION_ROLES: tuple[Role, ...] = ("lat", "lon", "x", "y")
NODE_ROLES: tuple[Role, ...] = (
    "name", *POSITION_ROLES, "fixed_cost", "handling_cost", "handling_time", "capacity",
    "candidate",
)  # fmt: skip
# The cells of these name hubs. `assignments` are hubs with a rule beside each.
RULE_ROLES: tuple[Role, ...] = ("allowed_hubs", "forbidden_hubs", "pinned_hub", "assignments")
HUB_ROLES: tuple[Role, ...] = ("current_hub", *RULE_ROLES)
FACTOR_ROLES: tuple[Role, ...] = ("collection", "transfer", "distribution")
SPEED_OF_LEG: dict[Role, Role] = {
    "collection": "collection_speed",
    "transfer": "transfer_speed",
    "distribution": "distribution_speed",
}
SPEED_ROLES: tuple[Role, ...] = ("speed", "spoke_speed", *SPEED_OF_LEG.values())
SETTING_ROLES: tuple[Role, ...] = (
    *SPEED_ROLES, "max_transit_time", "direct_factor", "direct_min_demand",
)  # fmt: skip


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
    time_unit: TimeUnit | None = None
    """Of the times that name none. All others are converted to it."""
    speed: Divisor | None = None
    """Distance per unit of time, in place of any speeds or driving times in the files. That unit
    is `time_unit`, else the one in a table of units, else the hour."""
    handling_time: Amount | None = None
    """For every node that the files give none, in the same unit of time."""
    collection: Amount | None = None
    """This cost factor, in place of any in the files."""
    transfer: Amount | None = None
    """Likewise."""
    distribution: Amount | None = None
    """Likewise."""
