"""Settings, from HUBLOC_* environment variables."""

import re
from typing import Literal

from pydantic import Field, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from app.planning.limits import Limits
from app.planning.requests.notify import HOST_AND_PORT

_OWN_PATHS = (
    *("/v1", "/v1/jobs", "/v1/studies", "/v1/instances", "/v1/examples", "/v1/validate"),
    *("/page", "/docs", "/metrics", "/healthz", "/readyz"),
)


class Settings(BaseSettings, Limits):
    model_config = SettingsConfigDict(
        env_prefix="HUBLOC_", env_ignore_empty=True, enable_decoding=False, frozen=True
    )

    database_url: str = Field("sqlite:///hubloc.db", validate_default=False)
    broker_url: str | None = Field(None, pattern=r"^(rediss?|redis\+socket)://")
    workers: int = Field(2, ge=1)
    lease_seconds: float = Field(30, ge=1)
    job_memory_mb: int = Field(8192, ge=1)
    keep_days: float | None = Field(None, gt=0, le=10_000)
    require_key: bool = False
    open_to_anyone: bool = False
    log_format: Literal["json", "text"] | None = None
    max_requests_per_minute: int = Field(12_000, ge=1)
    max_queued_jobs: int = Field(2000, ge=1)
    max_running_jobs: int | None = Field(None, ge=1)
    helpers: int = Field(4, ge=2)
    helper_memory_mb: int = Field(4096, ge=1)
    helper_seconds: float = Field(600, gt=0)
    root_path: str = ""
    cors_origins: tuple[str, ...] = ()

    @field_validator("webhook_hosts", "cors_origins", mode="before")
    @classmethod
    def _split_at_commas(cls, given: object) -> object:
        return given.lower().replace(",", " ").split() if isinstance(given, str) else given

    @field_validator("webhook_hosts")
    @classmethod
    def _require_hosts(cls, hosts: tuple[str, ...]) -> tuple[str, ...]:
        if not all(re.fullmatch(HOST_AND_PORT, host) for host in hosts):
            raise ValueError("list each as host or host:port, with commas between them")
        return hosts

    @field_validator("cors_origins")
    @classmethod
    def _as_browsers_send_them(cls, origins: tuple[str, ...]) -> tuple[str, ...]:
        if not all(re.fullmatch(f"https?://{HOST_AND_PORT}/?", origin) for origin in origins):
            raise ValueError("list each as https://host or https://host:port, with commas between")
        return tuple(
            origin.rstrip("/").removesuffix(":443" if origin.startswith("https") else ":80")
            for origin in origins
        )

    @field_validator("root_path")
    @classmethod
    def _with_one_slash_in_front(cls, text: str) -> str:
        path = f"/{text.strip('/')}".rstrip("/")
        if not re.fullmatch(r"(/[\w~-][\w.~-]*)*", path, re.ASCII):
            raise ValueError("give a path such as /hubloc")
        # A call could not be told from one that a proxy has taken the root path from.
        if path in _OWN_PATHS:
            raise ValueError(f"hubloc's own paths start with {path}; choose another")
        return path

    @field_validator("database_url")
    @classmethod
    def _name_the_driver(cls, text: str) -> str:
        # SQLAlchemy is slow to import, and a solve on the command line has no other use for it.
        from sqlalchemy import make_url
        from sqlalchemy.exc import ArgumentError

        try:
            url = make_url(text)
        except ArgumentError:
            raise ValueError("this is not a database URL") from None
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg").render_as_string(hide_password=False)
        if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
            raise ValueError("use postgresql://user@host/name or sqlite:///path/to/file.db")
        return text
