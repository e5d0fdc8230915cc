"""A job through real processes, from submission to the rows in the database."""

import subprocess
import sys
from contextlib import ExitStack, closing

import pytest
import yaml
from sqlalchemy import text

from app.service.database.connections import Database
from app.service.settings import Settings
from benchmarks.published import DATA_VARIABLE, data_folder, row_labelled
from tests.helpers.checkout import ROOT
from tests.helpers.networks import small_request
from tests.helpers.servers import PATIENCE_SECONDS, Deployment, Redis, environment
from tests.helpers.timed_network import HALF_OR_MORE, WITH_EACH_ADDITION, sized_request

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


@pytest.fixture(params=["three_nodes", "ap50"])
def case(request):
    """A request, its optimum and its number of hubs."""
    if request.param == "three_nodes":
        return small_request(), 43, 1
    if data_folder() is None:
        pytest.skip(f"{DATA_VARIABLE} does not name the public data")
    return row_labelled("ap50 p=5").request(), 132366.95, 5


def assert_solves_and_stores(deployment, database_url, request, optimum, hub_count):
    job_url = deployment.submit(request)
    job = deployment.ended(job_url)
    result = deployment.client.get(f"{job_url}/result").json()
    assert (job["state"], job["attempt"], result["status"]) == ("succeeded", 1, "optimal")
    assert round(job["objective"], 2) == round(result["objective"], 2) == optimum
    assert len(result["hubs"]) == hub_count

    url = Settings(database_url=database_url).database_url
    with closing(Database(url)) as database, database.reading() as connection:

        def rows(query):
            return connection.execute(text(f"{query} WHERE job_id = :id"), {"id": job["id"]}).all()

        assert sorted(hub for (hub,) in rows("SELECT hub FROM hubs")) == sorted(result["hubs"])
        assert dict(rows("SELECT node, hub FROM allocations")) == result["allocation"]
        [(transport,)] = rows("SELECT sum(cost) FROM links")
        assert round(transport + result["breakdown"]["fixed"], 2) == optimum


@pytest.fixture(scope="module")
def composed(tmp_path_factory, postgres):
    """The deployment that the compose file's commands make, and its API and worker."""
    folder = tmp_path_factory.mktemp("compose")
    broker = Redis(folder)
    urls = {"database_url": postgres.new_database(), "broker_url": broker.url}
    with ExitStack() as cleanup:
        cleanup.callback(broker.stop)
        stack = cleanup.enter_context(closing(Deployment(folder, installed=True, **urls)))
        broker.start()
        assert stack.start(*COMPOSE["migrate"]["command"]).wait() == 0
        stack.settings["require_key"] = "true"
        worker = stack.start(*COMPOSE["worker"]["command"])
        # Later options win, and keep the test on loopback.
        api = stack.serve(*COMPOSE["api"]["command"], "--host", "127.0.0.1")
        assert stack.client.get("/readyz").status_code == 200
        assert stack.client.get("/v1/jobs").status_code == 401
        token = stack.run("keys", "create", "planner")[1].strip()
        stack.client.headers["Authorization"] = f"Bearer {token}"
        yield stack, api, worker
        for process in (api, worker):
            process.terminate()
        assert [process.wait(PATIENCE_SECONDS) for process in (api, worker)] == [0, 0]


def test_the_commands_of_the_compose_file(case, composed):
    stack, api, worker = composed
    assert_solves_and_stores(stack, stack.settings["database_url"], *case)
    assert not api.children()
    assert worker.children()


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("promise", 272.75),
        ("direct", 46.5),
        ("sizes", 51),
        ("vehicles", 269),
        ("scenarios", 37.375),
    ],
)
def test_each_of_a_carriers_additions(composed, name, optimum):
    stack, _, _ = composed
    job_url = stack.submit(WITH_EACH_ADDITION[name])
    job = stack.ended(job_url)
    assert (job["state"], job["status"]) == ("succeeded", "optimal")
    assert job["objective"] == pytest.approx(optimum)
    routes = stack.client.get(f"{job_url}/routes").json()["items"]
    assert all(route["transit_time"] > 0 for route in routes)
    assert any(route["first_hub"] is None for route in routes) == (name in ("direct", "scenarios"))


def test_a_study_keeps_sizes_between_its_rounds(composed):
    stack, _, _ = composed
    models = [{"name": "usual"}, {"name": "peak", "model": {"uncertainty": HALF_OR_MORE}}]
    study = {"base": sized_request(), "question": {"type": "compare", "models": models}}
    ended = stack.ended(stack.client.post("/v1/studies", json=study).headers["Location"])
    assert [(row["status"], row["sizes"]["B"]) for row in ended["table"]["rows"]] == [
        ("optimal", "large"),
        ("infeasible", "large"),
        ("optimal", "huge"),
        ("optimal", "huge"),
    ]


def test_the_python_client_of_the_docs(service):
    example = ROOT / "examples" / "client.py"
    variables = environment(url=service.client.base_url) | {"NO_PROXY": "127.0.0.1"}
    printed = subprocess.check_output([sys.executable, example], env=variables, text=True)
    assert printed == "optimal: hubs B, cost 43.00\n"


def test_serve_alone(case, service):
    assert_solves_and_stores(service, f"sqlite:///{service.folder}/hubloc.db", *case)
