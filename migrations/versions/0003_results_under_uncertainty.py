"""Worst cases, scenarios and statistical limits."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("results", sa.Column("sampling", sa.JSON(none_as_null=True)))
    with op.batch_alter_table("hubs") as hubs:
        hubs.alter_column("load", existing_type=sa.Double(), nullable=True)
    op.create_table(
        "explanations", _job_id(), sa.Column("document", sa.LargeBinary(), nullable=False)
    )
    op.create_table(
        "scenario_routes",
        _job_id(),
        sa.Column("first_scenario", sa.Integer(), primary_key=True),
        sa.Column("scenario_count", sa.Integer(), nullable=False),
        sa.Column("first_route", sa.BigInteger(), nullable=False),
        sa.Column("route_count", sa.Integer(), nullable=False),
        sa.Column("entries", sa.LargeBinary(), nullable=False),
    )


def _job_id() -> sa.Column[str]:
    result = sa.ForeignKey("results.job_id", ondelete="CASCADE")
    return sa.Column("job_id", sa.Text(), result, primary_key=True)
