"""Studies, and which jobs belong to them."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "studies",
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("name", sa.Text()),
        sa.Column("type", sa.Text(), nullable=False),
        sa.Column("owner", sa.Text(), nullable=False, server_default=""),
        sa.Column("instance_id", sa.Text(), sa.ForeignKey("instances.id"), nullable=False),
        sa.Column("idempotency_key", sa.Text()),
        sa.Column("request_digest", sa.Text()),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("error", sa.Text()),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("cancel_requested", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("finished_at", sa.DateTime(timezone=True)),
        sa.Column("outline", sa.JSON(), nullable=False),
        sa.Column("answer", sa.JSON()),
        sa.Column("plans", sa.LargeBinary(), nullable=False),
        sa.UniqueConstraint("idempotency_key", name="uq_studies_idempotency_key"),
    )
    op.create_index("ix_studies_instance_id", "studies", ["instance_id"])
    op.create_index("ix_studies_state", "studies", ["state"])
    op.create_index("ix_studies_owner", "studies", ["owner", "id"])
    op.create_table(
        "study_jobs",
        sa.Column(
            "job_id", sa.Text(), sa.ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("study_id", sa.Text(), sa.ForeignKey("studies.id"), nullable=False),
        sa.Column("step", sa.Text(), nullable=False),
        sa.UniqueConstraint("study_id", "step", name="uq_study_jobs_study_id"),
    )
