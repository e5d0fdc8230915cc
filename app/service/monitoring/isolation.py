"""Loops that all owners share must outlive the failure of one item."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from app.service.database.connections import is_outage
from app.service.monitoring.logs import cause_of, fields


@contextmanager
def outliving_errors(log: logging.Logger, message: str, **ids: str) -> Iterator[None]:
    """Log an exception with the ids of the item, and go on after the block."""
    try:
        yield
    except Exception as error:
        if is_outage(error):
            log.warning("The database failed", extra=fields(**ids, error=cause_of(error)))
        else:
            log.exception(message, extra=fields(**ids))


def words_for(error: Exception) -> str:
    """For the owner of the item that it has failed."""
    return f"The worker failed: {type(error).__name__}. Its log has the details."
