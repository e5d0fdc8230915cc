"""Where a job stands."""

from typing import Literal

State = Literal["queued", "running", "succeeded", "failed", "canceled"]
UNFINISHED: tuple[State, ...] = ("queued", "running")
