"""How large a request, a study or a file may be, and which hosts it may name."""

from pydantic import BaseModel, ConfigDict, Field

MEGABYTE = 2**20


class Limits(BaseModel):
    model_config = ConfigDict(frozen=True)

    max_study_jobs: int = Field(1000, ge=1)
    max_nodes: int = Field(2000, ge=1)
    max_body_mb: float = Field(128, gt=0)
    max_cells: int = Field(20_000_000, ge=1)
    max_numbers: int = Field(200_000_000, ge=1)
    max_scenarios: int = Field(10_000, ge=1)
    max_draws: int = Field(1_000_000, ge=1)
    max_job_seconds: float = Field(24 * 3600, gt=0)
    webhook_hosts: tuple[str, ...] = ()
