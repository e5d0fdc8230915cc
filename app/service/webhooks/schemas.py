"""A webhook as it is returned."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, ConfigDict


class Delivery(BaseModel):
    """How the post to `notify` stands."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    url: str
    state: Literal["pending", "delivered", "failed"]
    """`pending` until the receiver answers with a 2xx, or no attempt is left."""
    attempts: int
    next_attempt_at: datetime | None
    """Null before the first, which follows the end, and after the last."""
    delivered_at: datetime | None
    error: str | None
    """Why the latest attempt failed."""
