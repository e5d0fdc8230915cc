"""Files that other people saved. The benchmark rows read the others."""

import pytest

from app.planning.requests.problem import problem_of
from app.planning.requests.reading import read_request
from app.service.settings import Settings
from benchmarks.published import DATA_VARIABLE, data_folder
from solvers import solve
from tests.helpers.table_files import faults, read

if data_folder() is None:
    pytest.skip(f"{DATA_VARIABLE} does not name the public data", allow_module_level=True)


def files(pattern):
    return {path.name: path.read_bytes() for path in data_folder().glob(f"spreadsheets/{pattern}")}


def optimum(network, **model):
    request = read_request({"instance": "read", "model": model}, Settings(), lambda _: network)
    solution = solve(problem_of(request))
    assert solution.status == "optimal"
    return solution.objective


def test_two_bare_matrices():
    network = read(files("postal_*"), normalise_demand=True, transfer=0.2).network
    assert optimum(network, hubs={"count": 3}) == pytest.approx(592.64, abs=0.005)


def test_two_long_lists():
    network = read(files("cab50_*"), transfer=0.2).network
    assert optimum(network, hubs={"count": 2}) == pytest.approx(1_816_984_712, abs=1)


def test_cities_and_packages():
    network = read(files("*_small.csv")).network
    assert (network.ids[0], len(network.ids), network.demand[2, 15]) == ("0", 17, 2878)


def test_a_workbook_without_headers():
    network = read(files("InputData*")).network
    first = network.nodes[0]
    assert (first.fixed_cost, first.capacity, network.cost_factors.transfer) == (
        325478,
        95231,
        0.65,
    )
    assert (network.demand[1, 0], network.distance[1, 0]) == (1276, 32)


def test_twelve_sheets_need_two_names():
    workbook = files("Soft_*")
    assert [fault.code for fault in faults(workbook)] == ["ambiguous_role"] * 2
    roles = ["55_nodes_TR_flow=demand", "55_nodes_TR_cost=distance"]
    network = read(workbook, role=roles, normalise_demand=True, transfer=0.2).network
    assert optimum(network, hubs={"count": 3}) == pytest.approx(592.64, abs=0.005)
