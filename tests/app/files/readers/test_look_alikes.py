"""Small or oddly named tables that look like something they are not."""

import pytest

from tests.helpers.table_files import faults, read

NODES, DEMAND = "id,x,y\nA,0,0\nB,3,4\nC,6,9\n", "from,to,flow\nA,B,5\nB,C,7\nC,A,2\n"
FILES = {"nodes.csv": NODES, "demand.csv": DEMAND}
FLOWS = [[0, 5, 0], [0, 0, 7], [2, 0, 0]]
BARE = "0,5,0\n0,0,7\n2,0,0\n"


@pytest.mark.parametrize(
    "files",
    [
        {"demand.csv": DEMAND.replace("flow", "1999")},
        {"demand.csv": DEMAND.replace("flow", "Max demand")},
        {"demand.csv": DEMAND.replace("flow", "Order lines")},
        {"demand.csv": DEMAND.replace("from,to,flow", "from,to,c")},
        {"demand.csv": "# made, checked, sent\n" + DEMAND + "# rounded, checked, final\n"},
        {"demand.csv": DEMAND + "Total demand,Total demand,15\n"},
        {"nodes.csv": "Capacity study\nDraft\n\n" + NODES},
        {"nodes.csv": NODES.replace("x,y", "Customer x,Customer y")},
        {"nodes.csv": "index,id,x,y\n0,A,0,0\n1,B,3,4\n2,C,6,9", "demand.csv": BARE},
        {"nodes.csv": "id,x,y,open\nA,0,0,1\nB,3,4,0\nC,6,9,1"},
        {"Excluded candidates.csv": "id\nA"},
    ],
    ids=str,
)
def test_the_plain_network_is_read(files):
    network = read(FILES | files).network
    assert (network.nodes, network.demand.tolist()) == (read(FILES).network.nodes, FLOWS)


@pytest.mark.parametrize("amounts", [(2000, 2000, 2000, 2000), (1, 2, 3, 4)])
def test_a_few_figures_may_look_like_years_or_row_numbers(amounts):
    text = "A,B,{}\nB,C,{}\nC,A,{}\nA,C,{}".format(*amounts)
    assert read(FILES | {"demand.csv": text}).network.demand.sum() == sum(amounts)


def test_a_role_that_is_stated_for_a_file_overrules_its_header():
    files = FILES | {"demand.csv": DEMAND.replace("flow", "price"), "z.csv": "id,capacity\nA,50"}
    network = read(files, role=["demand.csv=demand", "z.csv=fixed_cost"]).network
    assert (network.demand.tolist(), network.nodes[0].fixed_cost) == (FLOWS, 50)


@pytest.mark.parametrize(
    "text", ["id,value\nA,1\nB,0\nC,1", "A,1\nB,0\nC,1", "1\n0\n1", "hub\nyes\nno\nyes"]
)
def test_a_file_of_candidates_may_hold_flags(text):
    nodes = read(FILES | {"candidates.csv": text}).network.nodes
    assert [node.candidate for node in nodes] == [True, False, True]


@pytest.mark.parametrize("row", ["hubs,2", "first year,2025", "delivery days,2"])
def test_another_setting_is_no_cost_factor(row):
    imported = read(FILES | {"settings.csv": f"transfer,0.4\ndistribution,3\n{row}"})
    assert list(dict(imported.network.cost_factors).values()) == [1, 0.4, 3]
    assert row.split(",")[0] in imported.warnings[0]


def test_alpha_and_delta_can_be_nodes():
    files = {"od.csv": "Alpha,Bravo,5\nAlpha,Delta,7\nDelta,Bravo,2"}
    network = read(files | {"nodes.csv": "id,x,y\nAlpha,0,0\nBravo,1,0\nDelta,2,0"}).network
    assert network.demand.sum() == 14


def test_labels_along_the_top_that_sound_like_headers():
    top = "Depot 1,Depot 2,Depot 3\n"
    network = read({"demand.csv": top + BARE, "km.csv": top + "0,1,2\n1,0,2\n2,2,0"}).network
    assert (network.ids[0], network.demand.tolist()) == ("Depot 1", FLOWS)


def test_a_node_whose_capacity_is_the_sum_of_the_others():
    nodes = "id,name,capacity\nA,a,100\nB,b,100\nC,c,200"
    files = {"nodes.csv": nodes, "demand.csv": BARE, "km.csv": "0,1,2\n1,0,2\n2,2,0"}
    assert read(files).network.ids == ["A", "B", "C"]


def test_a_flow_without_ends_is_no_heading():
    assert faults(FILES | {"demand.csv": "from,to,flow\nA,B,5\n,,7\nB,C,2"})[0].cell == "A3"


def test_a_subtotal_that_only_its_sum_shows_is_named():
    imported = read(FILES | {"demand.csv": "from,to,flow\nA,B,5\nA,C,2\nA,,7\nB,C,2"})
    assert (imported.network.demand.sum(), "row 4" in imported.warnings[0]) == (9, True)
