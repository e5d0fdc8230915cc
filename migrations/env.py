"""Run by Alembic, on the connection of `hubloc migrate` or else on HUBLOC_DATABASE_URL."""

from alembic import context
from sqlalchemy import Connection

from app.service.database.connections import Database
from app.service.database.tables import metadata
from app.service.settings import Settings


def _run(connection: Connection) -> None:
    context.configure(connection=connection, target_metadata=metadata, render_as_batch=True)
    context.run_migrations()


if "connection" in context.config.attributes:
    _run(context.config.attributes["connection"])
else:
    with Database(Settings().database_url).writing() as configured:
        _run(configured)
