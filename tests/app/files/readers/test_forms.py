"""One small network, in the forms that people save it in."""

import json

import numpy as np
import pytest

from tests.helpers.networks import small_request
from tests.helpers.table_files import WORKBOOKS, read, xlsx

NODES = "id,name,lat,lon\nA,Zürich,47.4,8.5\nB,Genève,46.2,6.1\nC,Bern,46.9,7.4\n"
LIST = "origin,destination,demand\nA,B,1200.5\nA,C,30\nB,A,4\nC,B,7\n"
MATRIX = ",A,B,C\nA,0,1200.5,30\nB,4,0,0\nC,0,7,0\n"
DEMAND = [[0, 1200.5, 30], [4, 0, 0], [0, 7, 0]]
DISTANCE = [[0, 280, 120], [280, 0, 150], [120, 150, 0]]

DEMAND_FORMS = {
    "list": LIST,
    "matrix": MATRIX,
    "labels in any order": "from/to,C,A,B\nB,0,4,0\nC,0,0,7\nA,30,0,1200.5\n",
    "no labels": "0,1200.5,30\n4,0,0\n0,7,0\n",
    "labels on top only": "A,B,C\n0,1200.5,30\n4,0,0\n0,7,0\n",
    "labels on the left only": "A,0,1200.5,30\nB,4,0,0\nC,0,7,0\n",
    "labels on the right": "A,B,C,from\n0,1200.5,30,A\n4,0,0,B\n0,7,0,C\n",
    "remarks beside a matrix": ",A,B,C,note\nA,0,1200.5,30,ok\nB,4,0,0,\nC,0,7,0,new\n",
    "no corner, as R writes": '"A" "B" "C"\n"A" 0 1200.5 30\n"B" 4 0 0\n"C" 0 7 0\n',
    "list without header": "A,B,1200.5\nA,C,30\nB,A,4\nC,B,7\n",
    "names for ids": LIST.replace("A,", "Zürich,").replace("C,", "Bern,"),
    "synonyms": LIST.replace("origin,destination,demand", "From,To,Volume (t)"),
    "other columns": "n,to,note,from,flow\n1,B,x,A,1200.5\n2,C,,A,30\n3,A,,B,4\n4,B,,C,7",
    "repeated pair": LIST.replace("A,C,30", "A,C,10\nA,C,20"),
    "tabs": LIST.replace(",", "\t"),
    "spaces": "0 1200.5  30\n 4 0 0\n0 7 0",
    "decimal commas": LIST.replace(",", ";").replace(".", ","),
    "stated separator": "sep=;\n" + LIST.replace(",", ";"),
    "commas in thousands": LIST.replace("1200.5", '"1,200.5"'),
    "points in thousands": LIST.replace(",", ";").replace("1200.5", "1.200,5"),
    "spaces in thousands": LIST.replace(",", ";").replace("1200.5", "1\u202f200,5"),
    "apostrophes in thousands": LIST.replace("1200.5", "1'200.5"),
    "Windows line ends": LIST.replace("\n", "\r\n"),
    "old Mac line ends": LIST.replace("\n", "\r"),
    "title": "Parcels, by day\nExported:,2026-01-05\n\n" + LIST,
    "title over a matrix": "Demand from depot to depot,,,\n,,,\n" + MATRIX,
    "footnote": LIST + "\nSource: the planning office\n",
    "blank rows": LIST.replace("\n", "\n\n,,\n"),
    "totals row": LIST + "Total,,1241.5\n",
    "unnamed totals row": LIST + ",,1241.5\n",
    "totals both ways": ",A,B,C,Total\nA,0,1200.5,30,1230.5\nB,4,0,0,4\nC,0,7,0,7\n"
    "Grand Total,4,1207.5,30,1241.5\n",
    "totals without labels": "0,1200.5,30,1230.5\n4,0,0,4\n0,7,0,7\n4,1207.5,30,1241.5\n",
    "stray spaces": LIST.replace(",", " , ").replace("\n", "\u00a0\n "),
    "other case": LIST.swapcase(),
    "blank cells": ",A,B,C\nA,,1200.5,30\nB,4,-\nC,,7,\n",
    "byte-order mark": LIST.encode("utf-8-sig"),
    "UTF-16": LIST.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": LIST.encode("utf-16-be"),
}
DISTANCE_FORMS = {
    "full": ",A,B,C\nA,0,280,120\nB,280,0,150\nC,120,150,0\n",
    "upper": ",A,B,C\nA,0,280,120\nB,,0,150\nC,,,0\n",
    "lower without diagonal": ",A,B\nB,280\nC,120,150\n",
    "filled with zeros": ",B,C,A\nB,0,150,280\nC,0,0,120\nA,0,0,0\n",
    "bare lower": "0\n280,0\n120,150,0\n",
    "bare upper, flush left": "0,280,120\n0,150\n0\n",
    "bare without diagonal": ",,\n280,,\n120,150,\n",
    "bare with blank diagonal": ",280,120\n280,,150\n120,150,\n",
    "list, one way": "from,to,km\nA,B,280\nC,A,120\nB,C,150\n",
}


@pytest.mark.parametrize("form", DEMAND_FORMS)
def test_demand(form):
    network = read({"nodes.csv": NODES, "demand.csv": DEMAND_FORMS[form]}).network
    assert (network.ids, network.demand.tolist()) == (["A", "B", "C"], DEMAND)


@pytest.mark.parametrize("form", DISTANCE_FORMS)
def test_distance(form):
    files = {"nodes.csv": NODES, "flows.csv": LIST, "distances.csv": DISTANCE_FORMS[form]}
    assert read(files).network.distance.tolist() == DISTANCE


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_workbook_with_costs_and_capacities_on_sheets_of_their_own(kind):
    sheets = {
        "Read me": [["Made for the board"]],
        "Flow": [
            ["Tonnes a week"],
            [],
            ["", "", 7, 8, 9],
            *([("", 7 + i, *DEMAND[i]) for i in range(3)]),
        ],
        "Distance (km)": DISTANCE,
        "Fixed costs": [[9, 30], [7, 10], [8, 20]],
        "Capacity": [[5000], [6000], [7000]],
        "alpha": [[0.6]],
    }
    network = read({f"plan.{kind}": WORKBOOKS[kind](sheets)}).network
    assert (network.demand.tolist(), network.distance.tolist()) == (DEMAND, DISTANCE)
    nodes = [(node.id, node.fixed_cost, node.capacity) for node in network.nodes]
    assert nodes == [("7", 10, 5000), ("8", 20, 6000), ("9", 30, 7000)]
    assert (network.name, network.cost_factors.transfer) == ("plan", 0.6)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("utf-8", ["東京", "القاهرة", "Αθήνα"]),
        ("cp1252", ["Zürich", "Besançon", "São Paulo"]),
        ("cp1250", ["Łódź", "Wrocław", "Białystok"]),
        ("cp1251", ["Москва", "Новосибирск", "Екатеринбург"]),
        ("cp1254", ["İzmir", "Muğla", "Eskişehir"]),
    ],
)
def test_code_pages_are_guessed_aloud(encoding, names):
    rows = [f"{name},{i},0" for i, name in enumerate(names)]
    files = {"nodes.csv": "\n".join(["id,x,y", *rows]).encode(encoding)}
    imported = read(files | {"demand.csv": DEMAND_FORMS["no labels"]})
    assert imported.network.ids == names
    assert any(encoding in warning for warning in imported.warnings) == (encoding != "utf-8")


def test_a_stated_code_page_is_used():
    files = {"d.csv": "from,to,flow,km\nČe,B,1,2".encode("cp1250")}
    assert read(files, encoding="cp1250").network.ids == ["Če", "B"]


def test_leading_zeros_stay_and_match_a_workbook_that_lost_them():
    nodes = "zip,lng,latitude\n01067,13.7,51.1\n04109,12.4,51.3\n"
    demand = xlsx({"demand": [["from", "to", "flow"], [4109, 1067, 5]]})
    network = read({"nodes.csv": nodes, "book.xlsx": demand}).network
    assert (network.ids, network.demand.tolist()) == (["01067", "04109"], [[0, 0], [5, 0]])
    assert (network.nodes[0].lat, network.nodes[0].lon) == (51.1, 13.7)


def test_nodes_follow_from_the_demand():
    network = read({"lanes.csv": "from,to,flow,km\n10,9,1,5\n9,2,3,4\n2,10,0,6\n"}).network
    assert network.ids == ["2", "9", "10"]
    assert network.demand.tolist() == [[0, 0, 0], [3, 0, 0], [0, 1, 0]]
    assert network.distance.tolist() == [[0, 4, 6], [4, 0, 5], [6, 5, 0]]


def test_node_columns():
    nodes = "Code;City;X;Y;Setup cost;Capacity (t);Eligible\nA;Aa;0;0;1.000,50 €;unlimited;\n"
    nodes += "B;Bb;1;0;2.000;40;no\nC;;2;0;;;yes\nTotal;;;;3.000,50;40;\n"
    found = read({"sites.csv": nodes, "od.csv": LIST}).network.nodes
    assert [(n.name, n.x, n.fixed_cost, n.capacity, n.candidate) for n in found] == [
        ("Aa", 0, 1000.5, None, True),
        ("Bb", 1, 2000, 40, False),
        (None, 2, None, None, True),
    ]


def test_an_airport_named_sum_is_no_total():
    network = read({"lanes.csv": "from,to,flow,km\nALL,SUM,1,5\n"}).network
    assert network.ids == ["ALL", "SUM"]


SCENARIOS = {
    "a column": {
        "demand.csv": "from,to,scenario,flow,probability\nA,B,low,4,75%\nA,B,peak,8,25%\n"
        "B,C,Peak,4,25%\n"
    },
    "sheets": {
        "book.xlsx": xlsx(
            {
                "Demand low": [["from", "to", "flow"], ["A", "B", 4]],
                "Scenario peak": [["", "B", "C"], ["A", 8], ["B", "", 4]],
                "Odds": [["scenario", "probability"], ["peak", 0.25], ["low", 0.75]],
            }
        )
    },
}


@pytest.mark.parametrize("form", SCENARIOS)
def test_scenarios(form):
    imported = read({"nodes.csv": NODES} | SCENARIOS[form])
    assert imported.network.demand.tolist() == [[0, 5, 0], [0, 0, 1], [0, 0, 0]]
    assert imported.model["uncertainty"]["scenarios"] == [
        {"name": "low", "probability": 0.75, "demand": [[0, 4, 0], [0, 0, 0], [0, 0, 0]]},
        {"name": "peak", "probability": 0.25, "demand": [[0, 8, 0], [0, 0, 4], [0, 0, 0]]},
    ]


OR_LIBRARY = "3\n0 0\n3000 4000\n0 8000\n1 2 3\n4 5 6\n7 8 9\n2\n3.0\n0.5\n2.0\n"


def test_the_australia_post_layout():
    imported = read({"3.2": OR_LIBRARY})
    network = imported.network
    assert (network.distance[0].tolist(), network.demand[2, 1]) == ([0, 5, 8], 8)
    assert list(dict(network.cost_factors).values()) == [3, 0.5, 2]
    assert imported.model == {"hubs": {"count": 2}}
    apart = read({"3.2": OR_LIBRARY, "FcostL.3": "7\n8\n9\n", "CapT.3": "20 30 40\n"})
    joined = read({"3lt.txt": OR_LIBRARY + "7\n8\n9\n20\n30\n40\n"})
    assert apart.network.nodes == joined.network.nodes
    assert (apart.network.nodes[1].fixed_cost, apart.network.nodes[1].capacity) == (8, 30)
    assert apart.model == {}


def test_the_contreras_layout_has_its_own_scale():
    files = {"3a.txt": (OR_LIBRARY + "7\n8\n9\n").replace("\n", " \r\r\n")}
    assert read(files).network.distance[0, 1] == 25
    assert read(files, distance_scale=1).network.distance[0, 1] == 5000


def test_the_cab_layout_and_the_options_that_scale():
    files = {"cab2.txt": " 1  1  4.  0\n 1  2  6.  576.963\n 2  1  2.  576.963\n 2  2  0.  0\n"}
    options = {"normalise_demand": True, "drop_self_demand": True, "distance_scale": 2}
    network = read(files, fixed_cost=9, transfer=0.2, **options).network
    assert network.demand.tolist() == [[0, 0.75], [0.25, 0]]
    assert (network.distance[0, 1], network.nodes[1].fixed_cost) == (1153.926, 9)
    assert network.cost_factors.transfer == 0.2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_with_a_byte_order_mark(encoding):
    request = small_request(hubs={"count": 1})
    imported = read({"plan": json.dumps(request).encode(encoding)})
    assert np.array_equal(imported.network.demand, request["instance"]["demand"])
    assert imported.model == request["model"]


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        ({"nodes.csv": NODES.replace("lat,lon", "lon,lat")}, "may be swapped"),
        ({"nodes.csv": NODES.replace("46.9,7.4", "0,0")}, "in the sea"),
        ({"nodes.csv": NODES.replace("46.9,7.4", "46.2,6.1")}, "0 apart"),
        ({"demand.csv": LIST + "A,B,1\n"}, "repeat a pair"),
        ({"km.csv": "0,1,2\n9,0,2\n2,2,0"}, "the way back"),
    ],
)
def test_likely_mistakes_are_warned_of(files, warning):
    clean = {"nodes.csv": NODES, "demand.csv": LIST}
    assert read(clean).warnings == []
    assert warning in " ".join(read(clean | files).warnings)
