"""The files that set hubloc up. test_end_to_end.py runs the compose file's commands."""

import os
import re
import shutil
import subprocess

import pytest
import yaml

from app.service.settings import Settings
from tests.helpers.checkout import ROOT

HUBLOC_SERVICES = ("api", "worker", "migrate")


def test_constraints_hold_nothing_but_pins():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    assert lines
    assert [line for line in lines if not re.fullmatch(r"[\w.-]+==[\w.]+", line)] == []


@pytest.fixture(scope="module")
def compose():
    command = ["docker-compose"] if shutil.which("docker-compose") else ["docker", "compose"]
    if not shutil.which(command[0]) or subprocess.run([*command, "version"]).returncode:
        pytest.skip("Docker Compose is not installed")
    return command


@pytest.fixture
def resolve(compose, tmp_path):
    """Gives the services of a copy of the compose file, away from the developer's own settings."""
    shutil.copy(ROOT / "docker-compose.yml", tmp_path)
    ours = ("HUBLOC_", "POSTGRES_", "COMPOSE_")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}

    def services(**variables):
        options = {"cwd": tmp_path, "env": inherited | variables, "capture_output": True}
        resolved = subprocess.run([*compose, "config"], check=True, **options)
        return yaml.safe_load(resolved.stdout)["services"]

    return services


@pytest.mark.slow
def test_docker_accepts_the_compose_file_and_hubloc_its_settings(resolve, monkeypatch):
    services = resolve(POSTGRES_PASSWORD="x")
    assert services.keys() == {*HUBLOC_SERVICES, "postgres", "redis"}
    assert [name for name, service in services.items() if "ports" in service] == ["api"]
    assert {service["user"] for service in services.values()} == {"hubloc", "postgres", "redis"}
    for name in HUBLOC_SERVICES:
        with monkeypatch.context() as container:
            container.setattr(os, "environ", services[name]["environment"])
            settings = Settings()
        assert settings.model_dump(exclude_defaults=True) == {
            "require_key": True,
            "database_url": "postgresql+psycopg://hubloc@postgres/hubloc",
            "broker_url": "redis://redis:6379/0",
        }


@pytest.mark.slow
def test_compose_asks_for_the_password(resolve):
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        resolve()
    assert b"Set POSTGRES_PASSWORD" in refusal.value.stderr


@pytest.mark.slow
def test_every_setting_in_the_env_file_reaches_each_hubloc_service(resolve, tmp_path):
    given = {f"HUBLOC_{field.upper()}": f"{field},given" for field in Settings.model_fields}
    lines = [f"{name}={value}\n" for name, value in given.items()]
    (tmp_path / ".env").write_text("".join(["POSTGRES_PASSWORD=x\n", *lines]))
    services = resolve()
    for service in HUBLOC_SERVICES:
        assert {name: services[service]["environment"].get(name) for name in given} == given
