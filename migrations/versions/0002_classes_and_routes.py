"""Classes of demand, and the routes of multiple allocation."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("results", sa.Column("classes", sa.JSON(none_as_null=True)))
    op.create_table(
        "job_matrices",
        sa.Column(
            "job_id", sa.Text(), sa.ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("name", sa.Text(), primary_key=True),
        sa.Column("matrix", sa.LargeBinary(), nullable=False),
    )
    op.create_table(
        "routes",
        sa.Column(
            "job_id",
            sa.Text(),
            sa.ForeignKey("results.job_id", ondelete="CASCADE"),
            primary_key=True,
        ),
        sa.Column("name", sa.Text(), primary_key=True),
        sa.Column("entries", sa.LargeBinary(), nullable=False),
    )
