"""Which columns of a list are its ends and its quantity."""

import pytest

from tests.helpers.small_network import (
    DEMAND,
    DISTANCE,
    FILES,
    LANES,
    NODES,
    PAIRS,
    POSITIONS,
    TOWNS,
    flows_of,
    lanes,
    places,
    positions_of,
)  # fmt: skip
from tests.helpers.table_files import faults, read, xlsx

# A header, its rows, and what the warnings must name.
READ = [
    ("Ship To,Ship From,Pallets", "{d},{o},{q}", None),
    ("Consignee,Shipper,Cartons", "{d},{o},{q}", None),
    ("Delivery depot,Totes,Pickup depot", "{d},{q},{o}", None),
    ("Receiving plant,Cases per month,Supplied by", "{d},{q},{o}", None),
    ("Date,Ship From,Ship To,Pallets", "2026-01-{k:02},{o},{d},{q}", None),
    ("Valid from,Valid to,From,To,kg", "2026-01-01,2026-12-31,{o},{d},{q}", None),
    ("Source,From,To,kg", "SAP,{o},{d},{q}", None),
    ("Origin state,Origin city,Dest state,Dest city,Loads", "EN,{o},EN,{d},{q}", None),
    ("#,origin,destination,demand", "{k},{o},{d},{q}", '"#"'),
    ("Order No,From,To,Pieces", "{n},{o},{d},{q}", '"Order No"'),
    ("Order,From,To,Bales", "{n},{o},{d},{q}", '"Order"'),
    ("Docket,From,To,Bales", "{n},{o},{d},{q}", "running number"),
    ("Parcel no,From,To,No of parcels", "{r},{o},{d},{q}", '"Parcel no"'),
    ("from,to,Vuosi,Määrä", "{o},{d},2025,{q}", "years"),
    ("from,to,Postinumero,Määrä", "{o},{d},{oz},{q}", '"Postinumero"'),
    ("from,to,cartons,unit price", "{o},{d},{q},{r}.5", '"unit price"'),
    ("from,to,kg per parcel,parcels per day", "{o},{d},{r},{q}", '"kg per parcel"'),
    ("from,to,Amount (EUR),Drums", "{o},{d},{km},{q}", '"Amount (EUR)"'),
    ("from,to,Amount,Hectolitres", "{o},{d},€{km},{q}", '"Amount"'),
    ("from,to,demand,lead time (days)", "{o},{d},{q},{r}", '"lead time (days)"'),
    ("from,to,demand,freight cost", "{o},{d},{q},{km}", '"freight cost=distance"'),
    ("from,to,demand,cost per km", "{o},{d},{q},{r}", '"cost per km"'),
    ("from,to,Jan,Feb,Mar,Total", "{o},{d},0,{q},0,{q}", "sums up"),
    ("from,to,Trays,Load factor,Value per unit", "{o},{d},{q},0.{r},{r}", '"Load factor"'),
    ("from,to,Flow rate (t/h)", "{o},{d},{q}", None),
    ("from,to,Sales volume", "{o},{d},{q}", None),
    ("from,to,Number", "{o},{d},{q}", '"Number"'),
    ("from,to,kg,Trays", "{o},{d},{q},{r}", '"Trays=demand"'),
    ("from,to,Euro pallets,Volume discount", "{o},{d},{q},{r}", '"Volume discount"'),
    ("from,to,Truck,Skids,Invoice amount", "{o},{d},{r},{q},{km}", '"Truck"'),
    ("from,to,kg,Length (cm),Empty km", "{o},{d},{q},{r},{km}", '"Empty km"'),
    ("Lane,Tonnes", "{o}-{d},{q}", None),
    ("from,to,weight", "{o},{d},{q} kg", None),
    ("from,to,weight\n-,-,kg", "{o},{d},{q}", None),
    ("from,to,weight\n,,[t/a]", "{o},{d},{q}", None),
    ("Lähtö,Kohde,Määrä", "{o},{d},{q}", "the other way round"),
    ("", "{o},{d},{q}", "the other way round"),
    ("", "{k},2026-01-05,{o},{d},{q}", '"column A"'),
    ("Varış İli,Çıkış İli,Koli Adedi", "{d},{o},{q}", None),
    ("Cidade de destino,Cidade de origem,Frete,Quantidade", "{d},{o},{r},{q}", '"Frete"'),
    ("Arrivo,Partenza,Numero ordine,Colli", "{d},{o},{r},{q}", '"Numero ordine"'),
    ("Naar,Van,Ordernummer,Aantal", "{d},{o},{r},{q}", '"Ordernummer"'),
    ("目的地,始发地,运费,件数", "{d},{o},{r},{q}", '"运费"'),
]  # fmt: skip


@pytest.mark.parametrize(("header", "pattern", "named"), READ, ids=[row[0] for row in READ])
def test_the_ends_and_the_quantity_are_found(header, pattern, named):
    imported = read({"nodes.csv": NODES, "shipments.csv": lanes(header, pattern)})
    assert flows_of(imported.network) == DEMAND
    assert imported.network.given_distance is None
    assert named in " ".join(imported.warnings) if named else imported.warnings == []


def test_rival_quantities_are_listed_with_their_values_and_options():
    log = lanes("Shipment id,From,To,Pieces,Weight (kg),Price", "{n},{o},{d},{q},{km},{r}")
    files = {"nodes.csv": NODES, "log.csv": log}
    [fault] = faults(files)
    assert '"Pieces" (37, 112, 8), "Weight (kg)" (121, 94, 602)' in fault.message
    assert '"Pieces=demand" or "Weight (kg)=demand"' in fault.remedy
    assert "Shipment id" not in fault.remedy
    assert "Price" not in fault.remedy
    assert flows_of(read(files, role=["Pieces=demand"]).network) == DEMAND


@pytest.mark.parametrize(
    ("header", "cell"),
    [("month", "{r}"), ("Year", "2025"), ("ref", "{n}"), ("x1", "{n}"), ("tariff", "{r}.5")],
)
def test_the_name_of_a_file_makes_no_quantity_of_a_number(header, cell):
    files = {"nodes.csv": NODES, "demand.csv": lanes(f"from,to,{header}", "{o},{d}," + cell)}
    [fault] = faults(files)
    assert (fault.code, fault.option) == ("missing_table", "count_rows")
    assert f'"{header}"' in fault.message
    assert f"{header}=" not in fault.remedy
    assert read(files, count_rows=True).network.demand.sum() == len(PAIRS)


def test_a_lead_time_does_not_stand_in_for_missing_distances():
    [fault] = faults({"od.csv": lanes("from,to,flow,transit days", "{o},{d},{q},{r}")})
    assert fault.code == "missing_distance"


def test_a_cost_stands_in_for_missing_distances_aloud():
    imported = read({"od.csv": lanes("from,to,flow,unit cost", "{o},{d},{q},{km}")})
    assert imported.network.distance[0, 1] == DISTANCE[0][1]
    assert '"unit cost" is taken for the distance' in imported.warnings[0]


def test_distances_of_some_lanes_name_the_way_to_do_without():
    files = {"nodes.csv": NODES, "demand.csv": "from,to,flow,km\nAston,Ely,4,188\n"}
    [fault] = faults(files)
    assert '"km=ignore"' in fault.remedy
    assert read(files, role=["km=ignore"]).network.given_distance is None


OWN_POSITIONS = [
    ("from,o_lat,o_lon,to,d_lat,d_lon,t", "{o},{op[0]},{op[1]},{d},{dp[0]},{dp[1]},{q}"),
    ("from,to,lat_s,lon_s,lat_b,lon_b,kg", "{o},{d},{op[0]},{op[1]},{dp[0]},{dp[1]},{q}"),
    ("To,Lat,Lon,From,Lat,Lon,kg", "{d},{dp[0]},{dp[1]},{o},{op[0]},{op[1]},{q}"),
    ("from,to,lat2,lon2,lat1,lon1,kg", "{o},{d},{dp[0]},{dp[1]},{op[0]},{op[1]},{q}"),
    ("To,,,From,,,\nCity,Lat,Lon,City,Lat,Lon,kg", "{d},{dp[0]},{dp[1]},{o},{op[0]},{op[1]},{q}"),
    ("from;to;from gps;to gps;kg", "{o};{d};{op[0]}, {op[1]};{dp[0]}, {dp[1]};{q}"),
]  # fmt: skip


@pytest.mark.parametrize(("header", "pattern"), OWN_POSITIONS)
def test_rows_that_carry_their_positions(header, pattern):
    network = read({"lanes.csv": lanes(header, pattern)}).network
    assert (flows_of(network), positions_of(network)) == (DEMAND, POSITIONS)


def test_ends_that_are_only_positions():
    files = {
        "a.csv": lanes(
            "kg,drop_lat,drop_lng,pickup_lat,pickup_lng", "{q},{dp[0]}0,{dp[1]},{op[0]},{op[1]}"
        )
    }
    ids = [f"{lat}, {lon}" for lat, lon in POSITIONS]
    network = read(files).network
    assert (flows_of(network, ids), positions_of(network, ids)) == (DEMAND, POSITIONS)
    assert flows_of(read(files | {"nodes.csv": NODES}).network) == DEMAND


def test_one_name_for_two_positions_is_refused():
    header, pattern = OWN_POSITIONS[0]
    [fault] = faults({"a.csv": lanes(header, pattern) + "Ely,39.25,0.26,Aston,52.51,-1.88,4\n"})
    assert (fault.code, fault.cell) == ("repeated_id", "A20")


def grouped(head, line, foot=None):
    rows = []
    for i, town in enumerate(TOWNS):
        flows = [(TOWNS[j], amount) for j, amount in enumerate(DEMAND[i]) if amount]
        rows += head(town, sum(DEMAND[i]))
        rows += [line(town if k == 0 else "", *flow) for k, flow in enumerate(flows)]
        rows += foot(town, sum(DEMAND[i])) if foot else []
    return rows


def tabular(word):
    return grouped(lambda *_: [], lambda *row: row, lambda town, kg: [[f"{town} {word}", "", kg]])


TOTAL = sum(map(sum, DEMAND))
PIVOTS = {
    "tabular": [["From", "To", "Sum of kg"], *grouped(lambda *_: [], lambda *row: row)],
    "tabular with subtotals": [
        ["Year", 2025], [], ["From", "To", "Sum of kg"],
        *tabular("Total"),
        ["Grand Total", "", TOTAL],
    ],
    "subtotals in an unknown language": [
        ["From", "To", "kg"],
        *tabular("yht."),
        ["Kaikki", "", TOTAL],
    ],
    "outline": [
        ["From", "To", "kg"],
        *grouped(lambda town, total: [[town, "", total]], lambda _, *flow: ["", *flow]),
    ],
    "three levels": [
        ["From", "To", "Product", "kg"],
        *(
            row for *ends, kg in tabular("") if ends[1]
            for row in ([*ends, "dry", 1], ["", "", "cold", kg - 1])
        ),
    ],
    "compact": [
        ["Row Labels", "Sum of kg"],
        *grouped(lambda *head: [head], lambda _, *flow: flow), ["Grand Total", TOTAL],
    ],
}  # fmt: skip


@pytest.mark.parametrize("form", PIVOTS)
def test_pivot_tables(form):
    imported = read({"nodes.csv": NODES, "pivot.xlsx": xlsx({"Sheet1": PIVOTS[form]})})
    assert flows_of(imported.network) == DEMAND
    assert "pivot table" in " ".join(imported.warnings)


def test_a_gap_in_a_plain_list_is_not_filled():
    gapped = LANES.replace("\nAston,Crewe", "\n,Crewe")
    assert faults(FILES | {"demand.csv": gapped})[0].code == "missing_label"


@pytest.mark.parametrize(
    "name",
    ["Total Quay", "Paris Total", "Sum of Parts", "Aston Freight Ltd.", "#5 Depot", "Gate: north",
     "The old shed by the river", "Destination Park", "Summe Nord"],
)  # fmt: skip
@pytest.mark.parametrize("at", [0, 4])
@pytest.mark.parametrize("header", ["from,to,flow", ""])
def test_a_place_is_no_title_and_no_total(name, at, header):
    towns = [name if k == at else town for k, town in enumerate(TOWNS)]
    demand = lanes(header, "{o},{d},{q}", towns) + f"Total,,{TOTAL}\n"
    network = read({"nodes.csv": places(towns=towns), "demand.csv": demand}).network
    assert (network.ids, flows_of(network, towns)) == (towns, DEMAND)


def test_a_total_that_does_not_add_up_is_named():
    imported = read(FILES | {"demand.csv": LANES + "Total,,99\n"})
    assert flows_of(imported.network) == DEMAND
    assert "is not the sum" in imported.warnings[0]


def test_a_header_on_each_page():
    header, *rows = LANES.splitlines()
    paged = [header, *rows[:7], "", "Page 2", header, *rows[7:], "18 rows selected"]
    assert flows_of(read(FILES | {"demand.csv": "\n".join(paged)}).network) == DEMAND


def test_both_directions_in_one_row():
    rows = [
        f"{TOWNS[i]},{TOWNS[j]},{DEMAND[i][j]},{DEMAND[j][i]}" for i in range(5) for j in range(i)
    ]
    imported = read(FILES | {"demand.csv": "\n".join(["A,B,kg A to B,kg B to A", *rows])})
    assert flows_of(imported.network) == DEMAND
    assert "way back" in " ".join(imported.warnings)


@pytest.mark.parametrize(
    ("header", "cells", "warning"),
    [("Unit", ("kg", "lb"), "several units"), ("Status", ("done", "Cancelled"), '"Cancelled"')],
)
def test_rows_that_may_not_add_up_are_named(header, cells, warning):
    log = f"from,to,qty,{header}\nAston,Ely,4,{cells[0]}\nEly,Aston,9,{cells[1]}\n"
    assert warning in read({"nodes.csv": NODES, "log.csv": log}).warnings[0]


def test_a_column_that_is_left_out_can_settle_the_decimal_mark():
    log = "from;to;Preis;kg\nAston;Ely;12,50;4.979\n"
    assert read({"nodes.csv": NODES, "log.csv": log}).network.demand.sum() == 4979


def test_namesakes_go_by_their_state():
    files = {
        "cities.csv": "city,state,lat,lon\nPortland,OR,45.5,-122.7\nPortland,ME,43.7,-70.3",
        "loads.csv": "From city,From state,To city,To state,lbs\nPortland,ME,Portland,OR,7",
    }
    network = read(files).network
    assert network.ids == ["Portland, OR", "Portland, ME"]
    assert network.demand.tolist() == [[0, 0], [7, 0]]


def test_a_row_without_a_quantity_is_named():
    assert "first in C20" in read(FILES | {"demand.csv": LANES + "Ely,Ely,\n"}).warnings[0]
