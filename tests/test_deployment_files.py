"""The files that set hubloc up. test_end_to_end.py runs the compose file's commands."""

import os
import re
import shutil
import subprocess

import pytest
import yaml

from app.service.settings import Settings
from tests.helpers.checkout import ROOT


def test_constraints_hold_nothing_but_pins():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    assert lines
    assert [line for line in lines if not re.fullmatch(r"[\w.-]+==[\w.]+", line)] == []


@pytest.mark.slow
def test_docker_accepts_the_compose_file_and_hubloc_its_settings(tmp_path):
    compose = ["docker-compose"] if shutil.which("docker-compose") else ["docker", "compose"]
    if not shutil.which(compose[0]) or subprocess.run([*compose, "version"]).returncode:
        pytest.skip("Docker Compose is not installed")
    with_password = os.environ | {"POSTGRES_PASSWORD": "x"}
    resolved = subprocess.check_output([*compose, "config"], cwd=ROOT, env=with_password)
    services = yaml.safe_load(resolved)["services"]
    assert services.keys() == {"api", "worker", "migrate", "postgres", "redis"}
    assert [name for name, service in services.items() if "ports" in service] == ["api"]
    assert {service["user"] for service in services.values()} == {"hubloc", "postgres", "redis"}
    without = {name: value for name, value in os.environ.items() if name != "POSTGRES_PASSWORD"}
    (tmp_path / "empty").touch()
    bare = [*compose, "--env-file", tmp_path / "empty", "config"]
    refusal = subprocess.run(bare, cwd=ROOT, env=without, capture_output=True)
    assert b"Set POSTGRES_PASSWORD" in refusal.stderr
    variables = services["worker"]["environment"].items()
    given = {name[7:].lower(): value for name, value in variables if name.startswith("HUBLOC_")}
    assert Settings(**given).broker_url == "redis://redis:6379/0"
