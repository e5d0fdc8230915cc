"""Someone who has been let in."""

from typing import NamedTuple

from app.service.database.connections import Database
from app.service.settings import Settings

# Owns what is stored without a key.
KEYLESS = ""


class Caller(NamedTuple):
    """All that work on their behalf needs. It can be sent to another process.

    Limits on rate and queue spare only the keyless user of this machine.
    """

    owner: str
    is_limited: bool
    database: Database
    settings: Settings
