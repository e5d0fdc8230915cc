"""Handling costs beside the other figures of a node, and the labels of all figures."""

import pytest

from tests.helpers.small_network import DEMAND, DISTANCE, FILES, TOWNS, lanes, matrix, places
from tests.helpers.table_files import delimited, faults, read, xlsx

COSTS = [0.12, 0.3, 0.25, 0.4, 0.18]


def with_column(header, values=COSTS):
    return FILES | {
        "nodes.csv": places(f"id,lat,lon,{header}", "{t},{lat},{lon},{e}", extra=values)
    }


def costs_in(imported):
    nodes = imported.network.nodes
    return [node.handling_cost for node in nodes], [node.fixed_cost for node in nodes]


@pytest.mark.parametrize(
    "header",
    ["handling_cost", "Handling cost", "Sorting cost (EUR/parcel)", "Cost per parcel",
     "Hub cost (EUR/parcel)", "Handling (€/pallet)", "Handling fee", "Umschlagkosten",
     "Sortierkosten je Paket", "Coût de tri par colis", "Coût de manutention",
     "Coste de manipulación", "Variable handling cost", "分拣成本"],
)  # fmt: skip
def test_a_handling_cost(header):
    imported = read(with_column(header))
    assert (costs_in(imported), imported.warnings) == ((COSTS, [None] * 5), [])


@pytest.mark.parametrize(
    "header",
    ["Handling hours per day", "Handling",
     "Handling cost per year", "Annual handling cost", "Handling cost per hour", "Storage cost",
     "Handling cost per 100 kg", "Delivery cost per parcel", "Revenue per parcel", "Cost per km",
     "Sort rate (parcels/h)"],
)  # fmt: skip
def test_what_is_no_handling_cost_is_left_out_and_named(header):
    imported = read(with_column(header))
    assert costs_in(imported) == ([None] * 5, [None] * 5)
    assert f'"{header}"' in imported.warnings[0]
    stated = read(with_column(header), role=[f"{header}=handling_cost"])
    assert costs_in(stated)[0] == COSTS


@pytest.mark.parametrize("header", ["Variable cost", "Unit cost", "Handling cost (cents/parcel)"])
def test_a_doubtful_handling_cost_is_read_aloud(header):
    imported = read(with_column(header))
    assert (costs_in(imported)[0], f'"{header}"' in imported.warnings[0]) == (COSTS, True)


@pytest.mark.parametrize("fixed", ["Fixed cost", "Cost", "Fixed handling cost", "Hub cost"])
@pytest.mark.parametrize("name", ["hub costs.csv", "sites.csv"])
def test_fixed_and_handling_costs_stay_apart(name, fixed):
    text = places(f"id,Handling cost,{fixed}", "{t},{e},{k}00", extra=COSTS)
    assert costs_in(read(FILES | {name: text})) == (COSTS, [100, 200, 300, 400, 500])


@pytest.mark.parametrize(
    ("name", "header", "pattern"),
    [
        ("handling costs.csv", "id,cost", "{t},{e}"),
        ("handling costs.csv", "", "{t},{e}"),
        ("handling_cost.txt", "", "{e}"),
        ("handling.csv", "Site,Cost", "{t},{e}"),
        ("hub costs.csv", "id,Cost per parcel", "{t},{e}"),
    ],
)
def test_handling_costs_in_a_table_of_their_own(name, header, pattern):
    imported = read(FILES | {name: places(header, pattern, extra=COSTS)})
    assert costs_in(imported) == (COSTS, [None] * 5)


def test_one_handling_cost_for_all():
    imported = read(FILES | {"parameters.csv": "name,value\ntransfer,0.6\nhandling cost,0.2"})
    assert costs_in(imported)[0] == [0.2] * 5


@pytest.mark.parametrize(("cell", "code"), [("-0.2", "negative"), ("tbd", "not_a_number")])
def test_a_faulty_handling_cost(cell, code):
    [fault] = faults(with_column("Handling cost", [0.1, "", cell, "-", 0.3]))
    assert (fault.code, fault.file, fault.cell) == (code, "nodes.csv", "D4")


def units_in(imported):
    units = imported.network.units
    return units and units.model_dump(exclude_none=True)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("units.csv", "quantity,unit\ndemand,totes\nmoney,kSEK\ntime,"),
        ("x.csv", "Quantity,Unit,Remark\nVolume,totes,full ones\nCurrency,kSEK,"),
        ("units.csv", "demand,totes\ncost,kSEK"),
        ("units.csv", "demand,money\ntotes,kSEK"),
        ("Einheiten.csv", "Größe;Einheit\nMenge;totes\nWährung;kSEK"),
    ],
)
def test_a_table_of_units(name, text):
    imported = read(FILES | {name: text})
    assert (units_in(imported), imported.warnings) == ({"demand": "totes", "money": "kSEK"}, [])
    assert imported.network.demand.tolist() == DEMAND


def test_a_sheet_called_units_can_hold_the_demand():
    imported = read({"nodes.csv": FILES["nodes.csv"], "a.xlsx": xlsx({"Units": matrix(DEMAND)})})
    assert (imported.network.demand.tolist(), units_in(imported)) == (DEMAND, None)


def test_units_that_cannot_be_used():
    assert '"fuel"' in read(FILES | {"units.csv": "demand,kg\nfuel,l"}).warnings[0]
    assert "are in km" in read(FILES | {"units.csv": "quantity,unit\ndistance,mi"}).warnings[0]
    [fault] = faults(FILES | {"units.csv": "quantity,unit\ncost,EUR\ncurrency,USD"})
    assert (fault.code, fault.cell) == ("repeated_id", "B3")


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Pallets", "pallets"), ("Demand (kg)", "kg"), ("weekly_parcels", "parcels"), ("flow", None),
     ("Demand (1000 kg)", None), ("Demand (thousand parcels)", None), ("k parcels", None)],
)  # fmt: skip
def test_the_unit_in_a_header_of_the_demand(header, unit):
    files = FILES | {"demand.csv": lanes(f"from,to,{header}", "{o},{d},{q}")}
    assert units_in(read(files)) == (unit and {"demand": unit})
    assert units_in(read(files, normalise_demand=True)) is None


@pytest.mark.parametrize(
    ("fixed", "unit"), [("Rent (€)", "EUR"), ("Rent (k€)", None), ("Rent (USD)", None)]
)
def test_money_has_a_unit_if_all_its_headers_agree(fixed, unit):
    imported = read(with_column(f"Handling (EUR/parcel),{fixed}", ["0.5,70"] * 5))
    assert units_in(imported) == (unit and {"money": unit})
    assert any("EUR and in USD" in one for one in imported.warnings) == ("USD" in fixed)


def test_miles_are_not_converted():
    rows = [(a, b, DISTANCE[i][j]) for i, a in enumerate(TOWNS) for j, b in enumerate(TOWNS)]
    files = FILES | {"roads.csv": delimited([("from", "to", "Distance (miles)"), *rows])}
    imported = read(files)
    assert units_in(imported) == {"distance": "miles"}
    assert imported.network.distance.tolist() == DISTANCE
    assert units_in(read(files, distance_scale=1.609)) is None
