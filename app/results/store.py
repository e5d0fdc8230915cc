"""Results in the database: one for each job, replaced as it gets better."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, RowMapping, Table, delete, insert, select, update

from app.database.tables import allocations, hubs, links, results
from app.results.schemas import Result

_COLUMNS = set(results.c.keys()) - {"job_id"}


def replace(connection: Connection, job_id: str, result: Result) -> None:
    connection.execute(delete(results).where(results.c.job_id == job_id))
    connection.execute(insert(results), result.model_dump(include=_COLUMNS) | {"job_id": job_id})
    allocation = (result.allocation or {}).items()
    _add_rows(connection, hubs, job_id, [load.model_dump() for load in result.hub_loads or []])
    _add_rows(connection, allocations, job_id, [{"node": n, "hub": hub} for n, hub in allocation])
    _add_rows(connection, links, job_id, [link.model_dump() for link in result.links or []])


def revise(connection: Connection, job_id: str, result: Result) -> None:
    """Store a result whose network is stored already."""
    values = result.model_dump(include=_COLUMNS)
    connection.execute(update(results).where(results.c.job_id == job_id).values(values))


def mark_canceled(connection: Connection, job_id: str) -> None:
    unproved = (results.c.job_id == job_id) & (results.c.status != "optimal")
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
            "allocation": {entry["node"]: entry["hub"] for entry in allocation},
            "links": _rows(connection, links, job_id),
        }
    return Result.model_validate(fields)


def _add_rows(
    connection: Connection, table: Table, job_id: str, rows: list[dict[str, Any]]
) -> None:
    if rows:
        keyed = [row | {"job_id": job_id, "position": i} for i, row in enumerate(rows)]
        connection.execute(insert(table), keyed)


def _rows(connection: Connection, table: Table, job_id: str) -> Sequence[RowMapping]:
    query = select(table).where(table.c.job_id == job_id).order_by(table.c.position)
    return connection.execute(query).mappings().all()
