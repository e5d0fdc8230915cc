"""How much of this process one owner may hold at once. Their further calls wait."""

from collections import defaultdict

from anyio import CapacityLimiter, Semaphore

# A sixth of the database connections. More would only queue for the interpreter.
_THREADS = 4
_LARGE_BODIES = _LARGE_REPLIES = 8


class OwnerShare:
    def __init__(self, helpers: int) -> None:
        self.threads = CapacityLimiter(_THREADS)
        self.helpers = Semaphore(helpers)
        self.large_bodies = Semaphore(_LARGE_BODIES)
        self.large_replies = Semaphore(_LARGE_REPLIES)


class Shares:
    """An owner gets half of the helpers, so no more of their calls stand before another's."""

    def __init__(self, helpers: int) -> None:
        self.helpers = Semaphore(helpers)
        self.of: dict[str, OwnerShare] = defaultdict(lambda: OwnerShare(helpers // 2))
