"""A job's routes, a page at a time. A cursor is the number of a route among all of them."""

from collections.abc import Iterable

from pydantic import ConfigDict
from sqlalchemy import Connection

from app.planning.requests.uncertainty import scenario_label
from app.planning.results.route_selection import RouteBlock, RouteFilter, select_routes
from app.planning.results.routing import describe
from app.planning.results.schemas import DirectRoute, Route
from app.service.database.records import Page
from app.service.jobs.job_result import recent_solution
from app.service.jobs.schemas import Job
from app.service.results import scenario_routes


# Generated clients know it by this name and title.
class Page_Route_(Page[Route | DirectRoute]):  # noqa: N801
    model_config = ConfigDict(title="Page[Route]")


def page(
    connection: Connection, job: Job, wanted: RouteFilter, first: int, limit: int
) -> Page_Route_:
    request, solution = recent_solution(connection, job)
    wanted.require_nodes_of(request.network)
    blocks: Iterable[RouteBlock] = (
        scenario_routes.blocks_from(connection, job.id, request, first)
        if request.scenarios
        else [RouteBlock.of_all(solution)]
    )
    items: list[Route | DirectRoute] = []
    for block in blocks:
        room = limit - len(items)
        # One more than fits shows where the next page starts, and whether there is one.
        traffic, numbers = select_routes(request, block, wanted, first, room + 1)
        labels = [scenario_label(request.scenarios[i].name, i) for i in block.scenarios]
        items += describe(request, traffic.part(0, room), labels)
        if len(numbers) > room:
            return Page_Route_(items=items, next_cursor=str(numbers[room]))
    return Page_Route_(items=items, next_cursor=None)
