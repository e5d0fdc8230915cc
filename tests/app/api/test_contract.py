"""Generated calls get no 5xx, and no reply that the OpenAPI document does not describe."""

import os
import subprocess
import sys
from pathlib import Path

from tests.helpers.networks import small_request
from tests.helpers.timed_network import WITH_EACH_ADDITION, by_mip

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance,ignored_auth"
)
# Half of the calls name something that exists. No call waits.
CONFIG = """
[dictionaries.jobs]
values = {jobs}

[dictionaries.studies]
values = ["{study}"]

[parameters]
"query.wait" = 0

[[operations]]
include-path-regex = "^/v1/jobs/"
exclude-method = "DELETE"
parameters = {{ "path.id" = {{ dictionary = "jobs", probability = 0.5 }} }}

[[operations]]
include-path-regex = "^/v1/studies/"
exclude-method = "DELETE"
parameters = {{ "path.id" = {{ dictionary = "studies", probability = 0.5 }} }}
"""


def test_schemathesis_finds_nothing(alone):
    alone.settings["max_job_seconds"] = 1
    key = f"Bearer {alone.run('keys', 'create', 'test')[1].strip()}"
    alone.client.headers["Authorization"] = key
    alone.serve(errors=alone.folder / "log")
    added = [WITH_EACH_ADDITION[name] for name in ("vehicles", "scenarios")]
    jobs = [alone.ended(alone.submit(one))["id"] for one in (small_request(), *map(by_mip, added))]
    study = {"base": small_request(), "question": {"type": "explain"}}
    study_id = alone.client.post("/v1/studies", json=study).json()["id"]
    (alone.folder / "schemathesis.toml").write_text(CONFIG.format(jobs=jobs, study=study_id))
    command = [
        *(Path(sys.executable).with_name("schemathesis"), "run"),
        str(alone.client.base_url.join("/openapi.json")),
        *("--checks", CHECKS, "--header", f"Authorization: {key}", "--seed", "1"),
        *("--phases", os.environ.get("HUBLOC_TEST_PHASES", "examples,fuzzing")),
        *("--max-examples", os.environ.get("HUBLOC_TEST_EXAMPLES", "15")),
        *("--suppress-health-check", "all", "--request-timeout", "180", "--no-color"),
    ]
    variables = os.environ | {"NO_PROXY": "127.0.0.1"}
    run = subprocess.run(command, cwd=alone.folder, env=variables, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
