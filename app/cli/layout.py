"""Tables and numbers on a terminal."""

from rich.table import Column, Table


def table_of(*columns: Column | str) -> Table:
    return Table(*columns, box=None, pad_edge=False)


def right(header: str) -> Column:
    return Column(header, justify="right")


def number(value: float | None) -> str:
    if value is None:
        return "none"
    return f"{value:,.2f}" if value == 0 or 1 <= abs(value) < 1e15 else f"{value:.4g}"
