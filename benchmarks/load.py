"""Put a running service on this machine under load. Give it a scratch database, without keys."""

import argparse
import asyncio
import gc
import json
import time
from collections.abc import AsyncIterator, Awaitable
from contextlib import asynccontextmanager, closing
from typing import Any

import httpx
import numpy as np
from sqlalchemy import delete, insert, select

from app.service.database.connections import Database
from app.service.database.records import new_id
from app.service.database.tables import jobs
from app.service.settings import Settings
from benchmarks.neighbour import report_times, run_beside_a_heavy_neighbour
from benchmarks.published import row_labelled

_JOBS, _CLIENTS, _WAITERS, _STORED_JOBS = 1000, 50, 200, 100_000
_CALLS = 500
_PIECE_BYTES = 2**16
_MOST_SECONDS = 900
_SMALL_ROWS = [f"ap{size} p={count}" for size in (10, 20, 25) for count in (2, 3, 4, 5)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description=__doc__)
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument("--neighbour-only", action="store_true", help="Only the last run.")
    options = parser.parse_args()
    # The clients' own pauses would count as the service's.
    gc.freeze()
    if not options.neighbour_only:
        asyncio.run(asyncio.wait_for(_run(options.port), _MOST_SECONDS))
    # It makes keys, after which the server takes no call without one.
    run_beside_a_heavy_neighbour(options.port)


async def _run(port: int) -> None:
    def connect() -> httpx.AsyncClient:
        url, limits = f"http://127.0.0.1:{port}", httpx.Limits(max_connections=None)
        return httpx.AsyncClient(base_url=url, timeout=700, limits=limits, trust_env=False)

    # A pool of many connections is slow itself, so the timed calls have their own.
    async with connect() as client, connect() as crowd:
        await _many_small_jobs(client, [connect() for _ in range(_CLIENTS)])
        async with _long_solve(client) as job_url:
            await _time_calls("status during a long solve", client, job_url)
            waiters = [asyncio.create_task(_wait(crowd, job_url, n)) for n in range(_WAITERS)]
            await asyncio.sleep(3)
            await _time_calls(f"status beside {_WAITERS} polls and streams", client, job_url)
        await asyncio.gather(*waiters)
        body = json.dumps(_random_instance(1000)).encode()
        label = f"status during an upload of 1,000 nodes, {len(body) / 2**20:.0f} MB"
        await _time_calls(label, client, job_url, _upload(crowd, body))
        await _time_listing(client, job_url)


async def _many_small_jobs(client: httpx.AsyncClient, crowd: list[httpx.AsyncClient]) -> None:
    rows = [row_labelled(label) for label in _SMALL_ROWS]
    requests, batch = [row.request() for row in rows], new_id()

    async def solve(own: httpx.AsyncClient, number: int, name: str) -> None:
        row, request = rows[number % len(rows)], requests[number % len(rows)]
        reply = await own.post("/v1/jobs", json=request | {"name": name})
        job = await _get(own, reply.raise_for_status().headers["Location"], wait=600)
        result = await _get(own, f"/v1/jobs/{job['id']}/result")
        if job["attempt"] != 1 or not row.agrees_with(result["objective"]):
            raise SystemExit(f"Job {job['id']} was doubled or is wrong.")

    async def solve_a_share(first: int) -> None:
        async with crowd[first] as own:
            for number in range(first, _JOBS, _CLIENTS):
                await solve(own, number, batch)

    await asyncio.gather(*(solve(client, number, "warm-up") for number in range(2 * len(rows))))
    started = time.perf_counter()
    await asyncio.gather(*map(solve_a_share, range(_CLIENTS)))
    seconds = time.perf_counter() - started
    page = await _get(client, "/v1/jobs", limit=_JOBS)
    listed = page["items"] + (await _get(client, "/v1/jobs", cursor=page["next_cursor"]))["items"]
    if [job["status"] for job in listed if job["name"] == batch] != ["optimal"] * _JOBS:
        raise SystemExit("Jobs were lost or doubled.")
    print(f"{_JOBS:,} jobs from {_CLIENTS} clients, all right: {_JOBS / seconds:.1f} a second")


@asynccontextmanager
async def _long_solve(client: httpx.AsyncClient) -> AsyncIterator[str]:
    instance = _random_instance(150)
    request = {"instance": instance, "model": {"hubs": {"count": 15}}}
    reply = await client.post("/v1/jobs", json=request)
    job_url = reply.raise_for_status().headers["Location"]
    await _get(client, job_url, wait=5)
    try:
        yield job_url
    finally:
        job = (await client.post(f"{job_url}/cancel")).json()
    if job["state"] != "canceled":
        raise SystemExit("The long solve ended too soon.")


def _random_instance(size: int) -> dict[str, Any]:
    """Distances at random make it very hard."""
    demand, distance = np.random.default_rng(0).random((2, size, size)) * (1 - np.eye(size))
    nodes = [{"id": number} for number in range(size)]
    return {"nodes": nodes, "demand": demand.tolist(), "distance": distance.tolist()}


async def _wait(client: httpx.AsyncClient, job_url: str, number: int) -> None:
    url = f"{job_url}/events" if number % 2 else f"{job_url}?wait=600"
    if "canceled" not in (await client.get(url)).text:
        raise SystemExit("A waiting client missed the end of its job.")


async def _upload(client: httpx.AsyncClient, body: bytes) -> None:
    """In pieces, as one write of it all would hold up the timed calls of this process."""

    async def pieces() -> AsyncIterator[bytes]:
        for start in range(0, len(body), _PIECE_BYTES):
            yield body[start : start + _PIECE_BYTES]

    for _ in range(3):
        (await client.post("/v1/instances", content=pieces())).raise_for_status()


async def _time_listing(client: httpx.AsyncClient, job_url: str) -> None:
    """Copies of one job go straight into the database of HUBLOC_DATABASE_URL, and out again."""
    ids, name = [new_id() for _ in range(_STORED_JOBS)], new_id()
    with closing(Database(Settings().database_url)) as database:
        with database.writing() as connection:
            query = select(jobs).where(jobs.c.id == job_url.rpartition("/")[2])
            row = dict(connection.execute(query).mappings().one())
            connection.execute(insert(jobs), [row | {"id": one, "name": name} for one in ids])
        for place, filters in [
            ("the first page", ""),
            ("a page in the middle", f"?cursor={ids[_STORED_JOBS // 2]}"),
            ("the few that succeeded", "?state=succeeded"),
        ]:
            await _time_calls(f"{_STORED_JOBS:,} jobs, {place}", client, f"/v1/jobs{filters}")
        with database.writing() as connection:
            connection.execute(delete(jobs).where(jobs.c.name == name))


async def _time_calls(
    label: str, client: httpx.AsyncClient, url: str, during: Awaitable[None] | None = None
) -> None:
    other_work = None if during is None else asyncio.ensure_future(during)
    times: list[float] = []
    while len(times) < _CALLS if other_work is None else not other_work.done():
        started = time.perf_counter()
        (await client.get(url)).raise_for_status()
        times.append(1000 * (time.perf_counter() - started))
        await asyncio.sleep(0.005)
    if other_work is not None:
        await other_work
    report_times(label, times)


async def _get(client: httpx.AsyncClient, url: str, **parameters: Any) -> Any:
    return (await client.get(url, params=parameters)).raise_for_status().json()


if __name__ == "__main__":
    main()
