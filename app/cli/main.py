"""The `hubloc` command. Each subcommand imports what it needs, so that the others start quickly."""

from contextlib import ExitStack, closing
from typing import TYPE_CHECKING, Annotated

import typer

from app import VERSION
from app.cli.keys import keys
from app.cli.solve import solve
from app.cli.study import study
from app.cli.template import template
from app.cli.terminal import fail, load_settings
from app.service.settings import Settings

if TYPE_CHECKING:
    from app.service.database.connections import Database

cli = typer.Typer(
    help="Design hub-and-spoke networks, with proof that nothing is better.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
cli.command()(solve)
cli.command()(study)
cli.command()(template)
cli.add_typer(keys, name="keys")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(VERSION)
        raise typer.Exit


@cli.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version)
    ] = False,
) -> None:
    """Settings come from HUBLOC_* environment variables."""


@cli.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535)] = 8000,
    open_to_anyone: Annotated[
        bool,
        typer.Option("--open-to-anyone", help="Let anyone in, for as long as there is no key."),
    ] = False,
    root_path: Annotated[
        str | None, typer.Option(help="The path that a proxy serves it under, such as /hubloc.")
    ] = None,
) -> None:
    """Serve the API and the page, by default on SQLite and with built-in workers."""
    from app.cli.startup import open_database, run_server, settings_for_address, start_logging
    from app.service.jobs.broker import Broker
    from app.service.jobs.queue import JobQueue
    from worker.built_in_workers import BuiltInWorkers

    settings = load_settings() if root_path is None else load_settings(root_path=root_path)
    if open_to_anyone:
        settings = settings.model_copy(update={"open_to_anyone": True, "require_key": False})
    start_logging(settings)
    with ExitStack() as stack:
        database = stack.enter_context(closing(open_database(settings)))
        settings = settings_for_address(settings, database, host)
        queue: JobQueue
        if settings.broker_url is None:
            queue = stack.enter_context(closing(BuiltInWorkers(settings, database)))
        else:
            queue = Broker(settings.broker_url)
        _send_webhooks(settings, database, stack)
        run_server(settings, database, queue, host, port)


@cli.command()
def worker() -> None:
    """Run a Celery worker on HUBLOC_BROKER_URL and HUBLOC_DATABASE_URL."""
    from app.cli.startup import open_database, start_logging
    from worker.celery_worker import run_celery_worker

    settings = load_settings()
    if settings.broker_url is None:
        fail("Set HUBLOC_BROKER_URL. Without a broker, `hubloc serve` runs jobs by itself.", 2)
    start_logging(settings)
    with ExitStack() as stack:
        database = stack.enter_context(closing(open_database(settings)))
        _send_webhooks(settings, database, stack)
        raise typer.Exit(run_celery_worker(settings, database, settings.broker_url))


@cli.command()
def migrate() -> None:
    """Create the database's tables, or bring them up to date."""
    from app.cli.startup import open_database

    open_database(load_settings(), migrate=True).close()
    print("The database is up to date.")


def _send_webhooks(settings: Settings, database: "Database", stack: ExitStack) -> None:
    """Servers and workers both do, so that an end is posted while either runs."""
    if settings.webhook_hosts:
        from worker.webhook_sender import WebhookSender

        stack.enter_context(closing(WebhookSender(settings, database)))
