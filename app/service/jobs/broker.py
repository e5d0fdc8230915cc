"""Telling Celery workers about jobs. A message is only a hint: the database holds the job."""

import logging
import math
import time

from celery import Celery
from kombu.exceptions import KombuError
from redis import RedisError

from app.service.monitoring.logs import fields

QUEUE = "hubloc"
RUN_JOB = "hubloc.run_job"
_PATIENCE_SECONDS = 2

# Operators filter on this name, so it does not follow the file's.
_log = logging.getLogger("app.jobs.broker")


class Broker:
    def __init__(self, url: str) -> None:
        self._failed_at = -math.inf
        self.celery = Celery("hubloc", broker=url, set_as_current=False)
        self.celery.conf.update(
            task_default_queue=QUEUE,
            task_ignore_result=True,
            task_publish_retry=False,
            broker_transport_options={
                "socket_connect_timeout": _PATIENCE_SECONDS,
                "socket_timeout": _PATIENCE_SECONDS,
                "max_retries": 0,
                # An acknowledgement that fails to reach Redis would cost the worker a slot for
                # good. Redis need not remember deliveries, as the sweep repeats lost messages.
                "ack_emulation": False,
            },
        )

    def publish(self, job_id: str) -> None:
        """Does not fail when the broker is down: the workers' sweep publishes the job again."""
        # A broker that hangs would otherwise take a thread for each submission.
        if time.monotonic() < self._failed_at + _PATIENCE_SECONDS:
            return
        try:
            self.celery.send_task(RUN_JOB, args=[job_id])
        except (KombuError, RedisError, OSError) as error:
            self._failed_at = time.monotonic()
            _log.warning("The broker failed", extra=fields(job_id=job_id, error=str(error)))

    def is_reachable(self) -> bool:
        try:
            with self.celery.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
        except (KombuError, RedisError, OSError):
            return False
        return True
