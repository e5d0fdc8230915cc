"""The quick rows of the benchmark."""

from copy import deepcopy
from functools import cache

import pytest

from app.files.readers import contents
from benchmarks.published import DATA_VARIABLE, data_folder, published_rows
from solvers import solve

if data_folder() is None:
    pytest.skip(f"{DATA_VARIABLE} does not name the public data", allow_module_level=True)

read_once = cache(contents.read_workbook)


@pytest.fixture(autouse=True)
def read_each_workbook_once(monkeypatch):
    monkeypatch.setattr(contents, "read_workbook", lambda *given: deepcopy(read_once(*given)))


def is_quick(row):
    if row["hose_scale"]:
        return row.size == 25 and (row["hose_scale"] == "1" or bool(row["given_hubs"]))
    return row.size <= (50 if row["capacity"] or row["allocation"] == "multiple" else 100)


@pytest.mark.slow
@pytest.mark.parametrize("row", [*filter(is_quick, published_rows())], ids=lambda r: r.label)
def test_proves_the_published_optimum(row):
    solution = solve(row.problem())
    assert solution.status in ("optimal", "infeasible")
    assert row.agrees_with(solution.objective), solution.objective
