"""Results in the database: one for each job, replaced as it gets better."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, RowMapping, Table, delete, insert, select, update

from app.database.arrays import pack_array, unpack_array
from app.database.tables import allocations, hubs, links, results, routes
from app.results.schemas import Result
from solvers import Routes

_COLUMNS = set(results.c.keys()) - {"job_id"}


def pack_routes(listed: Routes | None) -> dict[str, bytes]:
    """Packing takes time, so it is done before a transaction."""
    return (
        {}
        if listed is None
        else {name: pack_array(field) for name, field in listed._asdict().items()}
    )


def replace(
    connection: Connection, job_id: str, result: Result, packed_routes: dict[str, bytes]
) -> None:
    connection.execute(delete(results).where(results.c.job_id == job_id))
    connection.execute(insert(results), result.model_dump(include=_COLUMNS) | {"job_id": job_id})
    allocation = (result.allocation or {}).items()
    _add_rows(connection, hubs, job_id, [load.model_dump() for load in result.hub_loads or []])
    _add_rows(connection, allocations, job_id, [{"node": n, "hub": hub} for n, hub in allocation])
    _add_rows(connection, links, job_id, [link.model_dump() for link in result.links or []])
    for name, entries in packed_routes.items():
        connection.execute(insert(routes), {"job_id": job_id, "name": name, "entries": entries})


def revise(connection: Connection, job_id: str, result: Result) -> None:
    """Store a result whose network is stored already."""
    values = result.model_dump(include=_COLUMNS)
    connection.execute(update(results).where(results.c.job_id == job_id).values(values))


def mark_canceled(connection: Connection, job_id: str) -> None:
    unproved = (results.c.job_id == job_id) & results.c.status.in_(["feasible", "unknown"])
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
            "hub_loads": hub_loads,
            "allocation": {entry["node"]: entry["hub"] for entry in allocation} or None,
            "links": _rows(connection, links, job_id),
        }
    return Result.model_validate(fields)


def load_routes(connection: Connection, job_id: str) -> Routes | None:
    """None where there is no network, or its routes follow from its allocation."""
    rows = connection.execute(select(routes).where(routes.c.job_id == job_id)).all()
    return Routes(**{row.name: unpack_array(row.entries) for row in rows}) if rows else None


def _add_rows(
    connection: Connection, table: Table, job_id: str, rows: list[dict[str, Any]]
) -> None:
    if rows:
        keyed = [row | {"job_id": job_id, "position": i} for i, row in enumerate(rows)]
        connection.execute(insert(table), keyed)


def _rows(connection: Connection, table: Table, job_id: str) -> Sequence[RowMapping]:
    query = select(table).where(table.c.job_id == job_id).order_by(table.c.position)
    return connection.execute(query).mappings().all()
