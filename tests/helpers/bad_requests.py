"""Damaging a request, and collecting the faults that it is refused with."""

import copy

import pytest

from app.planning.input.faults import BadInputError
from app.planning.requests.reading import read_request
from app.service.settings import Settings
from tests.helpers.networks import small_request

GONE = object()


def changed(changes, request=None):
    """The request, or else the small one, with values set at dotted paths."""
    request = request or small_request(hubs={}) | {"solver": {}}
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        parent = request
        for step in steps:
            parent = parent[step]
        if value is GONE:
            del parent[last]
        else:
            parent[last] = copy.deepcopy(value)
    return request


def faults_of(request, **settings):
    with pytest.raises(BadInputError) as refusal:
        read_request(request, Settings(**settings), stored_network=None)
    return refusal.value.faults


def paths_in(value, path=""):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else []
    )
    for key in keys:
        yield f"{path}{key}"
        yield from paths_in(value[key], f"{path}{key}.")
