"""Time a running, idle service: small jobs from submit to result, and stops of a large one."""

import argparse
import json
import statistics
import time
from typing import Any

import httpx

from benchmarks.published import row_labelled

_SMALL_JOBS = 30
_STOP_AFTER_SECONDS = (0.3, 1.0, 1.5)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.service", description=__doc__)
    parser.add_argument("--url", default="http://127.0.0.1:8000")
    with httpx.Client(base_url=parser.parse_args().url, timeout=700) as client:
        _time_small_jobs(client)
        large = row_labelled("contreras650 f=file").request()
        stored = client.post("/v1/instances", json=large["instance"]).raise_for_status().json()
        for seconds in _STOP_AFTER_SECONDS:
            _time_stop(client, stored["id"], seconds, by_cancel=False)
            _time_stop(client, stored["id"], seconds, by_cancel=True)


def _time_small_jobs(client: httpx.Client) -> None:
    request = row_labelled("ap25 p=5").request()
    times = []
    for _ in range(1 + _SMALL_JOBS):
        started = time.perf_counter()
        result = _result(client, _submit(client, request))
        times.append(time.perf_counter() - started)
        if result["status"] != "optimal":
            raise SystemExit(f"A small job ended as {result['status']}.")
    median, slowest = statistics.median(times[1:]), max(times[1:])
    print(f"25 nodes, submit to result: median {median:.3f} s, slowest {slowest:.3f} s")


def _time_stop(client: httpx.Client, instance_id: str, seconds: float, *, by_cancel: bool) -> None:
    """The clock starts when the job is claimed, so loading counts against a time limit's delay."""
    solver = {} if by_cancel else {"time_limit": seconds}
    job_url = _submit(client, {"instance": instance_id, "solver": solver})
    with client.stream("GET", f"{job_url}/events") as events:
        next(line for line in events.iter_lines() if "running" in line)
    due = time.perf_counter() + seconds
    if by_cancel:
        time.sleep(seconds)
        client.post(f"{job_url}/cancel")
    result = _result(client, job_url)
    delay = time.perf_counter() - due
    figures = {name: result[name] for name in ("stopped_by", "objective", "bound")}
    print(f"650 nodes, stop at {seconds} s: result {delay:.2f} s later, {json.dumps(figures)}")


def _submit(client: httpx.Client, request: dict[str, Any]) -> str:
    return client.post("/v1/jobs", json=request).raise_for_status().headers["Location"]


def _result(client: httpx.Client, job_url: str) -> Any:
    client.get(job_url, params={"wait": 600})
    return client.get(f"{job_url}/result").raise_for_status().json()


if __name__ == "__main__":
    main()
