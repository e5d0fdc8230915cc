"""Real, throwaway servers and hubloc processes, all on this machine."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import httpx
import psutil
import psycopg
import pytest
import redis

from app.service.database import schema
from app.service.database.connections import Database
from app.service.settings import Settings
from tests.helpers.forked_commands import ForkedCommand

# Another installation's `hubloc` can be put to the same tests.
HUBLOC = os.environ.get("HUBLOC_TEST_COMMAND") or str(Path(sys.executable).with_name("hubloc"))
# Only a hang should reach it, even where the kernels must first compile on a busy machine.
PATIENCE_SECONDS = 180


def eventually(probe):
    """The first true value of the probe."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := probe()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def environment(**settings):
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith("HUBLOC_")
    }
    return inherited | {f"HUBLOC_{name.upper()}": str(value) for name, value in settings.items()}


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def program(*names, also_in=()):
    """The test is skipped without it. Debian keeps PostgreSQL's programs off the PATH."""
    path = os.pathsep.join([os.environ.get("PATH", ""), *map(str, also_in)])
    found = next(filter(None, (shutil.which(name, path=path) for name in names)), None)
    return Path(found) if found else pytest.skip(f"{names[0]} is not installed")


class Postgres:
    def __init__(self):
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
        self._programs = program("pg_ctl", also_in=debian).parent
        # PostgreSQL refuses to run as root, and nobody else can enter pytest's folders.
        self._user = "nobody" if os.geteuid() == 0 else None
        self._folder, self._port = tempfile.mkdtemp(prefix="hubloc-postgres-"), free_port()
        if self._user:
            shutil.chown(self._folder, self._user)
        self._run(
            "initdb", "--no-sync", "--auth=trust", "-U", "hubloc", "-E", "UTF8", "--no-locale"
        )
        self.start()

    def start(self):
        options = f"-p {self._port} -h 127.0.0.1 -k '' -c fsync=off"
        self._run("pg_ctl", "start", "--wait", "--log", "server.log", "-o", options)

    def new_database(self):
        name, server = f"test_{uuid.uuid4().hex}", f"postgresql://hubloc@127.0.0.1:{self._port}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"

    def stop(self):
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def close(self):
        self.stop()
        shutil.rmtree(self._folder)

    def _run(self, name, *arguments):
        command = [self._programs / name, "-D", "data", *arguments]
        subprocess.run(
            command, cwd=self._folder, user=self._user, stdout=subprocess.DEVNULL, check=True
        )


class Redis:
    def __init__(self, folder):
        self._program = program("redis-server", "valkey-server")
        self._folder, self._port, self._process = folder, free_port(), None
        self.url = f"redis://127.0.0.1:{self._port}/0"

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self._port), "--save", ""]
        self._process = subprocess.Popen(
            [self._program, *options], cwd=self._folder, stdout=subprocess.DEVNULL
        )
        eventually(self._answers)

    def stop(self):
        if self._process is not None:
            self._process.kill()
            self._process.wait()

    def _answers(self):
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.ping()
        return False


class Deployment:
    """Processes of the `hubloc` command that share a folder and settings.

    They are forked, which is quicker, unless the `installed` command is asked for.
    """

    def __init__(self, folder, *, installed=False, **settings):
        self.folder, self.settings = folder, {"workers": 1} | settings
        self._port = free_port()
        self._processes = []
        self._installed = installed or "HUBLOC_TEST_COMMAND" in os.environ
        self.client = httpx.Client(
            base_url=f"http://127.0.0.1:{self._port}", timeout=2 * PATIENCE_SECONDS, trust_env=False
        )

    def start(self, *arguments, output=None, errors=None):
        """`output` and `errors` are paths to write to."""
        variables = environment(**self.settings)
        paths = {number: path for number, path in [(1, output), (2, errors)] if path}
        if self._installed:
            with ExitStack() as stack:
                files = {n: stack.enter_context(path.open("wb")) for n, path in paths.items()}
                process = psutil.Popen(
                    [HUBLOC, *arguments],
                    cwd=self.folder,
                    env=variables,
                    stdout=files.get(1),
                    stderr=files.get(2),
                )
        else:
            process = ForkedCommand(arguments, self.folder, variables, paths)
        self._processes.append(process)
        return process

    def migrate(self):
        with closing(Database(Settings(**self.settings).database_url)) as database:
            schema.migrate(database)

    def run(self, *arguments):
        """The status, output and errors of a command that ends by itself."""
        output, errors = self.folder / "output.txt", self.folder / "errors.txt"
        status = self.start(*arguments, output=output, errors=errors).wait(PATIENCE_SECONDS)
        return status, output.read_text(), errors.read_text()

    def serve(self, *arguments, **streams):
        process = self.start(*arguments or ["serve"], "--port", str(self._port), **streams)

        def answers():
            assert process.poll() is None, "the server exited"
            with suppress(httpx.TransportError):
                return self.client.get("/healthz").is_success
            return False

        eventually(answers)
        return process

    def submit(self, request):
        reply = self.client.post("/v1/jobs", json=request)
        assert reply.status_code == 202, reply.text
        return reply.headers["Location"]

    def ended(self, job_url):
        return self.client.get(job_url, params={"wait": PATIENCE_SECONDS}).json()

    def with_network(self, job_url, attempt=1):
        """The job, once it runs in this attempt and has stored a network."""

        def probe():
            job = self.client.get(job_url).json()
            assert job["state"] in ("queued", "running"), job
            ready = job["state"] == "running" and job["attempt"] == attempt and job["objective"]
            return job if ready else None

        return eventually(probe)

    def close(self):
        self.client.close()
        for process in self._processes:
            if process.poll() is None:
                process.send_signal(signal.SIGKILL)
                process.wait()
