"""Formats beyond text tables and workbooks."""

import gzip
import io
import json

import numpy as np
import pytest
from arro3.core import Array, DataType, Table
from arro3.io import write_parquet

from app.service.settings import Settings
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
    places,
    positions_of,
)  # fmt: skip
from tests.helpers.table_files import faults, read


def rows_of(table, per_line=5):
    numbers = [str(number) for row in table for number in row]
    return "\n".join(" ".join(numbers[k : k + per_line]) for k in range(0, 25, per_line)) + "\n"


FOUR_COLUMNS = "".join(
    f" {i + 1} {j + 1} {DEMAND[i][j]}. {DISTANCE[i][j]}\n" for i in range(5) for j in range(5)
)
PROSE = "Airline passengers, 5 cities, as of 1970.\nColumns: i, j, flow, and distance\n\n"
CAB = {
    "a count and two matrices": f"5\n\n{rows_of(DEMAND)}\n{rows_of(DISTANCE)}",
    "distances first": f"5\n{rows_of(DISTANCE)}{rows_of(DEMAND)}",
    "wrapped rows under prose": f"{PROSE}5\n{rows_of(DEMAND, 8)}{rows_of(DISTANCE, 8)}",
    "with titles": f"5\nDistances\n{rows_of(DISTANCE)}Flows\n{rows_of(DEMAND)}",
    "four columns under prose": PROSE + FOUR_COLUMNS,
    "four columns under a header": PROSE + "i j flow distance\n" + FOUR_COLUMNS,
}


@pytest.mark.parametrize("form", CAB)
def test_cab(form):
    network = read({"towns.txt": CAB[form]}).network
    assert (network.demand.tolist(), network.distance.tolist()) == (DEMAND, DISTANCE)


def test_a_cab_file_that_is_cut_short():
    [fault] = faults({"towns.txt": CAB["distances first"].rsplit("\n", 2)[0]})
    assert "10 rows. It has 9" in fault.message


TRIPS = "<NUMBER OF ZONES> 5\n<TOTAL OD FLOW> 1160.0\n<END OF METADATA>\n\n~ made up\n" + "".join(
    f"Origin \t{i}\n" + "".join(f"  {j} :  {q}.0;" for j, q in enumerate(row, 1)) + "\n\n"
    for i, row in enumerate(DEMAND, 1)
)


def test_tntp():
    nodes = places("Node\tX\tY\t;", "{k}\t{k}000\t{k}500\t;")
    imported = read({"town_trips.tntp": TRIPS, "town_node.tntp": nodes})
    assert (imported.network.demand.tolist(), imported.warnings) == (DEMAND, [])
    assert (imported.network.nodes[1].x, imported.network.nodes[1].y) == (2000, 2500)
    cut = read({"trips.tntp": TRIPS[: TRIPS.index("Origin \t5")], "node.tntp": nodes})
    assert "its header says 1160.0" in cut.warnings[0]
    assert "Line 7" in faults({"trips.tntp": TRIPS.replace("2 :  37", "2 37")})[0].message


def points(kind="Point"):
    features = [
        {
            "type": "Feature",
            "properties": {"fid": k, "town": town},
            "geometry": {"type": kind, "coordinates": [lon, lat]},
        }
        for k, (town, (lat, lon)) in enumerate(zip(TOWNS, POSITIONS, strict=True))
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def test_geojson_points():
    network = read({"demand.csv": LANES, "places.geojson": points()}).network
    assert (flows_of(network), positions_of(network)) == (DEMAND, POSITIONS)
    [fault] = faults({"demand.csv": LANES, "places.geojson": points("Polygon")})
    assert (fault.file, '"Polygon"' in fault.message) == ("places.geojson", True)


RECORDS = [
    {"ref": 900 + k, "to": TOWNS[j], "from": TOWNS[i], "kg": DEMAND[i][j]}
    for k, (i, j) in enumerate(PAIRS)
]
JSON_FORMS = {
    "records": json.dumps(RECORDS),
    "one on each line": "\n".join(map(json.dumps, RECORDS)),
    "in an envelope": json.dumps({"page": 1, "data": {"items": RECORDS}}),
    "nested": json.dumps(
        [{"to": {"city": r["to"]}, "from": {"city": r["from"]}, "kg": r["kg"]} for r in RECORDS]
    ),
    "columns": json.dumps({key: [record[key] for record in RECORDS] for key in RECORDS[0]}),
    "a matrix of objects": json.dumps(
        {town: dict(zip(TOWNS, row, strict=True)) for town, row in zip(TOWNS, DEMAND, strict=True)}
    ),
    "a matrix beside its labels": json.dumps(
        {"places": TOWNS[::-1], "demand": [row[::-1] for row in DEMAND[::-1]]}
    ),
    "a data frame": json.dumps({"columns": TOWNS, "index": TOWNS[::-1], "data": DEMAND[::-1]}),
    "a matrix of arrays": json.dumps(DEMAND),
}


@pytest.mark.parametrize("form", JSON_FORMS)
def test_json_tables(form):
    assert flows_of(read({"nodes.csv": NODES, "flows.json": JSON_FORMS[form]}).network) == DEMAND


def parquet(records):
    kinds = {str: DataType.string(), int: DataType.int64()}
    columns = {
        key: Array([one[key] for one in records], kinds[type(value)])
        for key, value in records[0].items()
    }
    write_parquet(Table.from_pydict(columns), file := io.BytesIO(), compression="snappy")
    return file.getvalue()


def test_parquet():
    files = {"nodes.csv": NODES, "log.parquet": (data := parquet(RECORDS))}
    assert flows_of(read(files).network) == DEMAND
    assert faults(files | {"log.parquet": data[:200]})[0].code == "unreadable_file"
    assert faults(files, Settings(max_cells=50))[0].code == "limit_exceeded"


ORDER = [3, 0, 4, 2, 1]
SHUFFLED = np.array(DISTANCE)[np.ix_(ORDER, ORDER)]
SNAPPED = [(POSITIONS[k][0] + 0.001, POSITIONS[k][1]) for k in ORDER]
WAYPOINTS = [{"location": [lon, lat]} for lat, lon in SNAPPED]
LOCATIONS = [{"lat": lat, "lon": lon} for lat, lon in SNAPPED]
OSRM = {
    "code": "Ok",
    "distances": (SHUFFLED * 1000).tolist(),
    "sources": WAYPOINTS,
    "destinations": WAYPOINTS,
}
REPLIES = {
    "OSRM": OSRM,
    "Valhalla": {
        "sources": [LOCATIONS],
        "targets": [LOCATIONS],
        "sources_to_targets": [[{"distance": km / 1.609344} for km in row] for row in SHUFFLED],
        "units": "miles",
    },
    "Valhalla, concise": {"sources_to_targets": {"distances": DISTANCE}, "units": "kilometers"},
}


@pytest.mark.parametrize("form", REPLIES)
def test_road_distances_in_kilometres(form):
    imported = read(FILES | {"roads.json": json.dumps(REPLIES[form])})
    assert imported.network.distance == pytest.approx(np.array(DISTANCE))
    assert ("order of the nodes" in " ".join(imported.warnings)) == ("concise" in form)


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ({"code": "NoTable", "message": "No table found"}, "no distances"),
        (OSRM | {"sources": [{"location": [9, 9]}, *WAYPOINTS[1:]]}, '"Derry"'),
        (OSRM | {"distances": [[0, 1], [2]]}, "not whole"),
    ],
)
def test_a_reply_that_does_not_fit_is_refused(reply, words):
    [fault] = faults(FILES | {"roads.json": json.dumps(reply)})
    assert words in fault.message


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.kml", '<?xml version="1.0"?><kml></kml>', "KML"),
        ("a.xml", "<lanes><lane/></lanes>", "XML"),
        ("a.shp", b"\0\0\x27\x0a\0\0", "shapefile"),
        ("a.db", b"SQLite format 3\0", "SQLite"),
        ("a.omx", b"\x89HDF\r\n", "OMX"),
        ("a.csv.gz", gzip.compress(b"a,b", mtime=0), "gzip"),
        ("a.vrp", "NAME : x\nNODE_COORD_SECTION\n1 0 0", "TSPLIB"),
        ("a.dat", "param n := 3;", "AMPL"),
        ("a.yaml", "nodes:\n  - a", "YAML"),
        ("a_net.tntp", "<NUMBER OF ZONES> 2\n<NUMBER OF LINKS> 1", "TNTP network"),
        ("a.json", '{"origin_addresses": [], "rows": [{"a": 1}]}', "Google"),
        ("a.json", '{"type": "Topology"}', "TopoJSON"),
    ],
)
def test_any_other_format_is_named(name, content, words):
    [fault] = faults(FILES | {name: content})
    assert (fault.code, fault.file, words in fault.message) == ("unsupported_file", name, True)
    assert flows_of(read(FILES | {name: content}, role=[f"{name}=ignore"]).network) == DEMAND
