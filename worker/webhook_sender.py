"""Posting the webhooks that are due. Any number of processes may do it side by side."""

import asyncio
import logging
import ssl
from contextlib import closing
from http import HTTPStatus

import httpx
from standardwebhooks import Webhook

from app import VERSION
from app.planning.requests.notify import is_listed
from app.service.database.connections import Database, is_outage
from app.service.database.records import now
from app.service.end_notices import notice_for
from app.service.monitoring.logs import fields
from app.service.settings import Settings
from app.service.webhooks import store
from app.service.webhooks.store import Attempt
from worker.owner_lanes import OwnerLanes
from worker.repeated_steps import RepeatedSteps

_LOOK_SECONDS = 0.5
_POSTS_OF_AN_OWNER_AT_ONCE = 8
_NOT_LISTED = "The host is no longer in HUBLOC_WEBHOOK_HOSTS."

_log = logging.getLogger(__name__)


class WebhookSender:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._settings, self._database = settings, database
        self._certificates = ssl.create_default_context()
        self._lanes = OwnerLanes(self._deliver, "webhook_id", _POSTS_OF_AN_OWNER_AT_ONCE)
        self._looking = RepeatedSteps(_log, _LOOK_SECONDS, self.send_due_webhooks)

    def send_due_webhooks(self) -> None:
        with self._database.reading() as connection:
            due = store.due(connection)
        for owner, webhook_id in due:
            self._lanes.add(owner, webhook_id)

    def close(self) -> None:
        self._looking.close()

    def _deliver(self, webhook_id: str) -> None:
        with self._database.writing(self._settings.lease_seconds) as connection:
            attempt = store.claim(connection, webhook_id)
        if attempt is None:
            return
        # A URL can hold a token, so it stays out of the log.
        about = {"webhook_id": webhook_id, "job_id": attempt.job_id, "study_id": attempt.study_id}
        try:
            error, is_final = self._try(attempt)
        except Exception as failure:
            if is_outage(failure):
                raise
            _log.exception("The webhook cannot be sent", extra=fields(**about))
            error, is_final = f"The server failed: {type(failure).__name__}.", False
        with self._database.writing(self._settings.lease_seconds) as connection:
            store.settle(connection, attempt, error, is_final=is_final)
        message = "The webhook was delivered" if error is None else "The webhook was not delivered"
        _log.info(message, extra=fields(**about, attempt=attempt.attempts, error=error))

    def _try(self, attempt: Attempt) -> tuple[str | None, bool]:
        """What went wrong if anything, and whether the receiver wants no further attempt."""
        if not is_listed(attempt.url, self._settings.webhook_hosts):
            return _NOT_LISTED, False
        with self._database.reading() as connection:
            body = notice_for(connection, attempt).model_dump_json()
        seconds = store.reply_seconds(attempt.attempts)
        try:
            # Unlike asyncio.run, this does not wait for a name lookup that has been given up.
            with closing(asyncio.new_event_loop()) as loop:
                status = loop.run_until_complete(self._post(attempt, body, seconds))
        except TimeoutError:
            return f"The receiver did not answer within {seconds} s.", False
        except (httpx.TransportError, httpx.InvalidURL) as failure:
            return f"The receiver could not be reached: {type(failure).__name__}.", False
        if httpx.codes.is_success(status):
            return None, True
        remark = " Redirects are not followed." if httpx.codes.is_redirect(status) else ""
        return f"The receiver answered {status}.{remark}", status == HTTPStatus.GONE

    async def _post(self, attempt: Attempt, body: str, seconds: float) -> int:
        """The status of the reply, whose body is not read.

        httpx times each read alone, so only a timeout around it ends a reply that trickles in.
        """
        sent_at = now()
        headers = {
            "Content-Type": "application/json",
            "User-Agent": f"hubloc/{VERSION}",
            "webhook-id": attempt.id,
            "webhook-timestamp": str(int(sent_at.timestamp())),
            "webhook-signature": Webhook(attempt.secret).sign(attempt.id, sent_at, body),
        }
        # A new client has no other owner's cookies, and takes no proxy from the environment.
        client = httpx.AsyncClient(verify=self._certificates, trust_env=False, timeout=None)
        async with (
            asyncio.timeout(seconds),
            client,
            client.stream("POST", attempt.url, content=body, headers=headers) as reply,
        ):
            return reply.status_code
