"""What each unit of time in a promise costs, along a sweep."""

import math
from collections import defaultdict
from itertools import pairwise

from app.planning.job_state import UNFINISHED
from app.planning.requests.schemas import FilledModel
from app.planning.studies.rows import are_same_objective
from app.planning.studies.steps import sign_of
from app.planning.studies.table import StudyRow

_NOT_PROVED = "The price of time rests on a network that is not proved to be the best."


def with_prices_of_time(rows: list[StudyRow], setting: str, model: FilledModel) -> list[StudyRow]:
    """Each row is set against the next looser one with a network, at the same other setting."""
    rows, lines = [row.model_copy() for row in rows], defaultdict(list)
    for row in rows:
        others = dict(row.point or {})
        promise = others.pop(setting)
        if row.objective is not None and row.state not in UNFINISHED:
            lines[tuple(others.values())].append((float(promise), row.objective, row))
    for line in lines.values():
        line.sort(key=lambda entry: entry[0])
        for (short, tight, row), (long, loose, looser_row) in pairwise(line):
            is_free = are_same_objective(tight, loose)
            price = 0.0 if is_free else sign_of(model) * (tight - loose) / (long - short)
            row.price_of_time = price if math.isfinite(price) else None
            if {row.status, looser_row.status} != {"optimal"}:
                row.warnings = [*row.warnings, _NOT_PROVED]
    return rows
