"""The options that `solve` and `study` share: how to read files, and what to override."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.assignments import AssignmentOptions
from app.cli.network_changes import NetworkChanges
from app.cli.option_values import named_numbers
from app.files.readers.options import FACTOR_ROLES, ImportOptions
from app.planning.examples.catalog import example_request
from app.planning.input.faults import BadInputError, Fault, Faults
from app.planning.networks.network import Network
from app.planning.networks.reading import read_network
from app.planning.requests.schemas import Solver, Vehicle
from app.service.settings import Settings

_VEHICLE = "CAPACITY,PER_DISTANCE[,PER_TRIP]"
# What a JSON request can take of the options that an import has too.
_FOR_ANY_INPUT = (*FACTOR_ROLES, "speed", "handling_time")


def _of_files(help: str, *names: str) -> Any:
    return typer.Option(*names, help=help, rich_help_panel="Reading data files")


def _of_assignments(help: str, *names: str, metavar: str | None = None) -> Any:
    panel = "Which hubs a node may use"
    return typer.Option(*names, help=help, metavar=metavar, rich_help_panel=panel)


def _of_carriers(help: str, metavar: str | None = None) -> Any:
    panel = "Times, direct shipments, vehicles and sizes"
    return typer.Option(help=help, metavar=metavar, rich_help_panel=panel)


@dataclass(frozen=True, kw_only=True)
class RequestOptions:
    """None leaves what the request or its files say."""

    hubs: Annotated[int | None, typer.Option(help="Open this many hubs.")] = None
    allocation: Annotated[str | None, typer.Option(help="single or multiple")] = None
    capacity: Annotated[str | None, typer.Option(help="collected, throughput or none")] = None
    fixed_costs: Annotated[bool | None, typer.Option(help="Whether they count.")] = None
    collection: Annotated[float | None, typer.Option(help="The cost factor to a hub.")] = None
    transfer: Annotated[float | None, typer.Option(help="That between hubs.")] = None
    distribution: Annotated[float | None, typer.Option(help="That from a hub.")] = None
    method: Annotated[str | None, typer.Option(help="auto, heuristic, mip, cp_sat or benders")] = (
        None
    )
    variant: Annotated[str | None, typer.Option(help="Of benders, such as per_node.")] = None
    time_limit: Annotated[float | None, typer.Option(help="In seconds.")] = None
    gap: Annotated[float | None, typer.Option(help="The relative gap to stop at.")] = None
    seed: Annotated[int | None, typer.Option(help="For the search.")] = None
    threads: Annotated[int | None, typer.Option(help="For auto and heuristic.")] = None
    max_distance: Annotated[
        float | None, _of_assignments("The longest leg between a node and its hub.")
    ] = None
    allow: Annotated[
        list[str] | None,
        _of_assignments("The only hubs for a node; one pins it.", metavar="NODE=HUB,HUB"),
    ] = None
    forbid: Annotated[
        list[str] | None, _of_assignments("Hubs that a node may not use.", metavar="NODE=HUB,HUB")
    ] = None
    as_today: Annotated[
        bool,
        _of_assignments(
            "Pin each node to its current hub, in place of the request's rules.", "--as-today"
        ),
    ] = False
    speed: Annotated[
        str | None,
        _of_carriers("Distance per unit of time: 70, or 60,75,60 for each leg.", "NUMBERS"),
    ] = None
    handling_time: Annotated[float | None, _of_carriers("Spent in a hub, at any node.")] = None
    max_transit_time: Annotated[
        float | None, _of_carriers("The longest that a route may take, with its handling.")
    ] = None
    direct_factor: Annotated[
        float | None, _of_carriers("Let pairs skip the hubs, at this cost factor.")
    ] = None
    direct_min_demand: Annotated[
        float | None, _of_carriers("Only the pairs with at least this demand.")
    ] = None
    trunk: Annotated[
        str | None,
        _of_carriers(
            "Pay for whole trips between hubs. A vehicle's capacity, cost per distance and any "
            "cost per trip: 2000,1.4,80.",
            "NUMBERS",
        ),
    ] = None
    spoke: Annotated[str | None, _of_carriers("The same to and from hubs: 600,0.9.", "NUMBERS")] = (
        None
    )
    size: Annotated[
        list[str] | None,
        _of_carriers(
            "One that any candidate can be built in, with its capacity and fixed cost: "
            "small=40000,9000. Repeat it for each.",
            "NAME=NUMBERS",
        ),
    ] = None
    role: Annotated[
        list[str] | None, _of_files("What a file, sheet or column holds: Sheet2=distance.")
    ] = None
    decimal: Annotated[str | None, _of_files("The decimal mark: point or comma.")] = None
    encoding: Annotated[str | None, _of_files("Of text that is not Unicode: cp1250.")] = None
    labels: Annotated[bool | None, _of_files("Whether matrices begin with node ids.")] = None
    count_rows: Annotated[
        bool | None, _of_files("Each row of a log counts as 1.", "--count-rows")
    ] = None
    scenarios_by: Annotated[
        str | None, _of_files("Group a log into scenarios: by day, week or month.")
    ] = None
    date_order: Annotated[str | None, _of_files("Of 01/02/2026: day_first or month_first.")] = None
    time_unit: Annotated[str | None, _of_files("Of all times: s, min, h or days.")] = None
    drop_unused_nodes: Annotated[
        bool | None, _of_files("Keep only the places that are in use.", "--drop-unused-nodes")
    ] = None
    distance_scale: Annotated[float | None, _of_files("Multiplies every distance.")] = None
    normalise_demand: Annotated[
        bool | None, _of_files("Divide demand by its total.", "--normalise-demand")
    ] = None
    drop_self_demand: Annotated[
        bool | None, _of_files("Leave out demand from a node to itself.", "--drop-self-demand")
    ] = None
    fixed_cost: Annotated[float | None, _of_files("For every node that has none.")] = None
    fixed_cost_scale: Annotated[float | None, _of_files("Multiplies the fixed costs.")] = None

    def read(
        self,
        files: list[Path] | None,
        example: str | None,
        settings: Settings,
        *,
        varies_promise: bool = False,
    ) -> tuple[object, Network | None]:
        """The document as it was given, and the network of any data files."""
        times = self._times_to_import(varies_promise or self.max_transit_time is not None)
        if files:
            from app.cli.files import read_files

            document, network = read_files(files, self._reading | times, settings)
        else:
            document, network = example_request(example or ""), None
        if network is None:
            _refuse_idle_options(self._reading)
        return document, network

    def applied_to(
        self, request: object, network: Network | None, settings: Settings
    ) -> tuple[object, Network | None]:
        """`network` is that of any data files. One that is returned stands for the instance."""

        def chosen(*names: str) -> dict[str, object]:
            return {name: getattr(self, name) for name in names}

        request = _override(request, "model", **chosen("allocation", "capacity", "fixed_costs"))
        request = _override(request, "solver", **chosen(*Solver.model_fields))
        request = _with_hub_count(request, self.hubs)
        if self.as_today and self.hubs is not None:
            message, remedy = "Today's network has its own number of hubs.", "Leave one option out."
            raise BadInputError.because(
                "invalid_value", f"--as-today and --hubs: {message}", remedy
            )
        parts = self._parts_of_model
        for part, fields in parts.items():
            request = _with_fields(request, part, fields)
        request = _override(request, "model", max_transit_time=self.max_transit_time)
        given = [*parts, *["max_transit_time"] * (self.max_transit_time is not None)]
        rules = AssignmentOptions(
            self.max_distance, self.allow or [], self.forbid or [], self.as_today, given
        )
        return _on_the_network(request, rules, self._network_changes, network, settings)

    @property
    def _parts_of_model(self) -> dict[str, dict[str, object]]:
        """The fields that are given, for each part that has any."""
        vehicles = {
            kind: named_numbers(text, list(Vehicle.model_fields), kind, _VEHICLE, fewest=2)
            for kind, text in (("trunk", self.trunk), ("spoke", self.spoke))
            if text is not None
        }
        parts = {
            "cost_factors": _given({name: getattr(self, name) for name in FACTOR_ROLES}),
            "direct": _given({"factor": self.direct_factor, "min_demand": self.direct_min_demand}),
            "vehicles": _given(vehicles),
        }
        return {part: fields for part, fields in parts.items() if fields}

    @property
    def _network_changes(self) -> NetworkChanges:
        return NetworkChanges.read(self.speed, self.handling_time, self.size or [])

    def _times_to_import(self, has_promise: bool) -> dict[str, object]:
        """Given a time, an import counts in hours unless a unit is stated. A promise does so too,
        by way of a handling time of 0, so that 24 never means minutes by accident."""
        speeds, handling_time = self._network_changes.speeds, self.handling_time
        if handling_time is None and has_promise:
            handling_time = 0.0
        return _given({"speed": speeds and speeds.transfer, "handling_time": handling_time})

    @property
    def _reading(self) -> dict[str, Any]:
        return {
            name: value
            for name, value in vars(self).items()
            if name in ImportOptions.model_fields and value is not None
        }


def with_request_options(command: Callable[..., None]) -> Callable[..., None]:
    """Typer has no groups of options, so it is shown the fields in place of `options`."""
    shared = inspect.signature(RequestOptions).parameters
    parameters = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name, own in inspect.signature(command).parameters.items()
        for parameter in (shared.values() if name == "options" else [own])
    ]

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        options = RequestOptions(**{name: arguments.pop(name) for name in shared})
        command(options=options, **arguments)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return run


def _refuse_idle_options(reading: dict[str, Any]) -> None:
    for name in reading.keys() - set(_FOR_ANY_INPUT):
        message = "This option is for data files, not for JSON or an example."
        raise BadInputError(
            Fault(code="invalid_value", message=message, remedy="Leave it out.", option=name)
        )


def _with_fields(document: Any, part: str, fields: dict[str, object]) -> object:
    """In this part of the model, whose other fields stay."""
    model = document.get("model") if isinstance(document, dict) else None
    if not isinstance(model, dict):
        return document
    model = model | {part: {}} if model.get(part) is None else model
    return document | {"model": _override(model, part, **fields)}


def _on_the_network(
    document: Any,
    rules: AssignmentOptions,
    changes: NetworkChanges,
    of_files: Network | None,
    settings: Settings,
) -> tuple[object, Network | None]:
    """A document with a faulty instance stays as it is, for the checks to explain."""
    model = document.get("model") if isinstance(document, dict) else None
    if not (rules.are_given or changes.are_given) or not isinstance(model, dict):
        return document, of_files
    faults = Faults()
    network = of_files or read_network(document.get("instance"), settings, faults.at("instance"))
    if network is None or faults:
        return document, of_files
    model = rules.applied_to(model, network) if rules.are_given else model
    return document | {"instance": "read", "model": model}, changes.applied_to(network)


def _override(document: object, section: str, **options: object) -> Any:
    """A document of the wrong shape stays as it is, for the checks to explain."""
    if not isinstance(document, dict) or not isinstance(fields := document.get(section, {}), dict):
        return document
    return document | {section: fields | _given(options)}


def _given(options: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in options.items() if value is not None}


def _with_hub_count(document: Any, count: int | None) -> object:
    """The count replaces the other rules on the number of hubs."""
    model = document.get("model") if isinstance(document, dict) else None
    rules = model.get("hubs", {}) if isinstance(model, dict) else None
    if count is None or not isinstance(rules, dict):
        return document
    kept = {name: rule for name, rule in rules.items() if name not in ("min", "max", "exactly")}
    return _override(document, "model", hubs=kept | {"count": count})
