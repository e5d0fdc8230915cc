"""Places of one name in several states, which go by both: `Portland, OR`."""

from dataclasses import replace

import numpy as np

from app.files.readers.cells.grid import Grid
from app.files.readers.evidence.hub_words import hubs_named_in
from app.files.readers.evidence.places import Known
from app.files.readers.proposal.end_columns import Ends
from app.files.readers.tables.frames import Column, Frame


def with_full_names(frame: Frame) -> Frame:
    """A node table with namesakes gets a further column, which can be its key."""
    plain = [one for one in frame.columns if not one.meaning.end and one.values.are_words]
    plain = [one for one in plain if one.position == 0 or not hubs_named_in(one.header)]
    names = next((one for one in plain if one.meaning.kind in ("place", "name")), None)
    region = next((one for one in plain if "region" in one.meaning.tags), None)
    if not names or not region or len(names.cells.distinct) == frame.body.height:
        return frame
    full = _joined(names, region)
    if len(set(full)) == len(names.cells.distinct):
        return frame
    body = frame.body
    cells = np.hstack([body.cells, names.cells.holding(full).cells])
    return replace(
        frame,
        body=Grid(body.source, cells, body.rows, np.append(body.columns, names.cells.columns)),
        headers=[*frame.headers, f"{names.header}, {region.header}"],
        units=[*frame.units, ""],
    )


def with_full_ends(frame: Frame, ends: Ends, known: Known) -> Frame:
    """A list goes by full names if the node table does, or if its own positions need them."""
    pairs = []
    for end, own in ends.items():
        regions = [
            one for one in frame.columns if one.meaning.end == end and "region" in one.meaning.tags
        ]
        if own.labels is None or not regions or regions[0].position == own.labels:
            return frame
        pairs.append((frame.columns[own.labels], regions[0]))
    samples = [zip(a.values.by_row, b.values.by_row, strict=True) for a, b in pairs]
    sampled = {(str(name), str(region)) for rows in samples for name, region in rows}
    has_namesakes = len({name for name, _ in sampled}) < len(sampled)
    is_known = known.share_of([f"{name}, {region}" for name, region in sampled]) >= 0.5
    if not (is_known or (has_namesakes and all(own.axes for own in ends.values()))):
        return frame
    frame.notes.append("each end goes by its name and its region")
    for names, region in pairs:
        frame = frame.with_cells(names, _joined(names, region))
    return frame


def _joined(names: Column, regions: Column) -> list[str]:
    rows = zip(names.cells.texts, regions.cells.texts, strict=True)
    return [f"{name}, {region}" if name and region else name for name, region in rows]
