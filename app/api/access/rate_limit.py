"""The request rate of each owner, as this process sees it."""

import time
from collections.abc import Callable

from app.planning.input.faults import TooManyError


class RateLimiter:
    """A token bucket: a minute's allowance may be spent at once, and it refills evenly."""

    def __init__(self, per_minute: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._per_minute, self._clock = per_minute, clock
        self._full_at: dict[str, float] = {}

    def spend(self, owner: str) -> None:
        now = self._clock()
        until_full = max(self._full_at.get(owner, now) - now, 0) + 60 / self._per_minute
        if (wait := round(until_full - 60, 6)) > 0:
            message = f"This key is past its limit of {self._per_minute:,} requests a minute."
            remedy = "Wait as Retry-After says. Poll with ?wait=30, which takes fewer calls."
            raise TooManyError.because("rate_limited", message, remedy).retry_in(wait)
        self._full_at[owner] = now + until_full
