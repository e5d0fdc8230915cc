"""Priorities, owners' turns, webhooks, and idempotency keys for instances."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("instances", sa.Column("idempotency_key", sa.Text()))
    op.add_column("instances", sa.Column("request_digest", sa.Text()))
    op.create_index("ix_instances_idempotency_key", "instances", ["idempotency_key"], unique=True)

    for table, name in [("jobs", "priority"), ("jobs", "queue_rank"), ("studies", "priority")]:
        op.add_column(table, sa.Column(name, sa.Integer(), nullable=False, server_default="0"))
    op.add_column("jobs", sa.Column("checking_seconds", sa.Double()))
    op.execute(
        "UPDATE jobs SET queue_rank = 1 "
        "WHERE state IN ('queued', 'running') AND id IN (SELECT job_id FROM study_jobs)"
    )
    op.drop_index("ix_jobs_state", "jobs")
    # Not as a batch, which on SQLite would drop the table, and with it all that refers to a job.
    op.drop_column("jobs", "turn")
    op.create_index("ix_jobs_state", "jobs", ["state", "owner", "queue_rank", "id"])
    op.create_table(
        "owner_turns",
        sa.Column("owner", sa.Text(), primary_key=True),
        sa.Column("served_at", sa.DateTime(timezone=True), nullable=False),
    )

    op.create_table(
        "webhooks",
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("job_id", sa.Text(), sa.ForeignKey("jobs.id", ondelete="CASCADE")),
        sa.Column("study_id", sa.Text(), sa.ForeignKey("studies.id", ondelete="CASCADE")),
        sa.Column("url", sa.Text(), nullable=False),
        sa.Column("secret", sa.Text()),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("next_attempt_at", sa.DateTime(timezone=True)),
        sa.Column("delivered_at", sa.DateTime(timezone=True)),
        sa.Column("error", sa.Text()),
    )
    for name in ("job_id", "study_id", "state"):
        op.create_index(f"ix_webhooks_{name}", "webhooks", [name])
