"""Driving and handling times, the sizes of hubs, and the trips on links."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("instances", sa.Column("speed", sa.JSON(none_as_null=True)))
    op.add_column("instances", sa.Column("duration", sa.LargeBinary()))
    op.add_column("nodes", sa.Column("handling_time", sa.Double()))
    op.add_column("nodes", sa.Column("sizes", sa.JSON(none_as_null=True)))
    op.add_column("hubs", sa.Column("size", sa.Text()))
    op.add_column("links", sa.Column("trips", sa.Double()))
    op.add_column("links", sa.Column("fill", sa.Double()))
