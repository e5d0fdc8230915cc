"""Background work in a lane for each owner, so that one owner's slow items hold up no other's."""

import logging
import threading
from collections import Counter, defaultdict
from collections.abc import Callable

from app.service.monitoring.isolation import outliving_errors

_log = logging.getLogger(__name__)


class OwnerLanes:
    """`work` takes an item's id, which the log calls `id_name`. It may get an item twice.

    A lane has up to `width` threads. They do not hold up an exit, so the work must be safe to cut.
    """

    def __init__(self, work: Callable[[str], None], id_name: str, width: int) -> None:
        self._work, self._id_name, self._width = work, id_name, width
        self._lock = threading.Lock()
        # The keys of a dict keep their order, and each stands in it once.
        self._waiting: dict[str, dict[str, None]] = defaultdict(dict)
        self._threads: Counter[str] = Counter()

    def add(self, owner: str, item_id: str) -> None:
        with self._lock:
            self._waiting[owner][item_id] = None
            if self._threads[owner] < self._width:
                threading.Thread(target=self._drain, args=[owner], daemon=True).start()
                self._threads[owner] += 1

    def _drain(self, owner: str) -> None:
        while (item_id := self._take(owner)) is not None:
            with outliving_errors(_log, "Background work failed", **{self._id_name: item_id}):
                self._work(item_id)

    def _take(self, owner: str) -> str | None:
        with self._lock:
            if (item_id := next(iter(self._waiting[owner]), None)) is None:
                self._threads[owner] -= 1
            else:
                del self._waiting[owner][item_id]
            return item_id
