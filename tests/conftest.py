from contextlib import ExitStack, closing

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import Engine, event

from app.api.application import create_api
from app.service.access import keys
from app.service.database import schema
from app.service.database.connections import Database
from app.service.settings import Settings
from tests.helpers.servers import Deployment, Postgres, Redis

SERVER_FIXTURES = {"alone", "chromium", "postgres", "redis_server", "service"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        parameters = item.callspec.params.values() if hasattr(item, "callspec") else []
        is_on_postgres = any(
            value == "postgresql" for value in parameters if isinstance(value, str)
        )
        if is_on_postgres or SERVER_FIXTURES & set(getattr(item, "fixturenames", [])):
            item.add_marker("server")


@pytest.fixture(scope="session")
def postgres():
    with closing(Postgres()) as server:
        yield server


@pytest.fixture
def redis_server(tmp_path):
    """Not started yet, so that a test can begin without it."""
    server = Redis(tmp_path)
    yield server
    server.stop()


@pytest.fixture(params=["sqlite", "postgresql"])
def settings(request, tmp_path):
    if request.param == "sqlite":
        return Settings(database_url=f"sqlite:///{tmp_path}/test.db", workers=1)
    return Settings(database_url=request.getfixturevalue("postgres").new_database(), workers=1)


@pytest.fixture
def database(settings):
    with closing(Database(settings.database_url)) as database:
        schema.migrate(database)
        yield database


@pytest.fixture
def statements():
    """The SQL that this process sends from now on."""
    sent = []

    def note(_connection, _cursor, statement, *_):
        sent.append(statement)

    event.listen(Engine, "before_cursor_execute", note)
    yield sent
    event.remove(Engine, "before_cursor_execute", note)


class IdleQueue:
    """No worker listens, so jobs stay as a test leaves them."""

    def __init__(self):
        self.published = []

    def publish(self, job_id):
        self.published.append(job_id)

    def is_reachable(self):
        return True


@pytest.fixture
def client_with(settings, database):
    """Makes a client of an API without workers, with these settings changed."""
    with ExitStack() as stack:

        def make(**changes):
            api = create_api(settings.model_copy(update=changes), database, IdleQueue())
            return stack.enter_context(TestClient(api, "http://localhost"))

        yield make


@pytest.fixture
def client(client_with):
    return client_with()


@pytest.fixture
def new_key(database):
    """Makes a key, and gives its id and its header."""

    def make(owner=None):
        with database.writing() as connection:
            key_id, token = keys.create(connection, "test", owner)
        return key_id, {"Authorization": f"Bearer {token}"}

    return make


@pytest.fixture
def alone(tmp_path):
    """A deployment with no settings: SQLite and built-in workers."""
    with closing(Deployment(tmp_path)) as deployment:
        yield deployment


@pytest.fixture
def stack(tmp_path, postgres, redis_server):
    """A deployment on PostgreSQL and Redis."""
    settings = {"database_url": postgres.new_database(), "broker_url": redis_server.url}
    with closing(Deployment(tmp_path, **settings)) as deployment:
        yield deployment


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """One running `hubloc serve`, for the tests that leave its processes alone."""
    with closing(Deployment(tmp_path_factory.mktemp("service"), installed=True)) as deployment:
        deployment.serve()
        yield deployment
