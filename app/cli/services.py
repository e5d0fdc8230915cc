"""Starting the long-running commands."""

import logging
import signal
import sys

import uvicorn
from alembic.util import CommandError
from sqlalchemy.exc import DBAPIError

from app.cli.terminal import fail
from app.database import schema
from app.database.connections import Database
from app.http.api import create_api
from app.jobs.queue import JobQueue
from app.settings import Settings

# Long polls and event streams would hold up a stop for minutes. Their clients reconnect.
_SHUTDOWN_SECONDS = 2


def start_logging() -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    for name in ("app", "worker", "uvicorn"):
        logging.getLogger(name).setLevel(logging.INFO)


def open_database(settings: Settings, *, migrate: bool = False) -> Database:
    """SQLite is always migrated. PostgreSQL is shared, so it changes only when told to."""
    database = Database(settings.database_url)
    try:
        if migrate or database.is_sqlite:
            schema.migrate(database)
        elif not schema.is_current(database):
            fail("The database does not have this version's schema. Run `hubloc migrate`.")
    except DBAPIError as error:
        fail(f"Cannot use the database of HUBLOC_DATABASE_URL: {error.orig}")
    except CommandError as error:
        fail(f"The database was written by a later version of hubloc, or another program: {error}")
    return database


def run_server(
    settings: Settings, database: Database, queue: JobQueue, host: str, port: int
) -> None:
    # uvicorn raises the signal again after it has stopped, which would skip the workers' clean-up.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    uvicorn.run(
        create_api(settings, database, queue),
        host=host,
        port=port,
        log_config=None,
        timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
    )
