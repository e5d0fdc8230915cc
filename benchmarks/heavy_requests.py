"""Requests that are small to send and large to answer. Each is timed, and its status checked."""

import gzip
import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import httpx
import numpy as np

_AT_ONCE = 6


def client_of(port: int, key: str) -> httpx.Client:
    url, headers = f"http://127.0.0.1:{port}", {"Authorization": f"Bearer {key}"}
    return httpx.Client(base_url=url, headers=headers, timeout=700, trust_env=False)


def send_them_all(port: int, key: str) -> None:
    with client_of(port, key) as client:
        _a_regret_without_limit(client)
        _small_bodies_on_a_large_network(client)
        _many_faults(client)
        _a_canceled_study(client)
        _routes_and_a_workbook(client)
        _many_scenarios(client)


def _a_regret_without_limit(client: httpx.Client) -> None:
    nodes = [{"id": k, "x": k, "y": 0, "fixed_cost": 1e12 * k} for k in range(2)]
    base = {"instance": {"nodes": nodes, "demand": [[0, 1e-300], [0, 0]]}, "model": _hubs(1)}
    reply = client.post("/v1/studies", json={"base": base, "question": {"type": "explain"}})
    study = _timed(
        client, "a study with no limit to its regret", reply.headers["Location"], wait=60
    )
    _require(study.json()["state"] == "succeeded")


def _small_bodies_on_a_large_network(client: httpx.Client) -> None:
    stored = _timed(client, "storing 2,000 nodes", "/v1/instances", _network(2000), 201).json()[
        "id"
    ]
    empty = {"type": "scenarios", "scenarios": [{"probability": 0.02, "demand": []}] * 50}
    request = {"instance": stored, "model": _hubs(3) | {"uncertainty": empty}}
    label = "50 empty scenarios on them"
    with ThreadPoolExecutor(_AT_ONCE) as pool:
        calls = [f"validating {label}, one of {_AT_ONCE} at once"] * _AT_ONCE
        list(pool.map(lambda one: _timed(client, one, "/v1/validate", request), calls))
    job_url = _timed(client, f"submitting {label}", "/v1/jobs", request, 202).headers["Location"]
    client.post(f"{job_url}/cancel").raise_for_status()
    _timed(client, "that job's request", f"{job_url}/request")

    sweep = _sweep({"instance": stored, "model": _hubs(3)}, "demand_scale", range(2, 42))
    _timed(client, "refusing a sweep of 40 scales on them", "/v1/studies", sweep, 422)
    listed = {"type": "scenarios", "scenarios": [{"probability": 1e-4}] * 10_000}
    base = {"instance": _network(5), "model": _hubs(2) | {"uncertainty": listed}}
    sweep = _sweep(base, "solver.seed", range(1000))
    _timed(client, "refusing 1,000 jobs of 10,000 listed scenarios", "/v1/studies", sweep, 422)


def _many_faults(client: httpx.Client) -> None:
    network = _network(300)
    for label, field, status in [("accepting", "amount", 201), ("refusing misspelt", "amout", 422)]:
        pairs = [{"origin": i, "destination": j, field: 1} for i in range(300) for j in range(300)]
        _timed(
            client, f"{label} 90,000 pairs", "/v1/instances", network | {"demand": pairs}, status
        )
    for count in (330_000, 330_000, 30_000_000, 30_000_000):
        text = json.dumps(_network(2) | {"demand": "@"}).replace('"@"', f"[{'{},' * count}{{}}]")
        packed, headers = gzip.compress(text.encode()), {"Content-Encoding": "gzip"}
        with suppress(httpx.ReadTimeout):
            client.post("/v1/instances", content=packed, headers=headers, timeout=0.5)
    _timed(client, "storing 300 nodes after four abandoned calls", "/v1/instances", network, 201)


def _a_canceled_study(client: httpx.Client) -> None:
    sweep = _sweep({"instance": _network(60), "model": _hubs(6)}, "solver.seed", range(1000))
    url = _timed(client, "submitting 1,000 jobs", "/v1/studies", sweep, 202).headers["Location"]
    time.sleep(3)
    study = _timed(client, "canceling that study", f"{url}/cancel", {}).json()
    _require(study["state"] == "canceled" and study["jobs_ended"] == 1000)
    client.delete(url).raise_for_status()


def _routes_and_a_workbook(client: httpx.Client) -> None:
    request = {"instance": _network(1000), "model": {"hubs": {"exactly": [0, 1, 2]}}}
    reply = client.post("/v1/jobs", json=request | {"solver": {"time_limit": 2}})
    url = reply.raise_for_status().headers["Location"]
    _require(client.get(url, params={"wait": 600}).json()["objective"])
    _timed(client, "the first page of a million routes", f"{url}/routes")
    for name, value in [("cursor", 500_000), ("origin", 700), ("destination", 700), ("hub", 2)]:
        _timed(client, f"a later page, by {name}", f"{url}/routes?{name}={value}")
    _timed(client, "their workbook", f"{url}/export?format=xlsx")


def _many_scenarios(client: httpx.Client) -> None:
    draws = {"count": 2000, "demand": {"distribution": "normal", "cv": 0.3}}
    model = _hubs(8) | {"uncertainty": {"type": "scenarios", "generate": draws}}
    request = {"instance": _network(100), "model": model, "solver": {"time_limit": 8}}
    url = client.post("/v1/jobs", json=request).raise_for_status().headers["Location"]
    job = _timed(client, "2,000 scenarios on 100 nodes, limited to 8 s", url, wait=600).json()
    print(f"    solving {job['seconds']:.1f} s, checking {job['checking_seconds']:.1f} s")
    _timed(client, "their result", f"{url}/result")


def _timed(
    client: httpx.Client,
    label: str,
    url: str,
    body: object = None,
    status: int = 200,
    wait: int = 0,
) -> httpx.Response:
    content = None if body is None else json.dumps(body)
    started = time.perf_counter()
    url += f"?wait={wait}" if wait else ""
    reply = client.request("GET" if body is None else "POST", url, content=content)
    print(f"  {label}: {time.perf_counter() - started:.2f} s", flush=True)
    _require(reply.status_code == status)
    return reply


def _require(holds: object) -> None:
    if not holds:
        raise AssertionError("the service answered otherwise")


def _network(size: int) -> dict[str, Any]:
    random = np.random.default_rng(0)
    nodes = [{"id": k, "x": x, "y": y} for k, (x, y) in enumerate(random.random((size, 2)))]
    return {"nodes": nodes, "demand": random.integers(1, 10, (size, size)).tolist()}


def _hubs(count: int) -> dict[str, Any]:
    return {"hubs": {"count": count}}


def _sweep(base: object, setting: str, values: range) -> dict[str, Any]:
    axis = {"setting": setting, "values": list(values)}
    return {"base": base, "question": {"type": "sweep", "vary": [axis]}}
