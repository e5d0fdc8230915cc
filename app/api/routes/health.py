"""Routes for load balancers and orchestrators. They need no key."""

import asyncio
from collections.abc import Callable
from typing import Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel
from sqlalchemy.exc import SQLAlchemyError

from app import VERSION
from app.api.http.dependencies import Server
from app.api.http.problems import NO_DATABASE, problem, problems
from app.planning.input.faults import Fault
from app.service.database import schema

router = APIRouter(tags=["health"])

_PATIENCE_SECONDS = 6
_OTHER_SCHEMA = Fault(
    code="schema_mismatch",
    message="The database does not have this version's schema.",
    remedy="Run hubloc migrate.",
)
_NO_BROKER = Fault(
    code="broker_unavailable",
    message="The broker does not answer. Jobs are accepted, and wait for it.",
    remedy="Start Redis.",
)


class Health(BaseModel):
    status: Literal["ok"] = "ok"
    version: str = VERSION


@router.get("/healthz")
async def check_health() -> Health:
    """The process is alive."""
    return Health()


@router.get("/readyz", response_model=Health, responses=problems(503))
async def check_readiness(server: Server) -> Health | Response:
    """The database answers and has this version's schema, and the broker answers."""
    is_current, has_broker = await asyncio.gather(
        _answer_of(lambda: schema.is_current(server.database)),
        _answer_of(server.queue.is_reachable),
    )
    faults = [] if is_current else [NO_DATABASE if is_current is None else _OTHER_SCHEMA]
    faults += [] if has_broker else [_NO_BROKER]
    return problem(503, faults) if faults else Health()


async def _answer_of(probe: Callable[[], bool]) -> bool | None:
    try:
        return await asyncio.wait_for(asyncio.to_thread(probe), _PATIENCE_SECONDS)
    except (TimeoutError, SQLAlchemyError):
        return None
