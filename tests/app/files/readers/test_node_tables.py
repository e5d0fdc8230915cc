"""Keys, positions, costs and candidates in tables of places."""

import pytest

from app.service.settings import Settings
from tests.helpers.small_network import (
    DEMAND,
    DISTANCE,
    FILES,
    LANES,
    NODES,
    POSITIONS,
    TOWNS,
    as_csv,
    flows_of,
    lanes,
    matrix,
    places,
    positions_of,
)  # fmt: skip
from tests.helpers.table_files import faults, read, xlsx

FORMS = [
    ("id,code,lat,lon", "{k},{t},{lat},{lon}"),
    (",Street,Zip,Stop,lat,lon", "{k},High St {k},9{k}01,{t},{lat},{lon}"),
    ("id,lat,lon\n-,deg,deg", "{t},{lat},{lon}"),
    ("id,Latitude,N/S,Longitude,E/W", "{t},{lat},N,{west},{side}"),
    ("id,lat,,lon,Side", "{t},{lat},N,{west},{side}"),
    ("id,lat,lon", "{t},{lat}° N,{west}° {side}"),
    ("id,lat,lon,Quadrant", "{t},{lat},{west},N{side}"),
    ("id,lat_deg,lon_deg,lat,lon", "{t},5{k},{k},{lat},{lon}"),
    ("id,Region,lat,lon", "{t},S,{lat},{lon}"),
    ("id;geometry", "{t};POINT ({lon} {lat})"),
    ("İl,Boylam,Enlem", "{t},{lon},{lat}"),
    ("Plaats,Lengtegraad,Breedtegraad", "{t},{lon},{lat}"),
    ("Città,Longitudine,Latitudine", "{t},{lon},{lat}"),
    ("城市,经度,纬度", "{t},{lon},{lat}"),
    ("Paikka,Leveys,Pituus", "{t},{lat},{lon}"),
    ("", "{t},{lat},{lon}"),
]


@pytest.mark.parametrize(("header", "pattern"), FORMS, ids=[form[0] for form in FORMS])
def test_the_key_and_the_positions_are_found(header, pattern):
    network = read({"a.csv": places(header, pattern), "b.csv": LANES}).network
    assert (flows_of(network), positions_of(network)) == (DEMAND, POSITIONS)


@pytest.mark.parametrize(
    "text",
    [
        'id,lat,lon\nA,"33°30\'00""S","70°45\'W"\nB,1,1',
        "id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\nA,33,30,0,S,70,45,0,W\nB,1,0,0,N,1,0,0,E",
        "id,Latitude (°S),Longitude (°W)\nA,33.5,70.75\nB,1,1",
        "id,lat,N/S,lon,E/O\nA,33.5,S,70.75,O\nB,1,N,1,E",
    ],
)
def test_south_and_west(text):
    node = read({"nodes.csv": text, "od.csv": "from,to,flow\nA,B,1"}).network.nodes[0]
    assert (node.lat, node.lon) == (-33.5, -70.75)


def test_an_o_that_can_be_east_or_west_is_refused():
    files = {
        "nodes.csv": "id,lat,lon,Hemisphere\nA,3.5,7.5,O\nB,1,1,O",
        "od.csv": "from,to,flow\nA,B,1",
    }
    assert faults(files)[0].cell == "D2"


def test_degrees_under_x_and_y_are_named():
    files = FILES | {"nodes.csv": places("X,Y,id", "{lon},{lat},{t}")}
    [warning] = read(files).warnings
    assert '"X=lon" and "Y=lat"' in warning
    assert positions_of(read(files, role=["X=lon", "Y=lat"]).network) == POSITIONS
    assert read(FILES | {"nodes.csv": places("id,x,y", "{t},{k},{k}0")}).warnings == []


@pytest.mark.parametrize(
    "header",
    ["Opening year", "Opening", "Opening hours", "Setup time", "Cost centre", "Rent per m2",
     "Cost of living", "Parking capacity", "Capacity used (%)", "Waiting time", "Population",
     "Truck capacity", "Rent index", "Hub rate"],
)  # fmt: skip
def test_a_stray_column_is_left_out_and_named(header):
    nodes = places(
        f"id,lat,lon,{header}", "{t},{lat},{lon},{e}", extra=[1990, 2004, 1987, 2011, 1999]
    )
    imported = read(FILES | {"nodes.csv": nodes})
    assert imported.network.nodes == read(FILES).network.nodes
    assert f'"{header}"' in imported.warnings[0]


@pytest.mark.parametrize(
    ("header", "field"),
    [
        *((header, "fixed_cost") for header in ("Annual rent (k€)", "Fixed cost per year", "cost")),
        *((header, "fixed_cost") for header in ("Sabit maliyet", "Vaste kosten", "Fixed fee")),
        *((header, "capacity") for header in ("Sorting capacity (parcels/h)", "capacity_totes")),
        *((header, "capacity") for header in ("Max throughput", "处理能力")),
    ],
)
def test_costs_and_capacities(header, field):
    nodes = places(f"id,lat,lon,{header}", "{t},{lat},{lon},{k}00")
    assert getattr(read(FILES | {"nodes.csv": nodes}).network.nodes[1], field) == 200


def candidates_in(imported):
    return [node.id for node in imported.network.nodes if node.candidate]


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        ("Can be hub", "yes", "no"),
        ("hub_allowed", "1", "0"),
        ("Hub?", "x", ""),
        ("Aday", "Evet", "Hayır"),
        ("Potential site", "TRUE", "FALSE"),
        ("Hub forbidden", "N", "Y"),
        ("Hub or not", "T", "F"),
        ("Hub status", "Allowed", "Not allowed"),
        ("Role", "Potential DC", "Customer"),
        ("Kan være hub", "ja", "nei"),
        ("Type", "Candidate", "Shop"),
    ],
)
def test_a_column_of_candidates(header, yes, no):
    nodes = places(f"id,lat,lon,{header}", "{t},{lat},{lon},{e}", extra=[no, yes, no, yes, no])
    assert candidates_in(read(FILES | {"nodes.csv": nodes})) == ["Brill", "Derry"]


@pytest.mark.parametrize(
    ("header", "marks"), [("Current hub", "YN"), ("Rail", "10"), ("Type", ["Hub", "Spoke"])]
)
def test_a_column_that_may_mark_candidates_is_named(header, marks):
    nodes = places(
        f"id,lat,lon,{header}", "{t},{lat},{lon},{e}", extra=[marks[k % 2] for k in range(5)]
    )
    imported = read(FILES | {"nodes.csv": nodes})
    assert candidates_in(imported) == TOWNS
    assert f'"{header}=candidate"' in imported.warnings[0]
    stated = read(FILES | {"nodes.csv": nodes}, role=[f"{header}=candidate"])
    assert candidates_in(stated) == ["Aston", "Crewe", "Ely"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("candidate hubs.csv", "City,Fixed cost\nBrill,400\nDerry,300"),
        ("candidates.csv", "Brill\nDerry"),
        ("possible_sites.csv", "Site\nBrill\nDerry"),
        ("hubs.csv", "id,lat,lon\nBrill,51.82,-1.05\nDerry,54.99,-7.31"),
        ("list.csv", "Candidate hubs\nBrill\nDerry"),
    ],
)
def test_a_table_of_candidates(name, text):
    imported = read(FILES | {name: text})
    assert (imported.network.ids, candidates_in(imported)) == (TOWNS, ["Brill", "Derry"])
    assert '"Aston", "Crewe", "Ely"' in " ".join(imported.warnings)


def test_a_list_of_some_places_is_not_passed_over_in_silence():
    assert '"extra.csv=candidate"' in " ".join(
        read(FILES | {"extra.csv": "Site\nBrill\nDerry"}).warnings
    )


def test_costs_for_only_some_nodes_are_named():
    [warning] = read(FILES | {"fixed costs.csv": "id,cost\nBrill,400\nDerry,300"}).warnings
    assert "a hub there is free" in warning
    assert '"fixed costs.csv=candidate"' in warning


def test_nodes_in_several_tables():
    header, *rows = NODES.splitlines()
    files = {"demand.csv": LANES, "senders.csv": "\n".join([header, *rows[:3]])}
    network = read(files | {"receivers.csv": "\n".join([header, *rows[2:]])}).network
    assert (network.ids, positions_of(network)) == (TOWNS, POSITIONS)
    clashing = "\n".join([header, "Crewe,40.5,-2.44", *rows[3:]])
    assert faults(files | {"receivers.csv": clashing})[0].code == "ambiguous_role"


def test_each_table_may_use_its_own_key():
    codes = [town[:3].upper() + "1" for town in TOWNS]
    files = {
        "nodes.csv": places("no,code,town", "{k},{e},{t}", extra=codes),
        "demand.csv": lanes("from,to,flow", "{o},{d},{q}", codes),
        "km.csv": as_csv(matrix(DISTANCE, "no", ["1", "2", "3", "4", "5"])),
    }
    network = read(files).network
    assert (network.ids, network.distance.tolist()) == (codes, DISTANCE)


def test_two_keys_that_both_fit_are_named():
    nodes = places("id,zone,lat,lon", "{k},{e},{lat},{lon}", extra=[2, 1, 3, 5, 4])
    files = {"nodes.csv": nodes, "demand.csv": lanes("from,to,flow", "{o},{d},{q}", "12345")}
    assert '"zone=id"' in " ".join(read(files).warnings)


MASTER = NODES + "".join(f"Z{k},{40 + k / 9},{k / 7}\n" for k in range(40))
FAULTY = "Z1,,\nZ2,999,n/a\n,3,4\n"


def test_a_master_list_past_the_limit_names_the_option():
    files, limits = FILES | {"nodes.csv": MASTER + FAULTY}, Settings(max_nodes=10)
    [fault] = faults(files, limits)
    assert (fault.option, "only 5 are in use" in fault.message) == ("drop_unused_nodes", True)
    network = read(files, limits, drop_unused_nodes=True).network
    assert (network.ids, flows_of(network)) == (TOWNS, DEMAND)


def test_unused_places_stay_unless_they_have_faults():
    kept = read(FILES | {"nodes.csv": MASTER})
    assert (len(kept.network.ids), "drop_unused_nodes" in kept.warnings[0]) == (45, True)
    dropped = read(FILES | {"nodes.csv": MASTER + FAULTY})
    assert (dropped.network.ids, "were left out" in dropped.warnings[0]) == (TOWNS, True)


def test_a_fault_in_a_place_that_is_used_still_matters():
    files = FILES | {"nodes.csv": MASTER.replace("51.82", "n/a") + FAULTY}
    assert [fault.cell for fault in faults(files)] == ["B3"]


def test_candidates_stay_and_distances_shrink_when_unused_places_go():
    sheets = {
        "nodes": [["id"], *([town] for town in TOWNS)],
        "demand": [["from", "to", "flow"], ["Aston", "Ely", 4]],
        "distance": matrix(DISTANCE),
        "candidates": [["id"], ["Crewe"]],
    }
    network = read({"plan.xlsx": xlsx(sheets)}, drop_unused_nodes=True).network
    assert (network.ids, network.distance[1].tolist()) == (["Aston", "Crewe", "Ely"], [94, 0, 251])


@pytest.mark.parametrize(
    "text",
    [
        "factor,value\ncollection,2\ninter-hub,0.4\ndistribution,3",
        "Leg,Rate,Remark\nLast mile,3,vans\nLinehaul,0.4,\nFirst mile,2,",
        "hub to spoke,3\nspoke to hub,2\nhub to hub,0.4",
        "collection,2\nNachtsprung,0.4\ndistribution,3",
        "pre-carriage,main carriage,on-carriage\n2,0.4,3",
    ],
)
def test_cost_factors(text):
    factors = read(FILES | {"x.csv": text}).network.cost_factors
    assert list(dict(factors).values()) == [2, 0.4, 3]


def test_a_setting_that_is_no_known_factor_is_named():
    files = FILES | {"factors.csv": "collection,2\nNachtsprung,0.4"}
    assert '"Nachtsprung=transfer"' in read(files).warnings[0]
    assert read(files, role=["Nachtsprung=transfer"]).network.cost_factors.transfer == 0.4


def test_distances_that_do_not_fit_the_positions_are_named():
    assert read(FILES | {"km.csv": as_csv(matrix(DISTANCE))}).warnings == []
    mislabelled = as_csv(matrix(DISTANCE, "", ["Derry", "Brill", "Crewe", "Aston", "Ely"]))
    assert "little to do with" in " ".join(read(FILES | {"km.csv": mislabelled}).warnings)


def test_a_sheet_about_other_things_is_left_out_and_named():
    sheets = {"Products": [["Name", "Cost"], ["Dry goods", 9]], "Sheet2": matrix(DEMAND)}
    imported = read({"nodes.csv": NODES, "plan.xlsx": xlsx(sheets)})
    assert (imported.network.ids, '"Products"' in imported.warnings[0]) == (TOWNS, True)


def test_numbered_names_are_not_mixed_with_ids():
    nodes = places("id,name,lat,lon", "{e},{k},{lat},{lon}", extra="01234")
    network = read(
        {"nodes.csv": nodes, "od.csv": lanes("from,to,kg", "{o},{d},{q}", "12345")}
    ).network
    assert positions_of(network, "12345") == POSITIONS


def test_a_fee_is_taken_for_the_fixed_cost_aloud():
    imported = read(FILES | {"nodes.csv": places("id,lat,lon,Setup fee", "{t},{lat},{lon},300")})
    assert imported.network.nodes[0].fixed_cost == 300
    assert '"Setup fee=ignore"' in imported.warnings[0]
