"""Units, handling costs and current hubs; the summary and the baseline of a result."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("instances", sa.Column("units", sa.JSON(none_as_null=True)))
    op.add_column("nodes", sa.Column("handling_cost", sa.Double()))
    op.add_column("nodes", sa.Column("current_hub", sa.Text()))
    op.add_column("results", sa.Column("summary", sa.JSON(none_as_null=True)))
    op.add_column("results", sa.Column("baseline", sa.JSON(none_as_null=True)))
