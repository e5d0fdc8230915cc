"""Starting the long-running commands."""

import gc
import signal
import sys

import uvicorn
from alembic.util import CommandError
from sqlalchemy.exc import DBAPIError

from app.api.access.gate import is_loopback
from app.api.application import create_api
from app.cli.terminal import BAD_INPUT, fail
from app.service.access import keys
from app.service.database import schema
from app.service.database.connections import Database
from app.service.jobs.queue import JobQueue
from app.service.monitoring import logs
from app.service.settings import Settings

# Long polls and event streams would hold up a stop for minutes. Their clients reconnect.
_SHUTDOWN_SECONDS = 2
# A short call changes threads dozens of times, and each time waits this long for a busy one.
_SWITCH_SECONDS = 0.0005


def start_logging(settings: Settings) -> None:
    for_people = settings.log_format == "text" if settings.log_format else sys.stderr.isatty()
    logs.start_logging(as_json=not for_people)


def settings_for_address(settings: Settings, database: Database, host: str) -> Settings:
    """Beyond loopback the server needs keys, and stays shut even if the database loses them."""
    if is_loopback(host) or settings.require_key or settings.open_to_anyone:
        return settings
    with database.reading() as connection:
        has_keys = keys.any_made(connection)
    if not has_keys:
        fail(
            f"There are no keys, so anyone who reaches {host or 'this machine'} could read and "
            "delete all work. Make one with `hubloc keys create NAME`, or add --open-to-anyone.",
            BAD_INPUT,
        )
    return settings.model_copy(update={"require_key": True})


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
    sys.setswitchinterval(_SWITCH_SECONDS)
    api = create_api(settings, database, queue)
    # A full collection would walk all that is loaded, and hold up every call for some 100 ms.
    gc.freeze()
    uvicorn.run(
        api,
        host=host,
        port=port,
        log_config=None,
        access_log=False,
        timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
    )
