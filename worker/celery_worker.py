"""A worker that hears of jobs through Celery."""

from celery import signals

from app.service.database.connections import Database
from app.service.jobs.broker import RUN_JOB, Broker
from app.service.settings import Settings
from worker.supervisor_pool import SupervisorPool


def run_celery_worker(settings: Settings, database: Database, broker_url: str) -> int:
    """Work until told to stop, and return the exit status."""
    publisher = Broker(broker_url)
    supervisors = SupervisorPool(settings, database, publisher.publish)
    celery = Broker(broker_url).celery
    celery.conf.update(
        # Together, these keep a busy worker from holding messages that an idle one could take.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
    )

    def run_job(job_id: str) -> None:
        supervisors.work()
        if supervisors.stopping.is_set():
            publisher.publish(job_id)

    celery.task(run_job, name=RUN_JOB)
    signals.worker_shutting_down.connect(lambda **_: supervisors.stopping.set(), weak=False)
    # Threads, since Celery cannot safely kill a prefork child that is stuck in native code.
    worker = celery.Worker(
        pool_cls="threads",
        concurrency=settings.workers,
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    try:
        worker.start()
    finally:
        supervisors.close()
    return int(worker.exitcode or 0)
