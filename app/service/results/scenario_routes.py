"""The routes of scenarios, stored in blocks so that a page unpacks only those that it shows."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from sqlalchemy import Connection, select

from app.planning.requests.request import Request
from app.planning.requests.solver_uncertainty import demand_count_of, scenario_of
from app.planning.results.route_selection import RouteBlock
from app.planning.results.routing import (
    Traffic,
    joined_routes,
    scenario_blocks,
    traffic_in,
)
from app.service.database.packed_arrays import pack_arrays, unpack_arrays
from app.service.database.tables import scenario_routes
from solvers.arrays import SmallIndices
from solvers.solution import Outcome, Routes


def pack_blocks(request: Request, outcomes: Sequence[Outcome]) -> Iterator[dict[str, Any]]:
    """Rows for the table. A single allocation stands for its routes."""
    first_route = 0
    for numbers in scenario_blocks(request, len(outcomes)):
        block = outcomes[numbers.start : numbers.stop]
        if request.model.allocation == "single":
            arrays = {"allocation": np.array([one.allocation for one in block], np.int32)}
            route_count = sum(demand_count_of(request, number) for number in numbers)
        else:
            case, routes = joined_routes(block)
            arrays, route_count = {"case": case, **routes._asdict()}, len(case)
            # Compressing takes its time by the byte, and most indices fit into one.
            for name in arrays.keys() - {"share"}:
                arrays[name] = _narrowed(arrays[name])
        yield {
            "first_scenario": numbers.start,
            "scenario_count": len(numbers),
            "first_route": first_route,
            "route_count": route_count,
            "entries": pack_arrays(arrays),
        }
        first_route += route_count


def _narrowed(indices: SmallIndices) -> SmallIndices:
    """In the smallest type that holds them. The hubs of a direct route need a sign."""
    largest = int(indices.max(initial=0))
    is_signed = indices.min(initial=0) < 0
    return indices.astype(np.min_scalar_type(-largest - 1 if is_signed else largest))


def blocks_from(
    connection: Connection, job_id: str, request: Request, first: int
) -> Iterator[RouteBlock]:
    """The blocks from the one that has route number `first`. Each is fetched as it is reached."""
    column, of_job = scenario_routes.c, scenario_routes.c.job_id == job_id
    query = select(column.first_scenario, column.scenario_count, column.first_route)
    query = query.where(of_job, column.first_route + column.route_count > first)
    for start, count, first_route in connection.execute(
        query.order_by(column.first_scenario)
    ).all():
        entries = select(column.entries).where(of_job, column.first_scenario == start)
        numbers = range(start, start + count)
        futures = [scenario_of(request, number) for number in numbers]
        outcomes = _outcomes(connection.execute(entries).scalar_one(), count)
        yield RouteBlock(first_route, numbers, futures, outcomes)


def traffic_of_one(connection: Connection, job_id: str, request: Request, number: int) -> Traffic:
    column = scenario_routes.c
    query = select(scenario_routes).where(column.job_id == job_id, column.first_scenario <= number)
    block = connection.execute(query.order_by(column.first_scenario.desc()).limit(1)).one()
    outcome = _outcomes(block.entries, block.scenario_count)[number - block.first_scenario]
    return traffic_in(request, [scenario_of(request, number)], [outcome])


def outcomes(connection: Connection, job_id: str) -> list[Outcome]:
    column = scenario_routes.c
    query = select(scenario_routes).where(column.job_id == job_id).order_by(column.first_scenario)
    blocks = connection.execute(query)
    return [one for block in blocks for one in _outcomes(block.entries, block.scenario_count)]


def _outcomes(entries: bytes, count: int) -> list[Outcome]:
    """Without their objectives, which routes do not need."""
    arrays = unpack_arrays(entries)
    if "allocation" in arrays:
        return [Outcome(0, allocation, None) for allocation in arrays["allocation"]]
    starts = np.searchsorted(arrays["case"], np.arange(1, count))
    fields = (np.split(arrays[name], starts) for name in Routes._fields)
    return [Outcome(0, None, Routes._make(own)) for own in zip(*fields, strict=True)]
