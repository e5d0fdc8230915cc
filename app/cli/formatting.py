"""Tables and numbers on a terminal."""

import io
import sys

from rich.console import Console
from rich.table import Column, Table


def plain_console() -> Console:
    """Names are users' text, and must not be read as markup."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal cannot encode must not cost the user the result.
        sys.stdout.reconfigure(errors="replace")
    return Console(markup=False, emoji=False, highlight=False)


def table_of(*columns: Column | str) -> Table:
    return Table(*columns, box=None, pad_edge=False)


def right(header: str) -> Column:
    return Column(header, justify="right")


def number(value: float | None) -> str:
    if value is None:
        return "none"
    return f"{value:,.2f}" if value == 0 or 1 <= abs(value) < 1e15 else f"{value:.4g}"


def printable(text: str) -> str:
    """A user's text on one line, so that it cannot pass for a line of the summary."""
    return "".join(char if char.isprintable() else " " for char in text)


def heading(name: str, unit: str | None) -> str:
    return f"{name} ({printable(unit)})" if unit else name
