"""Tables of sizes and of vehicles, direct shipments, and the template that has them all."""

import io
import json

import openpyxl
import pytest

from app.files.exports.template import template
from app.planning.requests.schemas import Model
from tests.helpers.small_network import FILES, TOWNS, places
from tests.helpers.table_files import faults, read, xlsx

BOTH = [("small", 400, 9000), ("large", None, 21000)]
SIZES = "size,capacity,fixed_cost\nsmall,400,9000\nlarge,,21000"
OF_NODES = "node,size,capacity,fixed_cost\nBrill,small,400,9000\nBrill,large,,21000\nEly,one,50,700"


def sizes_in(imported):
    return {
        node.id: [(size.name, size.capacity, size.fixed_cost) for size in node.sizes]
        for node in imported.network.nodes
        if node.sizes
    }


def with_column(header, values):
    text = places(f"id,lat,lon,{header}", "{t},{lat},{lon},{e}", extra=values)
    return FILES | {"nodes.csv": text}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", SIZES),
        ("Hubtypen.csv", SIZES.replace("size", "Typ")),
        ("hub sizes.csv", "Name,Capacity,Cost\nsmall,400,9000\nlarge,unlimited,21000"),
        ("a.csv", "Hubgröße;Kapazität;Fixkosten\nsmall;400;9.000,00\nlarge;-;21.000,00"),
        ("a.csv", "Taille;Capacité;Coût fixe\nsmall;400;9000\nlarge;;21000"),
        ("sizes.csv", ",small,large\ncapacity,400,\nfixed cost,9000,21000"),
        ("a.csv", "node,size,capacity,fixed_cost\n,small,400,9000\n,large,,21000"),
        ("a.csv", "node,size,capacity,fixed_cost\nall,small,400,9000\nall,large,,21000"),
    ],
)
def test_sizes_for_all_candidates(name, text):
    imported = read(with_column("candidate", ["yes", "no", "yes", "no", "no"]) | {name: text})
    assert (sizes_in(imported), imported.warnings) == ({"Aston": BOTH, "Crewe": BOTH}, [])


@pytest.mark.parametrize(
    "text",
    [OF_NODES, OF_NODES.replace("Brill,large", ",large"), OF_NODES.replace("size", "Option")],
)
def test_sizes_for_each_node(text):
    imported = read(FILES | {"a.csv": text})
    assert sizes_in(imported) == {"Brill": BOTH, "Ely": [("one", 50, 700)]}
    assert 'is free: "Aston", "Crewe", "Derry"' in imported.warnings[-1]


def test_own_sizes_go_before_those_for_all():
    sizes = sizes_in(read(FILES | {"a.csv": OF_NODES + "\nall,usual,10,20"}))
    assert (sizes["Brill"], sizes["Aston"]) == (BOTH, [("usual", 10, 20)])


def test_sizes_and_the_options_on_fixed_costs():
    imported = read(FILES | {"a.csv": OF_NODES}, fixed_cost=5, fixed_cost_scale=2)
    assert sizes_in(imported)["Ely"] == [("one", 50, 1400)]
    assert [node.fixed_cost for node in imported.network.nodes] == [5, None, 5, 5, None]


def test_a_row_without_figures_is_no_free_size():
    imported = read(FILES | {"a.csv": SIZES + "\nhuge,,"})
    assert (sizes_in(imported)["Ely"], '"huge"' in imported.warnings[0]) == (BOTH, True)


def test_sizes_by_their_roles():
    files = FILES | {"a.csv": "Koko,Tila,Hinta\nsmall,400,9000\nlarge,,21000"}
    imported = read(files, role=["Koko=size", "Tila=capacity", "Hinta=fixed_cost"])
    assert sizes_in(imported) == dict.fromkeys(TOWNS, BOTH)


@pytest.mark.parametrize("field", ["fixed_cost", "capacity"])
def test_a_clash_with_the_figures_of_a_node(field):
    some = with_column(field, ["", 70, "", "", ""])
    [fault] = faults(some | {"a.csv": OF_NODES})
    assert (fault.code, fault.file, fault.cell) == ("conflicting_fields", "a.csv", "B2")
    assert "Brill" in sizes_in(read(some | {"a.csv": OF_NODES}, role=[f"nodes.csv:{field}=ignore"]))
    imported = read(some | {"a.csv": SIZES})
    assert (getattr(imported.network.nodes[1], field), len(sizes_in(imported))) == (70, 4)
    assert 'get no sizes: "Brill"' in imported.warnings[0]
    [fault] = faults(with_column(field, [70] * 5) | {"a.csv": SIZES})
    assert fault.code == "conflicting_fields"


@pytest.mark.parametrize(
    ("row", "code", "cell"),
    [
        ("Brill,Small,1,2", "repeated_name", "B5"),
        ("Bril,huge,1,2", "unknown_node", "A5"),
        ("Brill,,1,2", "missing_label", "B5"),
        ("Brill,huge,-1,2", "negative", "C5"),
        ("\n".join(f"Ely,S{k},1,2" for k in range(20)), "out_of_range", "B24"),
    ],
)
def test_a_faulty_size(row, code, cell):
    [fault] = faults(FILES | {"a.csv": f"{OF_NODES}\n{row}"})
    assert (fault.code, fault.cell) == (code, cell)


@pytest.mark.parametrize("name", ["hubs.csv", "capacities.csv"])
def test_a_node_table_may_mention_a_size(name):
    imported = read(FILES | {name: places("id,Size,Capacity", "{t},{e},{k}0", extra=[*"SMLSM"])})
    assert (sizes_in(imported), imported.network.nodes[1].capacity) == ({}, 20)


FLEET = {
    "trunk": {"capacity": 2000, "cost_per_distance": 1.4, "cost_per_trip": 80},
    "spoke": {"capacity": 600, "cost_per_distance": 0.9},
}
VEHICLES = "vehicle,capacity,cost_per_distance,cost_per_trip\ntrunk,2000,1.4,80\nspoke,600,0.9,"
UNASSIGNED = VEHICLES.replace("trunk", "Semi").replace("spoke", "Van")


@pytest.mark.parametrize(
    "text",
    [
        VEHICLES,
        "Truck,Use,Payload,€/km,Cost per trip\nSemi,Linehaul,2000,1.4,80\nVan,Feeder,600,0.9,-",
        "Fahrzeug;Kapazität;Kosten je km;Kosten pro Fahrt\n"
        "Hauptlauf;2000;1,4;80\nZubringer;600;0,9;",
        ",trunk,spoke\ncapacity,2000,600\ncost per km,1.4,0.9\ncost per trip,80,",
        "name,value\nTrunk capacity,2000\nTrunk cost per km,1.4\nTrunk cost per trip,80\n"
        "Feeder capacity,600\nFeeder cost per km,0.9",
    ],
)
def test_vehicles(text):
    imported = read(FILES | {"a.csv": text})
    assert (imported.model, imported.warnings) == ({"vehicles": FLEET}, [])
    assert imported.network.as_document() == read(FILES).network.as_document()


def test_vehicles_need_their_legs():
    [fault] = faults(FILES | {"a.csv": UNASSIGNED})
    assert '"Semi=trunk"' in fault.remedy
    imported = read(FILES | {"a.csv": UNASSIGNED}, role=["Semi=trunk", "Van=spoke"])
    assert imported.model == {"vehicles": FLEET}
    sheets = {"Fleet": [line.split(",") for line in UNASSIGNED.splitlines()], "Notes": [["a"]]}
    imported = read(FILES | {"a.xlsx": xlsx(sheets)})
    assert (imported.model, '"Semi=trunk"' in imported.warnings[0]) == ({}, True)


def test_two_vehicles_for_one_leg():
    files = FILES | {"a.csv": VEHICLES + "\nLong trunk,3000,1.4,80"}
    [fault] = faults(files)
    assert (fault.code, fault.cell) == ("repeated_id", "B4")
    assert read(files, role=["Long trunk=trunk"]).model["vehicles"]["trunk"]["capacity"] == 3000


@pytest.mark.parametrize(
    ("old", "new", "code", "cell"),
    [("600", "0", "out_of_range", "B3"), ("600", "", "missing_field", "A3"),
     ("0.9", "", "missing_field", "A3"), ("1.4", "dear", "not_a_number", "C2")],
)  # fmt: skip
def test_a_faulty_vehicle(old, new, code, cell):
    [fault] = faults(FILES | {"a.csv": VEHICLES.replace(old, new)})
    assert (fault.code, fault.cell) == (code, cell)


def test_the_speeds_and_the_units_of_vehicles():
    text = "leg,Capacity (pallets),Cost per mile,Speed\ntrunk,33,2,75\nspoke,8,1,60"
    imported = read(FILES | {"a.csv": text, "units.csv": "quantity,unit\ndemand,parcels"})
    assert list(dict(imported.network.speed).values()) == [60, 75, 60]
    assert ["Nothing is converted" in one for one in imported.warnings] == [True, True]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "name,value\ndirect_factor,1.100\ndirect_min_demand,150"),
        ("direct.csv", "factor,1.1\nmin_demand,150"),
        ("a.csv", "Faktor Direktverkehr;1,1\nMindestmenge Direktverkehr;150"),
    ],
)
def test_direct_shipments(name, text):
    imported = read(FILES | {name: text})
    assert (imported.model, imported.warnings) == (
        {"direct": {"factor": 1.1, "min_demand": 150}},
        [],
    )


def test_a_least_demand_alone_allows_no_direct_shipments():
    imported = read(FILES | {"a.csv": "name,value\ndirect_min_demand,150"})
    assert (imported.model, "without a direct_factor" in imported.warnings[0]) == ({}, True)


def filled_template(settings, rows):
    workbook = openpyxl.load_workbook(io.BytesIO(template()))
    for row in range(2, 6):
        for column, value in zip("EFJ", (None, None, row / 4), strict=True):
            workbook["nodes"][f"{column}{row}"] = value
    for name, value, _ in workbook["settings"].iter_rows(min_row=2):
        value.value = settings.get(name.value)
    for sheet, own in rows.items():
        for row in own:
            workbook[sheet].append(row)
    workbook.save(file := io.BytesIO())
    return read({"network.xlsx": file.getvalue()})


def test_the_template_with_speeds_sizes_and_vehicles():
    imported = filled_template(
        {"speed": 60, "transfer_speed": 75, "max_transit_time": 24},
        {
            "sizes": [("all", *size) for size in BOTH],
            "vehicles": [("trunk", 2000, 1.4, 80), ("spoke", "600", "0.9")],
        },
    )
    network = imported.network
    assert (imported.model, imported.warnings) == ({"vehicles": FLEET, "max_transit_time": 24}, [])
    assert sizes_in(imported) == dict.fromkeys(["PAR", "LYS", "MRS"], BOTH)
    assert (list(dict(network.speed).values()), network.units.time) == ([60, 75, 60], "h")
    assert network.handling_time.tolist() == [0.5, 0.75, 1, 1.25]
    assert Model.model_validate(imported.model).vehicles.spoke.capacity == 600
    document = network.as_document()
    again = read({"a.json": json.dumps({"instance": document, "model": imported.model})})
    assert (again.network.as_document(), again.model) == (document, imported.model)


def test_the_template_with_durations_and_direct_shipments():
    ids = ["PAR", "LYS", "MRS", "LIL"]
    times = [(a, b, f"{i + j}:30") for i, a in enumerate(ids) for j, b in enumerate(ids) if i < j]
    imported = filled_template({"direct_factor": 1.2, "direct_min_demand": 90}, {"duration": times})
    assert (imported.model, imported.warnings) == (
        {"direct": {"factor": 1.2, "min_demand": 90}},
        [],
    )
    assert imported.network.duration[3].tolist() == [3.5, 4.5, 5.5, 0]
    document = imported.network.as_document()
    assert read({"a.json": json.dumps(document)}).network.as_document() == document


def test_the_template_as_it_is_adds_no_rule():
    imported = read({"network.xlsx": template()})
    network = imported.network
    assert (imported.model, imported.warnings) == ({}, [])
    assert (network.has_times, network.has_sizes, network.handling_time.any()) == (False,) * 3
