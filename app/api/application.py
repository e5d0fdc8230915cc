"""The web application."""

from fastapi import Depends, FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi.routing import APIRoute
from fastapi_offline import FastAPIOffline

from app import VERSION
from app.api.access.gate import Gate
from app.api.access.shares import Shares
from app.api.http.dependencies import ServerParts, admit
from app.api.http.methods import AllowedMethods, HeadAsGet
from app.api.http.observed_calls import ObservedCalls, call_histogram
from app.api.http.problems import answer_with_problems, problems
from app.api.http.root_path import UnderRootPath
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

_VERSION_PREFIX = "/v1"
_VERSIONED = (jobs, results, exports, validation, studies, imports, instances, examples)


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
    gate, watcher, shares = Gate(settings, database), JobWatcher(database), Shares(settings.helpers)
    parts = api.state.parts = ServerParts(gate, database, queue, watcher, shares, call_histogram())
    _add_middleware(api, settings, parts)
    refusals = problems(401, 403, 422, 429, 503)
    for routes in _VERSIONED:
        api.include_router(
            routes.router, prefix=_VERSION_PREFIX, dependencies=[Depends(admit)], responses=refusals
        )
    api.include_router(metrics.router, responses=refusals)
    api.include_router(health.router)
    serve_page(api)
    answer_with_problems(api, _allowed_methods(settings.root_path))
    complete_openapi(api)
    return api


def _add_middleware(api: FastAPI, settings: Settings, parts: ServerParts) -> None:
    """From the inside out. CORS lies around the reply to a failure, so that a page can read it."""
    api.add_middleware(HeadAsGet)
    api.add_middleware(ObservedCalls, seconds=parts.call_seconds)
    if settings.cors_origins:
        api.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["*"],
            allow_headers=["*"],
            expose_headers=[
                "Allow",
                "Content-Disposition",
                "Location",
                "Retry-After",
                "X-Request-ID",
            ],
        )
    if settings.root_path:
        api.add_middleware(UnderRootPath, root_path=settings.root_path)


def _allowed_methods(root_path: str) -> AllowedMethods:
    return AllowedMethods(
        (root_path + _VERSION_PREFIX + route.path, route.methods or ())
        for routes in _VERSIONED
        for route in routes.router.routes
        if isinstance(route, APIRoute)
    )
