"""The columns that give a position, and those that complete it."""

import re
from typing import cast

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.cells.numbers import any_number_in, degrees_in
from app.files.readers.evidence.headers import AXIS_KINDS
from app.files.readers.evidence.words import key_of
from app.files.readers.options import Role
from app.files.readers.tables.frames import Column, Frame
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote

_POSITIVE: dict[Role, str] = {
    "lat": "n north nord norte noord k kuzey 北 北纬 ne nw +",
    "lon": "e east ost oost est este l leste d doğu 东 东经 ne se +",
}
_NEGATIVE: dict[Role, str] = {
    "lat": "s south sud süd sur sul z zuid g güney 南 南纬 se sw -",
    "lon": "w west ouest oeste ovest b bati 西 西经 nw sw -",
}
SIGNS = {
    axis: dict.fromkeys(_POSITIVE[axis].split(), 1) | dict.fromkeys(_NEGATIVE[axis].split(), -1)
    for axis in _POSITIVE
}
# O is either east or west, so the other letter of its column decides.
SIGNS["lon"]["o"] = 0


def axis_of(column: Column) -> Role | None:
    """By its header. Faulty values do not change that, unless the header has unknown words."""
    meaning, values = column.meaning, column.values
    if meaning.kind not in AXIS_KINDS:
        return None
    is_plain = meaning.is_plain and not any(holds_hemispheres(column, axis) for axis in SIGNS)
    return (
        cast(Role, meaning.kind) if values.are_numbers or values.are_degrees or is_plain else None
    )


def parts_of(frame: Frame, column: Column, axis: Role) -> dict[str, Column]:
    """Its hemisphere, and the minutes and seconds of whole degrees."""
    if axis not in SIGNS:
        return {}
    parts: dict[str, Column] = {}
    last = column
    for name, following in zip(
        ("minutes", "seconds"), frame.columns[column.position + 1 :], strict=False
    ):
        is_headed = following.meaning.kind == axis or following.meaning.tags & {"time"}
        numbers = following.values.numbers
        is_sixtieths = following.values.are_numbers and np.all((numbers >= 0) & (numbers <= 60))
        if following.stated or not (is_headed and is_sixtieths and last.values.are_whole):
            break
        parts[name] = last = following
    sides = [one for one in frame.columns if _gives_the_side(one, column, last, axis)]
    if sides:
        parts["hemisphere"] = min(sides, key=lambda one: abs(one.position - last.position - 0.4))
    return parts


def sign_by_header(column: Column, table: Table) -> None:
    """For degrees without a sign under `Longitude (°W)`."""
    text = key_of(f"{column.header} ({column.unit}")
    # Elsewhere, as in lat_s or lon_b, a letter abbreviates something else.
    words = re.findall(r"[南西]|[^\W\d_]{2,}|(?<=[(°\[])[sw]\b(?!/)|(?<=° )[sw]\b", text)
    if not table.end and re.search(r"[ _][SW]$", column.header):
        words.append(column.header[-1].lower())
    sides = [sign for word in words if (sign := SIGNS.get(table.role, {}).get(word))]
    if sides != [-1] or "hemisphere" in table.parts:
        return
    if (column.values.degrees < 0).any():
        return
    side = "S" if table.role == "lat" else "W"
    table.parts["hemisphere"] = table.values.holding([side] * table.values.height)
    table.doubts.append(f"by its header, {quote(column.name)} is taken for degrees {side}")


def holds_hemispheres(column: Column, axis: Role) -> bool:
    texts = column.values.texts
    # A dash alone stands for a blank.
    return bool({*texts} - {"-"} or "sign" in column.header.lower()) and sum(
        key_of(text) in SIGNS[axis] for text in texts
    ) > 0.8 * len(texts)


def _gives_the_side(column: Column, degrees: Column, last: Column, axis: Role) -> bool:
    """A sales region can be North or South too, so the header or the place must agree."""
    if not holds_hemispheres(column, axis) or column.meaning.end not in (None, degrees.meaning.end):
        return False
    if column.stated:
        return column.stated == "hemisphere"
    is_beside = column.position in (last.position + 1, degrees.position - 1)
    are_letters = all(len(text) == 1 for text in column.values.texts)
    is_unexplained = not column.meaning.says_something
    return column.meaning.kind in ("hemisphere", axis) or (
        is_beside and are_letters and is_unexplained
    )


def position_labels(first: Grid, second: Grid) -> Grid:
    """Such as `50.12, 8.25`: the same for 50.120 and 50,12."""

    def plain(text: str) -> str:
        number = any_number_in(text)
        number = degrees_in(text) if np.isnan(number) or "," in text else number
        return text if np.isnan(number) else f"{number:.10g}"

    spelt = {text: plain(text) for text in {*first.distinct, *second.distinct}}
    pairs = list(zip(first.texts, second.texts, strict=True))
    labels = {(a, b): f"{spelt[a]}, {spelt[b]}" if a and b else "" for a, b in set(pairs)}
    return first.holding([labels[pair] for pair in pairs])
