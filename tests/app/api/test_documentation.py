"""The OpenAPI document, its browser and its examples."""

import re
import subprocess
import sys

import pytest


def test_every_reference_in_the_document_resolves(service):
    reply = service.client.get("/openapi.json")
    referenced = set(re.findall(r"#/components/schemas/([^\"]+)", reply.text))
    assert {"JobRequest", "Problem"} <= referenced <= reply.json()["components"]["schemas"].keys()


@pytest.mark.parametrize("path", ["/v1/jobs", "/v1/validate", "/v1/instances"])
def test_the_documents_examples_run_as_they_stand(service, path):
    operation = service.client.get("/openapi.json").json()["paths"][path]["post"]
    examples = operation["requestBody"]["content"]["application/json"]["examples"]
    assert examples
    for example in examples.values():
        reply = service.client.post(path, json=example["value"])
        assert reply.is_success
        if path == "/v1/jobs":
            # The next test solves them all.
            service.client.post(f"{reply.headers['Location']}/cancel")


def test_every_example_is_labelled_as_modelled_and_is_solved(service):
    examples = service.client.get("/v1/examples").json()["items"]
    assert examples
    for example in examples:
        request = service.client.get(f"/v1/examples/{example['name']}").json()
        assert "modelled" in example["description"]
        assert "modelled" in request["instance"]["name"]
        request["solver"]["gap"] = 0.02
        status = "feasible" if example["name"].endswith("sampled") else "optimal"
        assert service.ended(service.submit(request))["status"] == status


@pytest.mark.slow
def test_the_api_process_loads_no_solver_library():
    code = "import sys, app.cli.main, app.cli.startup, worker.built_in_workers; print(*sys.modules)"
    modules = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "fastapi" in modules
    assert modules.isdisjoint({"highspy", "numba", "ortools"})
