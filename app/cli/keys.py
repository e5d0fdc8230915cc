"""`hubloc keys`: on the database of HUBLOC_DATABASE_URL. Running servers follow at once."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console

from app.cli.formatting import table_of
from app.cli.terminal import BAD_INPUT, fail, load_settings
from app.planning.input.faults import RefusalError

if TYPE_CHECKING:
    from sqlalchemy import Connection

keys = typer.Typer(help="Make, list and revoke API keys.", no_args_is_help=True)


@keys.command()
def create(
    name: Annotated[str, typer.Argument(help="Whom or what it is for.")],
    shares_with: Annotated[
        str | None, typer.Option(metavar="ID", help="See the same work as this key, to replace it.")
    ] = None,
    adopt: Annotated[
        bool, typer.Option("--adopt", help="See the work that was stored without a key.")
    ] = False,
) -> None:
    """Print a new key, once. From the first key on, every call needs one."""
    from app.service.access import keys as store
    from app.service.access.caller import KEYLESS

    if not (name.strip() and name.isprintable() and len(name) <= 200):
        fail("Give a name of 1 to 200 printable characters.", BAD_INPUT)
    if adopt and shares_with:
        fail("Give --adopt or --shares-with, not both.", BAD_INPUT)
    with _transaction() as connection:
        owner = store.get(connection, shares_with).owner if shares_with else None
        key_id, token = store.create(connection, name, KEYLESS if adopt else owner)
        hides_work = store.keyless_work_is_out_of_reach(connection)
    print(f"Made the key {key_id}. It is not stored, so copy it now:", file=sys.stderr)
    print(token)
    if hides_work:
        print("To reach what was stored without a key, make one with --adopt.", file=sys.stderr)


@keys.command("list")
def list_keys() -> None:
    """Keys with the same owner see the same work."""
    from app.service.access import keys as store

    table = table_of("Id", "Name", "Owner", "Made", "Revoked")
    with _transaction() as connection:
        for key in store.listed(connection):
            days = [f"{at:%Y-%m-%d}" if at else "" for at in (key.created_at, key.revoked_at)]
            table.add_row(key.id, key.name, key.owner or "keyless", *days)
    table.columns[1].overflow = "fold"
    Console(markup=False, emoji=False, highlight=False).print(table)


@keys.command()
def revoke(key_id: Annotated[str, typer.Argument(metavar="ID")]) -> None:
    """Refuse the key from now on. Its work stays, and its jobs run on."""
    from app.service.access import keys as store

    with _transaction() as connection:
        store.revoke(connection, key_id)
    print(f"Revoked the key {key_id}.")


@contextmanager
def _transaction() -> Iterator["Connection"]:
    from app.cli.startup import open_database

    try:
        with closing(open_database(load_settings())) as database, database.writing() as connection:
            yield connection
    except RefusalError as refusal:
        fail(f"{refusal} {refusal.faults[0].remedy}", BAD_INPUT)
