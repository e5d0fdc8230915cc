"""The web application."""

from fastapi import Depends, FastAPI
from fastapi_offline import FastAPIOffline

from app import VERSION
from app.api.access.gate import Gate
from app.api.http.dependencies import ServerParts, admit
from app.api.http.observed_calls import ObservedCalls, call_histogram
from app.api.http.problems import answer_with_problems, problems
from app.api.openapi import DESCRIPTION, complete_openapi
from app.api.page.serving import serve_page
from app.api.routes import (
    examples,
    exports,
    health,
    imports,
    instances,
    jobs,
    metrics,
    results,
    studies,
    validation,
)
from app.service.database.connections import Database
from app.service.jobs.job_watcher import JobWatcher
from app.service.jobs.queue import JobQueue
from app.service.settings import Settings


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
    parts = ServerParts(
        Gate(settings, database), database, queue, JobWatcher(database), call_histogram()
    )
    api.state.parts = parts
    api.add_middleware(ObservedCalls, seconds=parts.call_seconds)
    refusals = problems(401, 403, 422, 429, 503)
    for routes in (jobs, results, exports, validation, studies, imports, instances, examples):
        api.include_router(
            routes.router, prefix="/v1", dependencies=[Depends(admit)], responses=refusals
        )
    api.include_router(metrics.router, responses=refusals)
    api.include_router(health.router)
    serve_page(api)
    answer_with_problems(api)
    complete_openapi(api)
    return api
