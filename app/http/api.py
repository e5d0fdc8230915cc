"""The web application."""

from fastapi import FastAPI
from fastapi.responses import RedirectResponse
from fastapi_offline import FastAPIOffline

from app import VERSION
from app.database.connections import Database
from app.examples import routes as examples
from app.exports import routes as exports
from app.http import health
from app.http.dependencies import Parts
from app.http.openapi import DESCRIPTION, complete_openapi
from app.http.problems import answer_with_problems, problems
from app.instances import routes as instances
from app.jobs import routes as jobs
from app.jobs.queue import JobQueue
from app.jobs.watcher import Watcher
from app.readers import routes as readers
from app.requests import routes as requests
from app.results import routes as results
from app.settings import Settings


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
    api.state.parts = Parts(settings, database, queue, Watcher(database))
    for feature in (jobs, results, exports, requests, readers, instances, examples):
        api.include_router(feature.router, prefix="/v1", responses=problems(422, 503))
    api.include_router(health.router)

    @api.get("/", include_in_schema=False)
    async def home() -> RedirectResponse:
        return RedirectResponse("docs")

    answer_with_problems(api)
    complete_openapi(api)
    return api
