"""The quick rows of the benchmark, and the least promises that some hubs can keep."""

from copy import deepcopy
from functools import cache

import pytest

from app.files.readers import contents
from benchmarks.published import DATA_VARIABLE, data_folder, published_rows
from solvers import HubRules, Problem, Promise, solve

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


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "mip"])
@pytest.mark.parametrize(("margin", "status"), [(0.1, "optimal"), (-0.1, "infeasible")])
@pytest.mark.parametrize(
    ("allocation", "size", "hubs", "least"),
    [("single", 10, 2, 40_382.7), ("single", 20, 2, 45_954.2), ("multiple", 20, 4, 38_320.25)],
)
def test_the_least_promise_is_the_p_hub_centre(
    allocation, size, hubs, least, margin, status, method
):
    """The values are for the AP distances before they are divided by 1,000."""
    network = next(row for row in published_rows() if row["instance"] == f"ap{size}").network()
    problem = Problem(
        network.demand,
        1000 * network.distance,
        factors=network.factors,
        hubs=HubRules.count(hubs),
        allocation=allocation,
        promise=Promise(max_transit_time=least + margin, speed=[1, 4 / 3, 1]),
    )
    assert solve(problem, method=method).status == status
