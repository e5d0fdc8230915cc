"""The body of a PATCH."""

from app.api.http.body import json_body
from app.api.http.runner import Runner
from app.files.json_text import parse_json
from app.planning.input.faults import Faults
from app.planning.input.fields import Name, Schema
from app.planning.input.validation import read
from app.service import costs
from app.service.access.caller import Caller
from app.service.upload import Upload


class Renaming(Schema):
    name: Name | None
    """Null takes the name away."""


RENAMING_BODY = json_body(Renaming, {"name": {"value": {"name": "Plan for spring"}}})


def _name_in(_: Caller, body: Upload) -> str | None:
    faults = Faults()
    renaming = read(Renaming, parse_json(body.read()), faults)
    if faults or renaming is None:
        raise faults.refusal()
    return renaming.name


async def new_name(runner: Runner, body: Upload) -> str | None:
    cost = await runner.quickly(costs.of_body, runner.caller, body)
    return await runner.run(cost, _name_in, body)
