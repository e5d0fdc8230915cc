"""A request is accepted exactly where the table of models has its choices."""

import itertools

import pytest

from app.planning.input.faults import BadInputError
from app.planning.requests.schemas import Model, Solver
from solvers.support import SUPPORTED, rows_with
from tests.helpers.bad_requests import faults_of
from tests.helpers.networks import small_request, with_capacities
from tests.helpers.uncertain_requests import (
    HOSE,
    LISTED,
    ON_BOTH,
    ON_LINKS,
    SAMPLED,
    read,
)

UNCERTAINTIES = {
    "none": None,
    "scenarios": LISTED,
    "sampled": SAMPLED,
    "hose": HOSE,
    "budget": ON_LINKS,
    "both budgets": ON_BOTH,
}


def choices_of(schema, field):
    described = schema.model_json_schema()["properties"][field]
    return described.get("anyOf", [described])[0]["enum"]


@pytest.mark.parametrize("kind", dict.fromkeys(row.uncertainty for row in SUPPORTED))
def test_every_combination_is_in_the_table_or_is_refused_as_such(kind):
    axes = [choices_of(Model, field) for field in ("allocation", "objective", "capacity")]
    accepted, expected = set(), set()
    for *choices, method in itertools.product(*axes, choices_of(Solver, "method")):
        model = dict(zip(("allocation", "objective", "capacity"), choices, strict=True))
        if any(method in row.methods for row in rows_with(**model, uncertainty=kind)):
            expected.add((*choices, method))
        if model["objective"] == "profit":
            model["demand_classes"] = [{"name": "all", "revenue": {"per_distance": 5}}]
        request = with_capacities(
            small_request(**model, uncertainty=UNCERTAINTIES[kind]), 99, 99, 99
        )
        try:
            read(request | {"solver": {"method": method}})
        except BadInputError as refusal:
            codes = {fault.code for fault in refusal.faults}
        else:
            accepted.add((*choices, method))
            continue
        assert codes == {"unsupported_combination"}
    assert accepted == expected
    assert len(accepted) == sum(
        len(row.capacities) * len(row.methods) for row in rows_with(uncertainty=kind)
    )


@pytest.mark.parametrize("uncertainty", [{"type": "hoes"}, {"scale": 1}, {"type": "both budgets"}])
def test_an_unknown_uncertainty_is_named_whatever_the_method(uncertainty):
    for method, variant in itertools.product(choices_of(Solver, "method"), [None, "per_pair"]):
        request = small_request(uncertainty=uncertainty)
        faults = faults_of(request | {"solver": {"method": method, "variant": variant}})
        assert [fault.path for fault in faults] == ["$.model.uncertainty.type"]
