"""Matrices with more than labels around them, and sheets with more than one table."""

import pytest

from tests.helpers.small_network import (
    DEMAND,
    DISTANCE,
    LANES,
    NODES,
    POSITIONS,
    TOWNS,
    as_csv,
    flows_of,
    matrix,
    places,
    positions_of,
    turned,
)  # fmt: skip
from tests.helpers.table_files import faults, read, xlsx

NUMBERS = [1, 2, 3, 4, 5]
REGIONS = ["Middle", "", "North", "", "East"]


def with_axis_titles(table, top, side):
    rows = [["", *row] for row in matrix(table)]
    rows[1][0] = side
    return [["Pallets"], [], ["", "", top], *rows]


def twice(first, second, corner=("", "")):
    body = [[a, b, *row] for a, b, row in zip(first, second, DEMAND, strict=True)]
    return [["", "", *first], [*corner, *second], *body]


def with_totals(word):
    rows = [[*row, sum(row)] for row in DEMAND]
    return matrix([*rows, list(map(sum, turned(rows)))], "", [*TOWNS, word])


MATRICES = {
    "to and from in the corner": matrix(turned(DEMAND), "To \\ From"),
    "from and to in the corner": matrix(DEMAND, "Origin \\ Destination"),
    "letters": matrix(turned(DEMAND), "D\\O"),
    "indices": matrix(turned(DEMAND), "j\\i"),
    "axes in brackets": [["To (rows) / From (columns)"], *matrix(turned(DEMAND))],
    "arrows": matrix(turned(DEMAND), "From → To ↓"),
    "axis titles": with_axis_titles(DEMAND, "To", "From"),
    "axis titles, turned": with_axis_titles(turned(DEMAND), "Sending depot", "Receiving depot"),
    "a title that says so": [["Rows: destination, columns: origin"], *matrix(turned(DEMAND))],
    "a title that does not": [["Flows to and from the depots"], *matrix(DEMAND)],
    "as pandas writes it": [["origin", *TOWNS], ["destination"], *matrix(turned(DEMAND))[1:]],
    "a pivot table": [["Sum of kg", "From"], *matrix(turned(DEMAND), "To")],
    "names and then numbers": twice(TOWNS, NUMBERS, ("Place", "No")),
    "numbers and then names": twice(NUMBERS, TOWNS),
    "regions and then names": twice(REGIONS, TOWNS),
    "a sign on the diagonal": matrix(
        [["NA" if i == j else q for j, q in enumerate(row)] for i, row in enumerate(DEMAND)]
    ),
    "a pivot table with a row for blanks": [*matrix(DEMAND, "From"), ["(blank)"]],
    "totals first": [
        ["", "Sum", *TOWNS],
        *([row[0], row[-1], *row[1:-1]] for row in with_totals("Sum")[:0:-1]),
    ],
    "a lone grand total": [*matrix(DEMAND), [*[""] * 6, 1160]],
    "totals": with_totals("Total"),
    "totals in an unknown language": with_totals("Yhteensä"),
}


@pytest.mark.parametrize("form", MATRICES)
def test_a_matrix_is_read_the_right_way_round(form):
    imported = read({"nodes.csv": NODES, "demand.xlsx": xlsx({"Sheet1": MATRICES[form]})})
    assert (flows_of(imported.network), imported.warnings) == (DEMAND, [])


def test_an_unclear_corner_is_named_with_the_option_that_turns_it():
    files = {"nodes.csv": NODES, "demand.csv": as_csv(matrix(DEMAND, "Destination"))}
    assert 'rows=origin"' in read(files).warnings[0]
    assert flows_of(read(files, role=["demand.csv:rows=origin"]).network) == DEMAND


@pytest.mark.parametrize(
    "name", ["Port of Aston North Quay", "Total Quay", "Aston Ltd.", "#1", "Gate: 4"]
)
@pytest.mark.parametrize("at", [0, 4])
def test_a_label_is_no_title_and_no_total(name, at):
    towns = [name if k == at else town for k, town in enumerate(TOWNS)]
    files = {"nodes.csv": places(towns=towns), "demand.csv": as_csv(matrix(DEMAND, "", towns))}
    assert flows_of(read(files).network, towns) == DEMAND


def beside(*tables):
    height, widths = max(map(len, tables)), [max(map(len, table)) + 1 for table in tables]
    return [
        [
            cell
            for table, width in zip(tables, widths, strict=True)
            for cell in [*(table[i] if i < len(table) else []), *[""] * width][:width]
        ]
        for i in range(height)
    ]


FLOW, KM = [["Flow"], *matrix(DEMAND)], [["Distance"], *matrix(DISTANCE)]
LISTED, PLACED = ([line.split(",") for line in text.splitlines()] for text in (LANES, NODES))
FACTORS = [["Cost factors"], ["transfer", 0.4]]
SHEETS = {
    "below each other": [*KM, [], *FLOW],
    "without a gap": [*FLOW, *KM],
    "side by side": beside(FLOW, KM),
    "without titles": [*matrix(DISTANCE), [], *matrix(DEMAND)],
    "a list beside a matrix": beside(LISTED, KM),
    "both ways": [*beside([["Sites"], *PLACED], FACTORS), [], [], *beside(FLOW, KM)],
}


@pytest.mark.parametrize("form", SHEETS)
@pytest.mark.parametrize("is_text", [False, True])
def test_several_tables_on_one_sheet(form, is_text):
    rows = SHEETS[form]
    network = read({"plan": as_csv(rows) if is_text else xlsx({"data": rows})}).network
    assert (flows_of(network), network.distance[0].tolist()) == (DEMAND, DISTANCE[0])
    assert network.cost_factors.transfer == (0.4 if form == "both ways" else 0.75)


@pytest.mark.parametrize(
    "rows",
    [
        [*PLACED, [], *LISTED],
        [*turned(PLACED), [], *LISTED],
        [["Plants"], *PLACED[:3], [], ["Shops"], PLACED[0], *PLACED[3:], [], *LISTED],
        beside(PLACED, LISTED),
        beside(LISTED, PLACED),
    ],
)
def test_nodes_and_flows_on_one_sheet(rows):
    network = read({"plan.csv": as_csv(rows)}).network
    assert (flows_of(network), positions_of(network)) == (DEMAND, POSITIONS)


def test_bare_matrices_under_their_titles():
    network = read(
        {"plan.xlsx": xlsx({"a": [["Distance"], *DISTANCE, [], ["Flow"], *DEMAND]})}
    ).network
    assert (network.demand.tolist(), network.distance.tolist()) == (DEMAND, DISTANCE)


def test_rival_tables_on_one_sheet_are_chosen_by_their_titles():
    files = {
        "nodes.csv": NODES,
        "plan.csv": as_csv([["Flow 2026"], *matrix(DEMAND), [], ["Flow 2027"], *matrix(DISTANCE)]),
    }
    [fault] = faults(files)
    assert '"Flow 2026=demand" or "Flow 2027=demand"' in fault.remedy
    assert flows_of(read(files, role=["Flow 2026=demand"]).network) == DEMAND


def test_every_table_that_is_left_out_is_named():
    sheets = {
        "Flow": matrix(DEMAND),
        "Distance": matrix(DISTANCE),
        "Lead time": matrix(DISTANCE),
        "Tariffs": matrix(DISTANCE),
        "Sheet7": matrix(DISTANCE),
        "Notes": [["Budget", 12]],
    }
    warnings = " ".join(read({"plan.xlsx": xlsx(sheets)}).warnings)
    assert [name for name in sheets if f'sheet "{name}" was left out' in warnings] == list(sheets)[
        2:
    ]


def test_numbered_places_on_the_sides_of_a_matrix():
    nodes = places(towns=[11, 12, 13, 501, 502])
    for text in (
        "To \\ From,11,12,13\n501,4,0,0\n502,0,0,9",
        '"",X11,X502,X501\n11,0,0,4\n501,0,0,0\n13,0,9,0',
    ):
        demand = read({"nodes.csv": nodes, "demand.csv": text}).network.demand
        assert (demand[0, 3], demand[2, 4], demand.sum()) == (4, 9, 13)


def test_large_bare_matrices_below_each_other():
    demand = [[(i * 7 + j * j) % 11 for j in range(70)] for i in range(70)]
    distance = [[abs(i - j) for j in range(70)] for i in range(70)]
    network = read({"plan.csv": as_csv([*demand, [], *distance])}).network
    assert (network.demand.tolist(), network.distance.tolist()) == (demand, distance)


def test_numbered_matrices_below_each_other():
    rows = [*matrix(DEMAND, "", NUMBERS), [], *matrix(DISTANCE, "", NUMBERS)]
    network = read({"plan.xlsx": xlsx({"data": rows})}).network
    assert (network.demand.tolist(), network.distance.tolist()) == (DEMAND, DISTANCE)


def test_goods_are_taken_to_go_from_plants_to_customers_aloud():
    imported = read(
        {"nodes.csv": NODES, "demand.csv": as_csv(matrix(turned(DEMAND), "Customer / Plant"))}
    )
    assert (flows_of(imported.network), "rows=origin" in imported.warnings[0]) == (DEMAND, True)
