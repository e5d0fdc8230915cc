"""/metrics"""

from typing import Any

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, generate_latest

from app.api.http.dependencies import Run, Server
from app.service.monitoring.job_metrics import JobMetrics

router = APIRouter(tags=["health"])

_TEXT: dict[int | str, dict[str, Any]] = {200: {"content": {"text/plain": {}}}}


@router.get("/metrics", response_class=Response, responses=_TEXT)
async def get_metrics(runner: Run, server: Server) -> Response:
    """For Prometheus. The figures on jobs are of all keys and workers together."""
    registry = CollectorRegistry(auto_describe=False)
    registry.register(JobMetrics(server.database))
    registry.register(server.call_seconds)
    return Response(await runner.quickly(generate_latest, registry), media_type=CONTENT_TYPE_LATEST)
