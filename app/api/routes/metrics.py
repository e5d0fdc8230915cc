"""/metrics"""

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, generate_latest

from app.api.http.dependencies import Admitted, Server
from app.api.http.downloads import file_content
from app.service.monitoring.job_metrics import JobMetrics

router = APIRouter(tags=["health"])


@router.get("/metrics", response_class=Response, responses=file_content("text/plain"))
def get_metrics(caller: Admitted, server: Server) -> Response:
    """For Prometheus. The figures on jobs are of all keys and workers together."""
    registry = CollectorRegistry(auto_describe=False)
    registry.register(JobMetrics(caller.database))
    registry.register(server.call_seconds)
    return Response(generate_latest(registry), media_type=CONTENT_TYPE_LATEST)
