"""The iterations, cuts and eliminated hubs of the method `benders`."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("results", sa.Column("benders", sa.JSON(none_as_null=True)))
