"""Results in the database: one for each job, replaced as it gets better."""

import json
import zlib
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, RowMapping, Table, delete, insert, select, update

from app.planning.requests.request import Request
from app.planning.results.schemas import Result
from app.service.database.packed_arrays import pack_array, unpack_array
from app.service.database.tables import (
    allocations,
    explanations,
    hubs,
    links,
    metadata,
    results,
    routes,
    scenario_routes,
)
from app.service.results.scenario_routes import pack_blocks
from solvers import Routes, Solution

_COLUMNS = set(results.c.keys()) - {"job_id"}
_EXPLAINING = {"worst_case", "scenarios"}


class PackedResult(NamedTuple):
    """Packing takes time, so it is done before a transaction, and maybe in another process.

    `rows` are by the name of their table, and lack only the job's id. `result` lacks its long
    lists, which they hold.
    """

    result: Result
    rows: dict[str, list[dict[str, Any]]]


def pack(request: Request, result: Result, solution: Solution) -> PackedResult:
    unloaded = [
        {"hub": hub, "load": None, "capacity": None, "size": None} for hub in result.hubs or []
    ]
    rows = {
        hubs: _numbered([load.model_dump() for load in result.hub_loads or []] or unloaded),
        allocations: _numbered(
            [{"node": n, "hub": hub} for n, hub in (result.allocation or {}).items()]
        ),
        links: _numbered([link.model_dump() for link in result.links or []]),
        scenario_routes: list(pack_blocks(request, solution.scenarios or [])),
    }
    if solution.routes is not None:
        fields = solution.routes._asdict().items()
        rows[routes] = [{"name": name, "entries": pack_array(field)} for name, field in fields]
    if result.worst_case is not None or result.scenarios is not None:
        document = result.model_dump_json(include=_EXPLAINING).encode()
        rows[explanations] = [{"document": zlib.compress(document, level=1)}]
    brief = result.model_copy(update=dict.fromkeys({"links", *_EXPLAINING}))
    return PackedResult(brief, {table.name: own for table, own in rows.items()})


def replace(connection: Connection, job_id: str, packed: PackedResult) -> None:
    of_job = {"job_id": job_id}
    connection.execute(delete(results).where(results.c.job_id == job_id))
    connection.execute(insert(results), packed.result.model_dump(include=_COLUMNS) | of_job)
    for name, rows in packed.rows.items():
        if rows:
            connection.execute(insert(metadata.tables[name]), [row | of_job for row in rows])


def revise(connection: Connection, job_id: str, result: Result) -> None:
    """Store a result whose network is stored already."""
    values = result.model_dump(include=_COLUMNS)
    connection.execute(update(results).where(results.c.job_id == job_id).values(values))


def mark_canceled(connection: Connection, job_ids: Collection[str]) -> None:
    unproved = results.c.job_id.in_(job_ids) & results.c.status.in_(["feasible", "unknown"])
    connection.execute(update(results).where(unproved).values(stopped_by="canceled"))


def load(connection: Connection, job_id: str) -> Result | None:
    row = connection.execute(select(results).where(results.c.job_id == job_id)).mappings().first()
    if row is None:
        return None
    fields = dict(row)
    if row["objective"] is not None:
        hub_loads = _rows(connection, hubs, job_id)
        allocation = _rows(connection, allocations, job_id)
        fields |= {
            "hubs": [load["hub"] for load in hub_loads],
            "allocation": {entry["node"]: entry["hub"] for entry in allocation} or None,
        }
        if all(load["load"] is not None for load in hub_loads):
            fields |= {"hub_loads": hub_loads, "links": _rows(connection, links, job_id)}
        query = select(explanations.c.document).where(explanations.c.job_id == job_id)
        if (document := connection.scalar(query)) is not None:
            fields |= json.loads(zlib.decompress(document))
    return Result.model_validate(fields)


def load_routes(connection: Connection, job_id: str) -> Routes | None:
    """None where there is no network, or its routes follow from its allocation."""
    rows = connection.execute(select(routes).where(routes.c.job_id == job_id)).all()
    return Routes(**{row.name: unpack_array(row.entries) for row in rows}) if rows else None


def _numbered(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [row | {"position": position} for position, row in enumerate(rows)]


def _rows(connection: Connection, table: Table, job_id: str) -> Sequence[RowMapping]:
    query = select(table).where(table.c.job_id == job_id).order_by(table.c.position)
    return connection.execute(query).mappings().all()
