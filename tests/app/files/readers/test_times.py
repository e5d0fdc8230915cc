"""Driving times, handling times, speeds and promises, and the one unit that they end up in."""

import io
import json

import numpy as np
import pytest
import xlsxwriter
import xlwt

from tests.helpers.small_network import (
    DEMAND,
    DISTANCE,
    FILES,
    LANES,
    POSITIONS,
    TOWNS,
    as_csv,
    flows_of,
    lanes,
    matrix,
    places,
)
from tests.helpers.table_files import delimited, faults, read, xlsx

MINUTES = np.array(
    [
        [0, 105, 90, 600, 150],
        [105, 0, 165, 1590, 120],
        [90, 165, 0, 480, 210],
        [600, 1590, 480, 0, 720],
        [150, 120, 210, 720, 0],
    ]
)
HOURS = MINUTES / 60
HANDLING = [30, 45, 90, 60, 15]


def written(pattern):
    return [[pattern.format(h=m // 60, m=m % 60, all=m) for m in row] for row in MINUTES.tolist()]


def routes(header, pattern="{o},{d},{t}"):
    """A line for each pair: its ends o and d, its minutes t, its km and its demand q."""
    lines = [
        pattern.format(o=a, d=b, t=MINUTES[i, j], km=DISTANCE[i][j], q=DEMAND[i][j])
        for i, a in enumerate(TOWNS)
        for j, b in enumerate(TOWNS)
        if i != j
    ]
    return "\n".join([header, *lines])


def handling(header, values=HANDLING):
    return {"nodes.csv": places(f"id,lat,lon,{header}", "{t},{lat},{lon},{e}", extra=values)}


def times_in(imported):
    network = imported.network
    duration = None if network.duration is None else network.duration.round(9).tolist()
    return duration, network.units and network.units.time


def notes_of(imported, role):
    return " ".join(note for one in imported.tables if one.role == role for note in one.notes)


IN_MINUTES = {"roads.csv": routes("from,to,Driving time (min)")}


@pytest.mark.parametrize(
    ("name", "text", "unit"),
    [
        ("duration.csv", as_csv(matrix(MINUTES)), None),
        ("driving_times_min.csv", as_csv(matrix(MINUTES)), "min"),
        ("Fahrzeiten.csv", as_csv(matrix(MINUTES, "Minuten")), "min"),
        ("travel time (s).csv", as_csv(MINUTES), "s"),
        ("a.csv", as_csv([["Travel times in minutes"], *matrix(MINUTES)]), "min"),
        ("a.csv", routes("origin,destination,duration"), None),
        ("a.csv", routes("from,to,driveTimeMinutes"), "min"),
        ("a.csv", routes("von,nach,Lkw-Fahrzeit [Std.]"), "h"),
        ("a.csv", routes("origine,destination,Temps de trajet (mn)"), "min"),
        ("a.csv", routes("origen,destino,Tiempo de viaje (horas)"), "h"),
        ("a.csv", routes("from,to,Driving time\n,,min"), "min"),
        ("a.csv", routes("from,to,duration,unit", "{o},{d},{t},min"), "min"),
        ("a.csv", routes("from,to,duration", "{o},{d},{t} min"), "min"),
        ("driving times.csv", routes("from,to,minutes"), "min"),
        ("distances.csv", as_csv([["Driving time in minutes"], *matrix(MINUTES)]), "min"),
        ("a.csv", routes("from,to,Driving time (1/100 h)"), None),
    ],
)
def test_driving_times_beside_positions(name, text, unit):
    imported = read(FILES | {name: text})
    assert (times_in(imported), imported.warnings) == ((MINUTES.tolist(), unit), [])
    assert imported.network.given_distance is None


@pytest.mark.parametrize(
    "pattern",
    ["{h}:{m:02}", "{h:02}:{m:02}:00", "{h}h{m:02}", "{h} h {m} min", "{h} Std. {m} Min."],
)
@pytest.mark.parametrize("name", ["driving times.csv", "Sheet3.csv"])
def test_hours_and_minutes_in_a_cell(name, pattern):
    imported = read(FILES | {name: as_csv(matrix(written(pattern)))})
    assert times_in(imported) == (HOURS.tolist(), "h")
    assert bool(imported.warnings) == (name == "Sheet3.csv")


@pytest.mark.parametrize("number_format", ["h:mm", "[h]:mm:ss"])
@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_the_time_cells_of_a_workbook(kind, number_format):
    file = io.BytesIO()
    if kind == "xlsx":
        book = xlsxwriter.Workbook(file, {"in_memory": True})
        sheet, style = (
            book.add_worksheet("Duration"),
            book.add_format({"num_format": number_format}),
        )
    else:
        book = xlwt.Workbook()
        sheet, style = book.add_sheet("Duration"), xlwt.easyxf(num_format_str=number_format)
    for i, row in enumerate(matrix((HOURS / 24).tolist())):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell, style)
    book.close() if kind == "xlsx" else book.save(file)
    assert times_in(read(FILES | {f"a.{kind}": file.getvalue()})) == (HOURS.tolist(), "h")


@pytest.mark.parametrize("header", ["Driving time (min)", "Minutes"])
def test_times_beside_distances_and_demand(header):
    imported = read({"lanes.csv": routes(f"from,to,{header},km,demand", "{o},{d},{t},{km},{q}")})
    assert (times_in(imported), flows_of(imported.network)) == ((MINUTES.tolist(), "min"), DEMAND)
    assert imported.network.distance.tolist() == DISTANCE
    assert bool(imported.warnings) == (header == "Minutes")


def test_times_do_not_displace_distances_without_a_name():
    sheets = {"Flow": matrix(DEMAND), "Times": matrix(MINUTES.tolist()), "S3": matrix(DISTANCE)}
    network = read({"a.xlsx": xlsx(sheets)}).network
    assert (network.distance.tolist(), network.duration.tolist()) == (DISTANCE, MINUTES.tolist())


def test_times_stand_in_where_there_are_no_distances():
    imported = read({"demand.csv": as_csv(matrix(DEMAND))} | IN_MINUTES)
    assert imported.network.distance.tolist() == times_in(imported)[0] == MINUTES.tolist()
    assert "there are no distances" in imported.warnings[0]


@pytest.mark.parametrize(("role", "other"), [("distance", "duration"), ("duration", "distance")])
def test_a_stated_role_overrules_the_words(role, other):
    imported = read(FILES | {"a.csv": routes(f"from,to,{other}")}, role=[f"a.csv={role}"])
    given = {"distance": imported.network.given_distance, "duration": imported.network.duration}
    assert (given[role].tolist(), given[other]) == (MINUTES.tolist(), None)


@pytest.mark.parametrize(
    ("header", "pattern"),
    [("Driving time (h)", "{k}"), ("Time", "{k}:30"), ("Waiting time", "{r}"),
     ("Pickup time", "8:00")],
)  # fmt: skip
def test_the_times_of_a_log_do_not_stop_its_import(header, pattern):
    log = lanes(f"from,to,demand,{header}", "{o},{d},{q}," + pattern)
    imported = read(FILES | {"demand.csv": log + "Aston,Brill,0," + pattern.format(k=9, r=9)})
    assert (times_in(imported), flows_of(imported.network)) == ((None, None), DEMAND)
    assert [one.role for one in imported.tables if one.column == header] == ["ignore"]


@pytest.mark.parametrize(
    ("old", "new", "code", "cell"),
    [
        ("Aston,Crewe,90", "Aston,Crewe,soon", "not_a_number", "C3"),
        ("Aston,Crewe,90", "Aston,Crewe,-90 min", "negative", "C3"),
        ("Aston,Crewe,90", "Aston,Crew,90", "unknown_node", "B3"),
        ("Aston,Crewe,90", "Aston,Brill,90", "repeated_pair", "C3"),
        ("Aston,Crewe,90", "Aston,Crewe,1:30", "ambiguous_unit", "C3"),
        (",90", ",", "missing_duration", None),
    ],
)
def test_a_faulty_table_of_driving_times(old, new, code, cell):
    [fault] = faults(FILES | {"roads.csv": IN_MINUTES["roads.csv"].replace(old, new)})
    assert (fault.code, fault.file, fault.cell) == (code, "roads.csv", cell)


def test_the_times_of_some_lanes_do_not_stop_an_import_that_has_distances():
    files = FILES | {
        "distances.csv": as_csv(matrix(DISTANCE)),
        "roads.csv": "from,to,Driving time (h)\nAston,Brill,2\nAston,Ely,3\nEly,Brill,1",
    }
    assert 'no duration from "Aston" to "Crewe"' in read(files).warnings[0]
    [fault] = faults(files | {"a.csv": "name,value\npromise,24 h"})
    assert fault.code == "missing_duration"


def test_a_log_whose_rows_are_counted_can_have_durations():
    log = lanes("from,to,duration_sec", "{o},{d},{k}") + "Aston,Brill,99"
    network = read(FILES | {"demand.csv": log}).network
    assert (network.demand[0, 1], network.duration) == (2, None)


def test_a_blank_row_does_not_part_a_matrix_of_times():
    rows = matrix(written("{h}:{m:02}"), "from")
    imported = read(FILES | {"duration.csv": as_csv([*rows[:2], [], *rows[2:]])})
    assert times_in(imported) == (HOURS.tolist(), "h")


def test_cells_of_several_units():
    files = FILES | handling("Handling time", ["30 min", "0:45", "1.5 h", "1h00", 0])
    assert read(files).network.handling_time.tolist() == [0.5, 0.75, 1.5, 1, 0]
    [fault] = faults(FILES | handling("Handling time", ["30 min", "0:45", 2, "1 h", 0]))
    assert (fault.code, fault.cell) == ("ambiguous_unit", "D4")


POINTS = [{"location": [lon, lat]} for lat, lon in POSITIONS[::-1]]
SECONDS, METRES = (60 * MINUTES).tolist(), (1000 * np.array(DISTANCE)).tolist()
OSRM = {
    "code": "Ok",
    "durations": np.flip(SECONDS).tolist(),
    "sources": POINTS,
    "destinations": POINTS,
}
PAIRS = [
    [{"time": time, "distance": km} for time, km in zip(*rows, strict=True)]
    for rows in zip(SECONDS, DISTANCE, strict=True)
]


@pytest.mark.parametrize(
    "reply",
    [
        OSRM,
        OSRM | {"distances": np.flip(METRES).tolist()},
        {"sources_to_targets": PAIRS},
        {"sources_to_targets": {"durations": SECONDS, "distances": DISTANCE}},
    ],
)
def test_a_routing_reply_gives_hours(reply):
    files = FILES | {"roads.json": json.dumps(reply)}
    imported = read(files)
    assert times_in(imported) == (HOURS.tolist(), "h")
    assert "seconds converted to hours" in notes_of(imported, "duration")
    assert (imported.network.given_distance is None) == (reply is OSRM)
    assert times_in(read(files, role=["durations=ignore"])) == (None, None)


@pytest.mark.parametrize(
    ("header", "unit"),
    [("handling_time", None), ("Sorting (min)", "min"), ("Umschlagzeit in Minuten", "min"),
     ("Temps de manutention (h)", "h"), ("Tiempo de manipulación", None), ("Dwell hours", "h")],
)  # fmt: skip
def test_a_handling_time(header, unit):
    imported = read(FILES | handling(header))
    assert (imported.network.handling_time.tolist(), imported.warnings) == (HANDLING, [])
    assert (times_in(imported)[1], imported.network.handling_cost.any()) == (unit, False)


@pytest.mark.parametrize("header", ["id,minutes", "Depot,Time", ""])
def test_handling_times_in_a_table_of_their_own(header):
    files = FILES | {"handling times.csv": places(header, "{t},{e}", extra=HANDLING)}
    assert read(files).network.handling_time.tolist() == HANDLING


def test_one_handling_time_serves_where_a_node_has_none():
    files = FILES | handling("Handling time (h)", [1, "", 3, "-", 0])
    assert read(files, handling_time=2).network.handling_time.tolist() == [1, 2, 3, 2, 0]
    imported = read(files | {"settings.csv": "name,value\nhandling time,30 min"})
    assert imported.network.handling_time.tolist() == [1, 0.5, 3, 0.5, 0]


MIXED = (
    FILES
    | IN_MINUTES
    | handling("Handling time (h)", [1, 2, 3, 2, 1])
    | {"settings.csv": "setting,value,unit,remark\nMax transit time,2880,min,checked"}
)


@pytest.mark.parametrize(
    ("more", "options", "unit", "per_hour"),
    [
        ({}, {}, "h", 1),
        ({}, {"time_unit": "min"}, "min", 60),
        ({"units.csv": "quantity,unit\ntime,Minuten"}, {}, "Minuten", 60),
    ],
)
def test_all_times_end_up_in_one_unit(more, options, unit, per_hour):
    imported = read(MIXED | more, **options)
    assert times_in(imported) == ((HOURS * per_hour).tolist(), unit)
    assert imported.network.handling_time[1] == 2 * per_hour
    assert imported.model == {"max_transit_time": 48 * per_hour}
    assert ["converted" in warning for warning in imported.warnings] == [True] * (1 + (unit == "h"))


def test_a_time_without_a_unit_among_others():
    files = MIXED | handling("Handling time", [1, 2, 3, 2, 1])
    [fault] = faults(files)
    assert (fault.code, fault.file, fault.option) == ("ambiguous_unit", "nodes.csv", "time_unit")
    assert read(files, time_unit="h").network.handling_time[1] == 2
    del files["settings.csv"]
    assert "taken to be in min" in read(files).warnings[0]
    [fault] = faults(files | {"units.csv": "quantity,unit\ntime,shifts"})
    assert "cannot be converted" in fault.message
    files["roads.csv"] = routes("from,to,duration")
    assert "taken to have the same" in read(files).warnings[0]


LEGS = {"collection": 60, "transfer": 75, "distribution": 60}


@pytest.mark.parametrize(
    ("name", "text", "speed"),
    [
        ("settings.csv", "setting,value\nspeed,70", 70),
        ("speed.txt", "70", 70),
        ("a.csv", "unit,value,setting\nkm/h,70,speed\n,0.75,transfer", 70),
        ("a.csv", "Average speed,70 km/h\ntransfer,0.75", 70),
        ("a.csv", "speed,60\nLinehaul speed,75", LEGS),
        ("a.csv", "leg,speed\ncollection,60\ntransfer,75\ndistribution,60", LEGS),
        ("speeds.csv", "collection,transfer,distribution\n60,75,60", LEGS),
        ("a.csv", "leg,factor,km/h\ncollection,1,60\ntransfer,0.75,75\ndistribution,1,60", LEGS),
        ("a.csv", "Geschwindigkeit Hauptlauf;75\nGeschwindigkeit Vor- und Nachlauf;60", LEGS),
    ],
)
def test_speeds_are_no_cost_factors(name, text, speed):
    imported = read(FILES | {name: text})
    assert (imported.network.as_document()["speed"], imported.warnings) == (speed, [])
    assert imported.network.cost_factors == read(FILES).network.cost_factors


def test_a_speed_follows_the_other_units():
    imported = read(FILES | {"a.csv": "name,value\nSpeed (mph),60"}, time_unit="min")
    assert (imported.network.speed, len(imported.warnings)) == (pytest.approx(1.609344), 2)
    imported = read(FILES | handling("Handling time (min)"), speed=70)
    assert (imported.network.speed, imported.network.handling_time[0]) == (70, 0.5)


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (IN_MINUTES | {"a.csv": "name,value\nspeed,70"}, "gives the driving times"),
        ({"a.csv": "name,value\ntrunk speed,70"}, "no speed for collection and distribution"),
        ({"a.csv": "name,value\nmax transit time,24"}, "a promise needs driving times"),
        ({"a.csv": "name,value\ntransfer,0.5\nspeed,fast"}, "no number"),
    ],
)
def test_a_setting_that_cannot_be_used_is_named(files, words):
    imported = read(FILES | files)
    assert (imported.network.speed, imported.model) == (None, {})
    assert [words in warning for warning in imported.warnings] == [True]


def test_rivals_for_the_driving_times_are_left_out_until_one_is_chosen():
    text = routes("from,to,Drive time day,Drive time night", "{o},{d},1,{t}")
    files = FILES | {"a.csv": text}
    assert (times_in(read(files))[0], len(read(files).warnings)) == (None, 2)
    assert times_in(read(files, role=["Drive time night=duration"]))[0] == MINUTES.tolist()


def test_a_setting_that_is_left_blank():
    text = "name,value\nspeed,70\ntransfer,0.6\nTrunk capacity,\nDirect share,20%"
    network = read(FILES | {"settings.csv": text}).network
    assert (network.speed, network.cost_factors.transfer) == (70, 0.6)


def test_a_speed_of_0_is_refused():
    [fault] = faults(FILES | {"a.csv": "name,value\nspeed,0"})
    assert (fault.code, fault.cell) == ("out_of_range", "B2")


def test_a_promise_for_each_pair():
    files = FILES | {"max transit time (h).csv": as_csv(matrix(HOURS))}
    imported = read(files, speed=70)
    expected = np.where(HOURS > 0, HOURS, 1e50).tolist()
    assert (imported.model, times_in(imported)) == ({"max_transit_time": expected}, (None, "h"))
    files = FILES | {"a.csv": delimited([("from", "to", "Promise (h)"), ("Aston", "Ely", 5)])}
    assert "promises nothing for 17" in read(files, speed=70).warnings[0]
    promises = read(files | {"b.csv": "name,value\npromise,24 h"}, speed=70).model
    assert promises["max_transit_time"][0] == [24, 24, 24, 24, 5]


def test_dropped_places_need_no_times():
    nodes = FILES["nodes.csv"] + "Far,40,3\n"
    times = IN_MINUTES["roads.csv"] + "\nFar,Aston,999"
    files = {"nodes.csv": nodes, "demand.csv": LANES, "roads.csv": times}
    assert times_in(read(files, drop_unused_nodes=True)) == (MINUTES.tolist(), "min")
