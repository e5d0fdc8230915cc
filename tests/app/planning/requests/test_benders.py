"""The method `benders` and `threads`, from a request to a stored result."""

import json

import pytest
from typer.testing import CliRunner

from app.cli.main import cli
from app.planning.input.faults import BadInputError
from app.planning.requests.problem import options_of, problem_of
from solvers.benders.variants import variants_for
from tests.helpers.networks import hard_request, profit_request, small_request
from tests.helpers.uncertain_requests import HOSE, LISTED, ON_BOTH, SAMPLED, read, uncertain

BENDERS = {"solver": {"method": "benders"}}
NO_RISE = {"demand": {"deviation": 0.5, "budget": 0}}


@pytest.mark.parametrize(
    ("document", "variant"),
    [
        (small_request(), "per_pair"),
        (uncertain(LISTED), "per_node"),
        (uncertain(HOSE), "per_pair"),
        (uncertain(ON_BOTH), "worst_case"),
        (uncertain(ON_BOTH | NO_RISE), "worst_case"),
        (profit_request(), "knapsack"),
        (profit_request(uncertainty=SAMPLED), "knapsack"),
    ],
)
def test_the_default_variant_is_filled_in(document, variant):
    request = read(document | BENDERS)
    assert request.as_document()["solver"]["variant"] == variant
    assert variants_for(problem_of(request))[0] == variant


@pytest.mark.parametrize(
    ("document", "solver", "field", "remedy"),
    [
        (small_request(allocation="multiple"), {}, "method", '"auto", "heuristic" or "mip"'),
        (uncertain(HOSE), {"variant": "per_node"}, "variant", '"per_pair" or "aggregated"'),
        (
            profit_request(),
            {"method": "mip", "variant": "x"},
            "variant",
            '"knapsack", "matching" or "pareto"',
        ),
    ],
)
def test_a_refusal_names_what_applies(document, solver, field, remedy):
    with pytest.raises(BadInputError) as refusal:
        read(document | {"solver": {"method": "benders"} | solver})
    [fault] = refusal.value.faults
    assert (fault.code, fault.path) == ("unsupported_combination", f"$.solver.{field}")
    assert remedy in fault.remedy


def test_a_master_that_is_too_large_is_refused_with_its_limit():
    with pytest.raises(BadInputError) as refusal:
        read(hard_request(250, method="benders"))
    [fault] = refusal.value.faults
    assert (fault.code, fault.path) == ("limit_exceeded", "$.solver.method")
    assert "the limit is" in fault.message


def test_threads_reach_the_solver():
    assert options_of(read(small_request() | {"solver": {"threads": 4}}))["threads"] == 4


def test_the_summary_shows_the_counts():
    options = ["--method", "benders", "--variant", "per_node", "--threads", "2"]
    run = CliRunner().invoke(cli, ["solve", "-", *options], input=json.dumps(small_request()))
    assert run.exit_code == 0
    assert "Benders per_node: iterations " in run.stdout


def test_a_job_stores_and_announces_its_counts(service):
    job_url = service.submit(small_request(hubs={"count": 2}) | BENDERS)
    assert service.ended(job_url)["solver"]["variant"] == "per_pair"
    counts = service.client.get(f"{job_url}/result").json()["benders"]
    assert (counts["variant"], counts["eliminated_hubs"]) == ("per_pair", 0)
    assert min(counts["iterations"], counts["cuts"]) > 0
    assert f'"benders": {json.dumps(counts)}' in service.client.get(f"{job_url}/events").text
