"""Submit a job, wait for it and print the network. Needs httpx; reads HUBLOC_URL and HUBLOC_KEY."""

import os
import time
import uuid
from typing import Any

import httpx

key = os.environ.get("HUBLOC_KEY")
client = httpx.Client(
    base_url=os.environ.get("HUBLOC_URL", "http://127.0.0.1:8000"),
    headers={"Authorization": f"Bearer {key}"} if key else {},
    timeout=60,
)


def call(method: str, path: str, **details: Any) -> Any:
    """Tries again while the server is busy or away."""
    for _ in range(30):
        try:
            reply = client.request(method, path, **details)
        except httpx.TransportError:
            time.sleep(2)
            continue
        if reply.status_code in (429, 503):
            time.sleep(int(reply.headers.get("Retry-After", 2)))
        elif reply.is_error:
            raise SystemExit(reply.json()["detail"])
        else:
            return reply.json()
    raise SystemExit("The server does not answer.")


instance = {
    "nodes": [
        {"id": "A", "x": 0, "y": 0, "fixed_cost": 100},
        {"id": "B", "x": 1, "y": 0, "fixed_cost": 10},
        {"id": "C", "x": 3, "y": 0, "fixed_cost": 100},
    ],
    "demand": [[0, 2, 4], [3, 0, 0], [2, 5, 0]],
}
# With this header, a repeat makes no second job.
once = {"Idempotency-Key": str(uuid.uuid4())}
job = call("POST", "/v1/jobs", json={"instance": instance}, headers=once)
while job["state"] in ("queued", "running"):
    job = call("GET", f"/v1/jobs/{job['id']}?wait=30")
result = call("GET", f"/v1/jobs/{job['id']}/result")
if result["hubs"] is None:
    raise SystemExit(result["reason"])
print(f"{result['status']}: hubs {', '.join(result['hubs'])}, cost {result['objective']:,.2f}")
