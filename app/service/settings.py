"""Settings, from HUBLOC_* environment variables."""

from typing import Literal

from pydantic import Field, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict
from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError

from app.planning.limits import Limits


class Settings(BaseSettings, Limits):
    model_config = SettingsConfigDict(env_prefix="HUBLOC_", env_ignore_empty=True, frozen=True)

    database_url: str = "sqlite:///hubloc.db"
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

    @field_validator("database_url")
    @classmethod
    def _name_the_driver(cls, text: str) -> str:
        try:
            url = make_url(text)
        except ArgumentError:
            raise ValueError("this is not a database URL") from None
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg").render_as_string(hide_password=False)
        if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
            raise ValueError("use postgresql://user@host/name or sqlite:///path/to/file.db")
        return text
