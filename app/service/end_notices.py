"""What a webhook posts."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field
from sqlalchemy import Connection

from app.service.jobs import store as job_store
from app.service.jobs.schemas import JobSummary
from app.service.studies import store as study_store
from app.service.studies.schemas import StudySummary
from app.service.webhooks.store import Attempt


class EndNotice(BaseModel):
    """A job or a study has ended."""

    type: Literal[
        "job.succeeded",
        "job.failed",
        "job.canceled",
        "study.succeeded",
        "study.failed",
        "study.canceled",
    ]
    timestamp: datetime = Field(description="When it ended.")
    data: JobSummary | StudySummary


def notice_for(connection: Connection, attempt: Attempt) -> EndNotice:
    subject: JobSummary | StudySummary
    if attempt.job_id is not None:
        kind, subject = "job", job_store.summary_of(connection, attempt.job_id, None)
    else:
        kind, subject = "study", study_store.summary_of(connection, attempt.study_id or "", None)
    return EndNotice.model_validate(
        {"type": f"{kind}.{subject.state}", "timestamp": subject.finished_at, "data": subject}
    )
