"""One owner polls and submits, while another sends the most harmful requests within the limits."""

import math
import multiprocessing
import time
from collections import defaultdict
from contextlib import closing

import httpx
import psutil

from app.planning.examples.catalog import example_request
from app.planning.limits import MEGABYTE
from app.service.access import keys
from app.service.database.connections import Database
from app.service.settings import Settings
from benchmarks.heavy_requests import client_of, send_them_all

_POLLS_FOR_EACH_SUBMIT = 20
_PAUSE_SECONDS = 0.02


def run_beside_a_heavy_neighbour(port: int) -> None:
    with closing(Database(Settings().database_url)) as database, database.writing() as connection:
        own_key, heavy_key = (keys.create(connection, name)[1] for name in ("light", "heavy"))
    server, most_bytes = _listener_on(port), 0
    times: dict[str, list[float]] = defaultdict(list)
    # In a process of its own, as making its bodies would hold up the timed calls.
    neighbour = multiprocessing.Process(target=send_them_all, args=[port, heavy_key])
    request = example_request("six-cities")
    with client_of(port, own_key) as client:

        def timed(kind: str, method: str, url: str, body: object = None) -> httpx.Response:
            started = time.perf_counter()
            reply = client.request(method, url, json=body).raise_for_status()
            times[kind].append(1000 * (time.perf_counter() - started))
            time.sleep(_PAUSE_SECONDS)
            return reply

        client.post("/v1/jobs", json=request).raise_for_status()
        neighbour.start()
        job_urls = []
        while neighbour.is_alive():
            job_urls.append(timed("submits", "POST", "/v1/jobs", request).headers["Location"])
            for _ in range(_POLLS_FOR_EACH_SUBMIT):
                timed("polls", "GET", job_urls[-1])
                most_bytes = max(most_bytes, server.memory_info().rss)
        if {client.get(url, params={"wait": 60}).json()["status"] for url in job_urls} != {
            "optimal"
        }:
            raise SystemExit("A job beside the heavy neighbour was not solved.")
    if neighbour.exitcode:
        raise SystemExit("The heavy neighbour got a wrong answer.")
    for kind, own in times.items():
        report_times(f"{kind} beside the heavy neighbour", own)
    report_times("both together", times["submits"] + times["polls"])
    print(f"the API process at its largest: {most_bytes / MEGABYTE:.0f} MB")


def report_times(label: str, milliseconds: list[float]) -> None:
    times = sorted(milliseconds)
    median, high = times[len(times) // 2], times[math.ceil(0.99 * len(times)) - 1]
    figures = f"median {median:.1f} ms, 99th percentile {high:.1f} ms, slowest {times[-1]:.0f} ms"
    print(f"{label}: {figures}, of {len(times)} calls")


def _listener_on(port: int) -> psutil.Process:
    for found in psutil.net_connections("tcp"):
        if found.status == psutil.CONN_LISTEN and found.laddr and found.laddr.port == port:
            return psutil.Process(found.pid)
    raise SystemExit(f"Nothing listens on port {port}.")
