"""The options that `solve` and `study` share: how to read files, and what to override."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.assignments import AssignmentOptions
from app.cli.files import read_files
from app.files.readers.options import FACTOR_ROLES, ImportOptions
from app.planning.examples.catalog import example_request
from app.planning.input.faults import BadInputError, Fault, Faults
from app.planning.networks.network import Network
from app.planning.networks.reading import read_network
from app.planning.requests.schemas import Solver
from app.service.settings import Settings


def _of_files(help: str, *names: str) -> Any:
    return typer.Option(*names, help=help, rich_help_panel="Reading data files")


def _of_assignments(help: str, *names: str, metavar: str | None = None) -> Any:
    panel = "Which hubs a node may use"
    return typer.Option(*names, help=help, metavar=metavar, rich_help_panel=panel)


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
        self, files: list[Path] | None, example: str | None, settings: Settings
    ) -> tuple[object, Network | None]:
        """The document as it was given, and the network of any data files."""
        document, network = (
            read_files(files, self._reading, settings)
            if files
            else (example_request(example or ""), None)
        )
        if network is None:
            _refuse_idle_options(self._reading)
        return document, network

    def applied_to(self, request: object, network: Network | None, settings: Settings) -> object:
        """`network` is that of any data files."""

        def chosen(*names: str) -> dict[str, object]:
            return {name: getattr(self, name) for name in names}

        request = _override(request, "model", **chosen("allocation", "capacity", "fixed_costs"))
        request = _override(request, "solver", **chosen(*Solver.model_fields))
        request = _with_hub_count(_with_factors(request, self._reading), self.hubs)
        if self.as_today and self.hubs is not None:
            message, remedy = "Today's network has its own number of hubs.", "Leave one option out."
            raise BadInputError.because(
                "invalid_value", f"--as-today and --hubs: {message}", remedy
            )
        rules = AssignmentOptions(
            self.max_distance, self.allow or [], self.forbid or [], self.as_today
        )
        return _with_assignments(request, rules, network, settings)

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
    for name in reading.keys() - set(FACTOR_ROLES):
        message = "This option is for data files, not for JSON or an example."
        raise BadInputError(
            Fault(code="invalid_value", message=message, remedy="Leave it out.", option=name)
        )


def _with_factors(document: Any, reading: dict[str, Any]) -> object:
    factors = {name: reading[name] for name in FACTOR_ROLES if name in reading}
    if not factors or not isinstance(document, dict):
        return document
    return document | {"model": _override(document["model"], "cost_factors", **factors)}


def _with_assignments(
    document: Any, rules: AssignmentOptions, network: Network | None, settings: Settings
) -> object:
    """A document with a faulty instance stays as it is, for the checks to explain."""
    model = document.get("model") if isinstance(document, dict) else None
    if not rules.are_given or not isinstance(model, dict):
        return document
    faults = Faults()
    network = network or read_network(document.get("instance"), settings, faults.at("instance"))
    if network is None or faults:
        return document
    return document | {"model": rules.applied_to(model, network)}


def _override(document: object, section: str, **options: object) -> Any:
    """A document of the wrong shape stays as it is, for the checks to explain."""
    if not isinstance(document, dict) or not isinstance(fields := document.get(section, {}), dict):
        return document
    given = {name: value for name, value in options.items() if value is not None}
    return document | {section: fields | given}


def _with_hub_count(document: Any, count: int | None) -> object:
    """The count replaces the other rules on the number of hubs."""
    model = document.get("model") if isinstance(document, dict) else None
    rules = model.get("hubs", {}) if isinstance(model, dict) else None
    if count is None or not isinstance(rules, dict):
        return document
    kept = {name: rule for name, rule in rules.items() if name not in ("min", "max", "exactly")}
    return _override(document, "model", hubs=kept | {"count": count})
