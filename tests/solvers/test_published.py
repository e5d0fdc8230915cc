"""The quick rows of the benchmark."""

import pytest

from benchmarks.published import DATA_VARIABLE, data_folder, published_rows
from solvers import solve

if data_folder() is None:
    pytest.skip(f"{DATA_VARIABLE} does not name the public data", allow_module_level=True)


@pytest.mark.parametrize(
    "row",
    [
        row
        for row in published_rows()
        if row.size <= (50 if row["capacity"] or row["allocation"] == "multiple" else 100)
    ],
    ids=lambda row: row.label,
)
def test_proves_the_published_optimum(row):
    solution = solve(row.problem())
    assert solution.status == "optimal"
    assert row.agrees_with(solution.objective), solution.objective
