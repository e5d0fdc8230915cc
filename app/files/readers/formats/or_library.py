"""The layout of the Australia Post files, and of those by Contreras, Cordeau and Laporte."""

import re
from typing import NamedTuple

import numpy as np

from app.files.readers.cells.grid import Grid, Source
from app.files.readers.evidence.guess import NAMED, Guess
from app.files.readers.options import FACTOR_ROLES, Role
from app.files.readers.tables.table import Layout, Table

_PAIR = r"[ \t]*[-+\d.eE]+[ \t]+[-+\d.eE]+[ \t]*\n\s*"
_START = re.compile(rf"\s*(\d{{1,9}})[ \t]*\n\s*{_PAIR}{_PAIR}")
_AUSTRALIA_POST_SCALE, _CONTRERAS_SCALE = 0.001, 0.005


class Benchmark(NamedTuple):
    tables: list[Table]
    hub_count: int | None
    distance_scale: float
    convention: str


def read_benchmark(file: str, text: str) -> Benchmark | None:
    """n; n positions; n × n flows; a hub count and three factors; perhaps costs and capacities."""
    if not (start := _START.match(text[:1000])):
        return None
    source, size, numbers = Source(file, delimiter=" "), int(start[1]), text.split()
    flows_end = 1 + 2 * size + size * size
    ends = (flows_end, flows_end + 4, flows_end + 4 + size, flows_end + 4 + 2 * size)
    if len(numbers) not in ends:
        message = (
            f"It begins like an OR-Library file of {size:,} nodes, which holds {ends[1]:,} numbers,"
            f" or {ends[2]:,} or {ends[3]:,} with costs and capacities. It has {len(numbers):,}."
        )
        raise source.refusal("wrong_shape", message, "Check that the file is whole.")
    cells = np.array(numbers, object)
    widths = [len(line.split()) for line in text.split("\n")]
    line_of = np.repeat(np.arange(len(widths)), widths)

    def block(first: int, height: int, width: int) -> Grid:
        end = first + height * width
        rows = line_of[first:end:width]
        return Grid(source, cells[first:end].reshape(height, width), rows, np.arange(width))

    def table(role: Role, layout: Layout, values: Grid) -> Table:
        guess = Guess(role, NAMED, "of its place in the OR-Library layout")
        return Table(layout, values, guess=guess, notes=["OR-Library layout"])

    positions = block(1, size, 2)
    tables = [table("x", "nodes", positions.column(0)), table("y", "nodes", positions.column(1))]
    tables.append(table("demand", "matrix", block(1 + 2 * size, size, size)))
    hub_count = None
    if len(numbers) > flows_end:
        count = numbers[flows_end]
        hub_count = int(count) if count.isdecimal() and len(count) < 9 else None
        for k, role in enumerate(FACTOR_ROLES):
            tables.append(table(role, "value", block(flows_end + 1 + k, 1, 1)))
    if len(numbers) > ends[1]:
        tables.append(table("fixed_cost", "nodes", block(ends[1], size, 1)))
    if len(numbers) > ends[2]:
        tables.append(table("capacity", "nodes", block(ends[2], size, 1)))
    if len(numbers) == ends[2]:
        convention = "Contreras, Cordeau and Laporte, whose files have costs but no capacities"
        return Benchmark(tables, hub_count, _CONTRERAS_SCALE, convention)
    return Benchmark(tables, hub_count, _AUSTRALIA_POST_SCALE, "the Australia Post data")
