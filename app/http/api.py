"""The web application."""

from fastapi import Depends, FastAPI
from fastapi_offline import FastAPIOffline

from app import VERSION
from app.access.gate import Gate
from app.database.connections import Database
from app.examples import routes as examples
from app.exports import routes as exports
from app.http import health
from app.http.dependencies import Parts, admit
from app.http.openapi import DESCRIPTION, complete_openapi
from app.http.problems import answer_with_problems, problems
from app.instances import routes as instances
from app.jobs import routes as jobs
from app.jobs.queue import JobQueue
from app.jobs.watcher import Watcher
from app.monitoring import metrics
from app.monitoring.calls import ObservedCalls, call_histogram
from app.page.serving import serve_page
from app.readers import routes as readers
from app.requests import routes as requests
from app.results import routes as results
from app.settings import Settings
from app.studies import routes as studies


def create_api(settings: Settings, database: Database, queue: JobQueue) -> FastAPI:
    api = FastAPIOffline(
        title="hubloc",
        version=VERSION,
        description=DESCRIPTION,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
        # Swagger UI would otherwise ask a public host to validate the document.
        swagger_ui_parameters={"tryItOutEnabled": True, "validatorUrl": None},
    )
    parts = Parts(Gate(settings, database), database, queue, Watcher(database), call_histogram())
    api.state.parts = parts
    api.add_middleware(ObservedCalls, seconds=parts.call_seconds)
    refusals = problems(401, 403, 422, 429, 503)
    for feature in (jobs, results, exports, requests, studies, readers, instances, examples):
        api.include_router(
            feature.router, prefix="/v1", dependencies=[Depends(admit)], responses=refusals
        )
    api.include_router(metrics.router, responses=refusals)
    api.include_router(health.router)
    serve_page(api)
    answer_with_problems(api)
    complete_openapi(api)
    return api
