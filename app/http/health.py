"""Routes for load balancers and orchestrators."""

from typing import Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app import VERSION
from app.database import schema
from app.http.dependencies import Server
from app.http.problems import problem, problems
from app.input.faults import Fault

router = APIRouter(tags=["health"])


class Health(BaseModel):
    status: Literal["ok"] = "ok"
    version: str = VERSION


@router.get("/healthz")
async def check_health() -> Health:
    """The process is alive."""
    return Health()


@router.get("/readyz", response_model=Health, responses=problems(503))
def check_readiness(server: Server) -> Health | Response:
    """The database answers and has this version's schema, and the broker answers."""
    faults = []
    if not schema.is_current(server.database):
        message = "The database does not have this version's schema."
        faults.append(Fault(code="schema_mismatch", message=message, remedy="Run hubloc migrate."))
    if not server.queue.is_reachable():
        message = "The broker does not answer. Jobs are accepted, and wait for it."
        faults.append(Fault(code="broker_unavailable", message=message, remedy="Start Redis."))
    return problem(503, faults) if faults else Health()
