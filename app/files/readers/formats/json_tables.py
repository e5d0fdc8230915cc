"""Tables in JSON: records, GeoJSON points, arrays of rows, and objects of columns."""

import json
from collections.abc import Iterator
from typing import Any

from app.files.readers.cells.grid import Cell, Grid, Source
from app.files.readers.evidence.headers import LABEL_KINDS, meaning_of
from app.files.readers.formats.other_formats import REMEDY
from app.planning.input.faults import quote

Rows = list[list[Cell]]

# An envelope, such as {"data": {"items": [...]}}, or a record's own nesting.
_DEEPEST = 4
_MOST_TABLES = 1000


def grids_in(source: Source, document: object, most_cells: int) -> list[Grid]:
    """Each table is named by its field, as a sheet would be."""
    if isinstance(document, dict) and document.get("type") in ("FeatureCollection", "Feature"):
        document = _points_of(source, document)
    elif isinstance(document, dict) and document.get("type") == "Topology":
        raise source.refusal("unsupported_file", "This is TopoJSON, which is not read.", REMEDY)
    elif isinstance(document, dict) and {"origin_addresses", "rows"} <= document.keys():
        message = "This is a reply of Google's Distance Matrix API, which is not read."
        raise source.refusal("unsupported_file", message, "Save its distances as a table.")
    grids: list[Grid] = []
    for name, table in _tables_in(document, None, _DEEPEST):
        if len(grids) == _MOST_TABLES:
            message = f"This JSON holds more than {_MOST_TABLES:,} tables."
            raise source.refusal("unsupported_file", message, "Send one list of records.")
        own = source._replace(sheet=name)
        grids.append(Grid.of(own, _rows_of(own, table, most_cells)))
        most_cells -= grids[-1].cells.size
    if not grids:
        message = "This JSON holds no table."
        raise source.refusal("unsupported_file", message, "Send a list of records, or GeoJSON.")
    return grids


def _points_of(source: Source, document: dict[str, Any]) -> list[dict[str, object]]:
    """GeoJSON has the longitude first. A file with its own `crs` may hold metres instead."""
    crs = json.dumps(document.get("crs") or "CRS84")
    axes = ("lon", "lat") if any(code in crs for code in ("CRS84", "4326", "4258")) else ("x", "y")
    features, records = document.get("features", [document]), []
    for number, feature in enumerate(features if isinstance(features, list) else [{}], 1):
        try:
            geometry = feature["geometry"] or {"type": "Point", "coordinates": [None, None]}
            kind, place = geometry["type"], list(geometry.get("coordinates") or [])
            if kind == "MultiPoint" and len(place) == 1:
                kind, place = "Point", place[0]
            own = {"id": feature["id"]} if "id" in feature else {}
            fields = dict(feature.get("properties") or {})
            position = dict(zip(axes, place[:2], strict=True)) if kind == "Point" else {}
        except (LookupError, TypeError, ValueError, AttributeError):
            message = f"Feature {number:,} of this GeoJSON is not whole."
            raise source.refusal("wrong_shape", message, "Export it again.") from None
        if not position:
            message = f"Feature {number:,} of this GeoJSON is a {quote(kind)}, and not a point."
            raise source.refusal("unsupported_file", message, "Export points, such as centroids.")
        # The geometry counts, and not a copy of it among the properties.
        copies = ("lat", "latitude", "lon", "lng", "long", "longitude", "x", "y")
        fields = {key: value for key, value in fields.items() if key.lower() not in copies}
        records.append(fields | own | fields | position)
    return records


def _tables_in(value: object, name: str | None, depth: int) -> Iterator[tuple[str | None, Any]]:
    if not value or not isinstance(value, list | dict):
        return
    value = _with_labels_on_matrices(value) if isinstance(value, dict) else value
    if isinstance(value, list) or _is_one_table(value):
        yield name, value
    elif depth:
        numbers = {key: one for key, one in value.items() if type(one) in (int, float)}
        for key, inner in value.items():
            yield from _tables_in(inner, key, depth - 1)
        if numbers:
            yield f"{name or 'other'} values", numbers


def _with_labels_on_matrices(fields: dict[str, Any]) -> dict[str, Any]:
    """A list of names beside a square of numbers labels both its sides."""
    if {"columns", "data"} <= fields.keys():
        return fields
    squares = {key: one for key, one in fields.items() if _is_a_square(one)}
    sizes = set(map(len, squares.values()))
    lists = [
        key
        for key, one in fields.items()
        if isinstance(one, list)
        and {len(one)} == sizes
        and all(map(_is_plain, one))
        and (isinstance(one[0], str) or meaning_of(key).kind in LABEL_KINDS)
    ]
    if not lists:
        return fields
    down = next((key for key in lists if meaning_of(key).end == "origin"), lists[0])
    across = next((key for key in lists if meaning_of(key).end == "destination"), down)
    labelled = {
        key: [
            ["from / to", *fields[across]],
            *([label, *row] for label, row in zip(fields[down], rows, strict=True)),
        ]
        for key, rows in squares.items()
    }
    return {key: one for key, one in (fields | labelled).items() if key not in (down, across)}


def _is_a_square(rows: object) -> bool:
    if not isinstance(rows, list) or not rows:
        return False
    return all(isinstance(row, list) and len(row) == len(rows) for row in rows)


def _is_one_table(fields: dict[str, Any]) -> bool:
    inner = list(fields.values())
    if {"columns", "data"} <= fields.keys() or all(map(_is_plain, inner)):
        return True
    if all(isinstance(one, list) and all(map(_is_plain, one[:5])) for one in inner):
        return len(inner) > 1 and len(set(map(len, inner))) == 1
    are_records = all(isinstance(one, dict) and all(map(_is_plain, one.values())) for one in inner)
    return are_records and len(inner) > 1 and not inner[0].keys().isdisjoint(inner[-1])


def _is_plain(value: object) -> bool:
    return not isinstance(value, list | dict)


def _rows_of(source: Source, table: Any, most_cells: int) -> Rows:
    if isinstance(table, dict):
        table = _as_list(table)
    if not all(isinstance(row, dict) for row in table):
        rows = [row if isinstance(row, list) else [row] for row in table]
        source.check_cells(sum(map(len, rows)), most_cells)
        return [list(map(_cell_of, row)) for row in rows]
    records = [dict(_fields_of(record, "", _DEEPEST)) for record in table]
    header = list(dict.fromkeys(key for record in records for key in record))
    source.check_cells(len(header) * len(records), most_cells)
    return [[*header], *([_cell_of(record.get(key)) for key in header] for record in records)]


def _as_list(table: dict[str, Any]) -> list[Any]:
    inner = list(table.values())
    if isinstance(table.get("columns"), list) and isinstance(table.get("data"), list):
        rows, index = [table["columns"], *table["data"]], table.get("index")
        if (
            isinstance(index, list)
            and len(index) + 1 == len(rows)
            and all(isinstance(row, list) for row in rows)
        ):
            return [[label, *row] for label, row in zip(["", *index], rows, strict=True)]
        return rows
    if all(isinstance(one, dict) for one in inner):
        return [{"": key} | record for key, record in table.items()]
    if all(isinstance(one, list) for one in inner):
        return [list(table), *map(list, zip(*inner, strict=False))]
    return [[key, value] for key, value in table.items()]


def _fields_of(record: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, object]]:
    for key, value in record.items():
        if isinstance(value, dict) and depth:
            yield from _fields_of(value, f"{prefix}{key}.", depth - 1)
        else:
            yield prefix + key, value


def _cell_of(value: object) -> Cell:
    if value is None or value != value:
        return ""
    if isinstance(value, str):
        return value.encode(errors="replace").decode().strip()
    if type(value) is float or (type(value) is int and abs(value) < 2**53):
        return value
    if isinstance(value, list):
        return ", ".join(str(one) for one in value if _is_plain(one))
    return "an object" if isinstance(value, dict) else str(value)
