"""A result as tables, for a workbook and for CSV."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from app.planning.requests.request import Request
from app.planning.requests.uncertainty import scenario_label
from app.planning.results.routing import ROUTE_COLUMNS, all_route_rows
from app.planning.results.schemas import Link, Result
from solvers import Solution

SheetName = Literal["summary", "hubs", "allocation", "links", "routes"]
Rows = Iterator[Sequence[object]]


class Answer(NamedTuple):
    """`solution` gives the routes."""

    request: Request
    result: Result
    solution: Solution

    @property
    def title(self) -> str:
        return self.request.name or self.request.network.name or "Hub network"


def rows_of(answer: Answer, sheet: SheetName) -> Rows:
    """The header first."""
    makers = {"summary": _summary, "hubs": _hubs, "allocation": _allocation, "links": _links}
    return makers.get(sheet, _routes)(answer)


def _summary(answer: Answer) -> Rows:
    request, result, _ = answer
    yield "item", "value"
    yield "name", answer.title
    yield "model", f"{request.model.allocation} allocation, {request.model.objective}"
    figures = ("status", "stopped_by", "reason", "objective", "bound", "gap")
    yield from ((name, value) for name in figures if (value := getattr(result, name)) is not None)
    yield "nodes", len(request.network.nodes)
    yield "hubs", len(result.hubs or [])
    yield from result.breakdown or ()
    if request.model.uncertainty:
        yield "uncertainty", request.model.uncertainty.type
    if result.worst_case:
        yield "nominal_objective", result.worst_case.nominal_objective
    if result.sampling:
        left_out = {"gap_interval", "percentiles", "first_draw"}
        yield from result.sampling.model_dump(exclude=left_out).items()
    for number, scenario in enumerate(result.scenarios or []):
        yield f"objective in {scenario_label(scenario.name, number)}", scenario.objective
    for served in result.classes or []:
        yield f"served share of {served.name}", served.served_share
    yield from ((name, getattr(result, name)) for name in ("method", "seconds", "version"))
    yield from (("warning", warning) for warning in result.warnings)


def _hubs(answer: Answer) -> Rows:
    request, result, _ = answer
    loads = {entry.hub: (entry.load, entry.capacity) for entry in result.hub_loads or []}
    yield "hub", "name", "load", "capacity", "fixed_cost"
    for hub in result.hubs or []:
        position = request.network.index[hub]
        name, cost = request.network.nodes[position].name, float(request.fixed_cost[position])
        yield hub, name, *loads.get(hub, (None, None)), cost


def _allocation(answer: Answer) -> Rows:
    """Under multiple allocation, a row for each hub that a node sends or receives through."""
    request, result, _ = answer
    names = {node.id: node.name for node in request.network.nodes}
    yield "node", "name", "hub", "scenario"
    if result.allocation:
        yield from ((node, names[node], hub, None) for node, hub in result.allocation.items())
    elif request.model.allocation == "single":
        for number, scenario in enumerate(result.scenarios or []):
            label = scenario_label(scenario.name, number)
            for node, hub in (scenario.allocation or {}).items():
                yield node, names[node], hub, label
    else:
        used = {(hub, hub) for hub in result.hubs or []} | {
            (link.origin, link.destination)[:: 1 if link.leg == "collection" else -1]
            for link in result.links or []
            if link.leg != "transfer"
        }
        for node, hub in sorted(used, key=lambda pair: [request.network.index[n] for n in pair]):
            yield node, names[node], hub, None


def _links(answer: Answer) -> Rows:
    yield list(Link.model_fields)
    yield from (list(dict(link).values()) for link in answer.result.links or [])


def _routes(answer: Answer) -> Rows:
    yield ROUTE_COLUMNS
    yield from all_route_rows(answer.request, answer.solution)
