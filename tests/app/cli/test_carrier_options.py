"""The options for times, direct shipments, vehicles and sizes."""

import json

import pytest

from tests.helpers.commands import hubloc
from tests.helpers.networks import small_request
from tests.helpers.timed_network import DIRECT, VEHICLES, sized_request, timed_request

TRUNK = {"capacity": 8, "cost_per_distance": 0.5, "cost_per_trip": 0}
SPOKE = VEHICLES["spoke"] | {"cost_per_trip": 0}
FILES = {
    "nodes.csv": "id,x,y,fixed_cost\nA,0,0,100\nB,1,0,10\nC,3,0,100\n",
    "demand.csv": "from,to,flow\nA,B,2\nA,C,4\nB,A,3\nC,A,2\nC,B,5\n",
}
IN_MINUTES = {"duration.csv": "from,to,duration (min)\nA,B,60\nA,C,180\nB,C,120\n"}
WITH_RULES = {
    "settings.csv": "setting,value\nspeed,1\nmax_transit_time,9\n",
    "vehicles.csv": "vehicle,capacity,cost_per_distance\ntrunk,3,1\nspoke,2,1\n",
}


def dry_run(*arguments, document=None):
    run = hubloc("solve", *arguments, "--dry-run", document=document)
    assert run.exit_code == 0, run.output
    return json.loads(run.stdout), run.stderr


@pytest.fixture
def written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(files):
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        return list(files)

    return write


@pytest.mark.parametrize(
    ("model", "options", "changed"),
    [
        ({}, ["--max-transit-time", 0], {"max_transit_time": 0}),
        ({"max_transit_time": [[9] * 3] * 3}, ["--max-transit-time", 7], {"max_transit_time": 7}),
        ({"direct": None}, ["--direct-factor", 2], {"direct": {"factor": 2, "min_demand": 0}}),
        ({"direct": DIRECT}, ["--direct-min-demand", 5], {"direct": DIRECT | {"min_demand": 5}}),
        (
            {"vehicles": VEHICLES},
            ["--trunk", "8, 0.5"],
            {"vehicles": {"trunk": TRUNK, "spoke": SPOKE}},
        ),
        (
            {},
            ["--spoke", "2,1,7"],
            {"vehicles": {"trunk": None, "spoke": SPOKE | {"cost_per_trip": 7}}},
        ),
    ],
)
def test_an_option_changes_only_its_part_of_the_model(model, options, changed):
    before, _ = dry_run("-", document=timed_request(**model))
    after, _ = dry_run("-", *options, document=timed_request(**model))
    assert after == before | {"model": before["model"] | changed}


@pytest.mark.parametrize(
    ("text", "speed"), [("70", 70), ("1,2,3", {"collection": 1, "transfer": 2, "distribution": 3})]
)
def test_a_speed_replaces_the_driving_times_of_json_and_of_files(written, text, speed):
    request = small_request()
    request["instance"]["duration"] = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    of_json, notes = dry_run("-", "--speed", text, document=request)
    of_files, _ = dry_run(*written(FILES | IN_MINUTES), "--speed", text)
    for instance in (of_json["instance"], of_files["instance"]):
        assert (instance["speed"], instance["duration"]) == (speed, None)
    assert notes == "--speed sets aside the table of driving times.\n"


def test_a_handling_time_is_for_all_nodes_and_sizes_for_all_candidates():
    request = sized_request()
    request["instance"]["nodes"][2]["candidate"] = False
    options = ("--handling-time", 4, "--size", "a=b=5,1", "--size", "any size=,2")
    changed, notes = dry_run("-", *options, document=request)
    nodes = changed["instance"]["nodes"]
    sizes = [
        {"name": "a=b", "capacity": 5, "fixed_cost": 1},
        {"name": "any size", "capacity": None, "fixed_cost": 2},
    ]
    assert [(node["handling_time"], node["sizes"], node["fixed_cost"]) for node in nodes] == [
        *[(4, sizes, None)] * 2,
        (4, None, 100),
    ]
    assert changed["model"]["capacity"] == "collected"
    assert notes.splitlines() == [
        "--handling-time sets aside the nodes' own handling times.",
        "--size sets aside the candidates' own sizes.",
    ]


@pytest.mark.parametrize(
    ("options", "unit", "a_to_b"),
    [
        ([], "min", 60),
        (["--max-transit-time", 3], "h", 1),
        (["--handling-time", 3], "h", 1),
        (["--max-transit-time", 180, "--time-unit", "min"], "min", 60),
    ],
)
def test_with_files_a_time_is_in_hours_unless_a_unit_is_stated(written, options, unit, a_to_b):
    request, notes = dry_run(*written(FILES | IN_MINUTES), *options)
    instance = request["instance"]
    assert (instance["units"]["time"], instance["duration"][0][1]) == (unit, a_to_b)
    assert f"Times are in {unit}." in notes


def test_a_swept_promise_is_in_hours_too(written):
    files = written(FILES | IN_MINUTES)
    run = hubloc("study", *files, "--vary", "max_transit_time=2.9,3", "--json")
    assert [row["status"] for row in json.loads(run.stdout)["rows"]] == ["infeasible", "optimal"]


def test_the_rules_of_files_join_those_of_a_request_and_of_options(written):
    own = {"model.json": json.dumps({"model": {"vehicles": {"trunk": TRUNK}}})}
    request, notes = dry_run(*written(FILES | WITH_RULES | own))
    assert request["model"]["vehicles"] == {"trunk": TRUNK, "spoke": SPOKE}
    assert request["model"]["max_transit_time"] == 9
    assert "The files give a promise and vehicles." in notes
    direct = {"settings.csv": "setting,value\ndirect_factor,2\ndirect_min_demand,3\n"}
    request, _ = dry_run(*written(FILES | direct), "--direct-factor", 1)
    assert request["model"]["direct"] == {"factor": 1, "min_demand": 3}


def test_a_study_takes_the_options():
    options = ("--speed", 1, "--size", "small=10,4", "--size", "large=,6", "--hubs", 1, "--json")
    run = hubloc("study", "-", "--vary", "max_transit_time=2,3", *options, document=small_request())
    late, timely = json.loads(run.stdout)["rows"]
    assert late["status"] == "infeasible"
    # 33 for transport through B, which collects all 16.
    assert (timely["objective"], timely["sizes"]) == (39, {"B": "large"})


@pytest.mark.parametrize(
    ("request_", "set_aside"),
    [
        (timed_request(max_transit_time=7, direct=DIRECT), "max_transit_time and direct"),
        (timed_request(max_transit_time=[[1] * 3] * 3, vehicles=VEHICLES), "max_transit_time"),
        (sized_request(vehicles=VEHICLES), None),
        (sized_request(allocation="multiple", direct=DIRECT), "direct"),
        (sized_request(capacity="none"), None),
    ],
)
def test_as_today_costs_what_the_baseline_does(request_, set_aside):
    baseline = json.loads(hubloc("solve", "-", "--json", document=request_).stdout)["baseline"]
    run = hubloc("solve", "-", "--json", "--as-today", document=request_)
    assert json.loads(run.stdout)["objective"] == pytest.approx(baseline["objective"], rel=1e-12)
    assert run.stderr == (f"--as-today sets aside the request's {set_aside}.\n" * bool(set_aside))


def test_options_apply_on_top_of_today():
    request = timed_request(max_transit_time=1, direct=DIRECT)
    options = ("--as-today", "--max-transit-time", 7, "--direct-min-demand", 5)
    changed, notes = dry_run("-", *options, document=request)
    assert (changed["model"]["max_transit_time"], notes) == (7, "")
    assert changed["model"]["direct"] == DIRECT | {"min_demand": 5}


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--speed", "60,5"], 'Cannot read "60,5". Write --speed 70, or 60,75,60'),
        (["--speed", "fast"], 'Cannot read "fast"'),
        (["--speed", "1,,1"], "transfer"),
        (["--speed", 0], "(--speed)"),
        (["--speed", "nan"], "(--speed)"),
        (["--handling-time", -1], "(--handling-time)"),
        (["--max-transit-time", 5], "or a table of duration. (--speed)"),
        (["--direct-min-demand", 5], "$.model.direct.factor"),
        (["--trunk", "2000"], "Write --trunk CAPACITY,PER_DISTANCE[,PER_TRIP]"),
        (["--trunk", "2,000,1.4"], "no marks for thousands. (--trunk)"),
        (["--spoke", "0,1"], "$.model.vehicles.spoke.capacity"),
        (["--spoke", "1,1", "--direct-factor", 1], "not work with"),
        (["--size", "5,1"], "has no name. Write --size NAME=CAPACITY,FIXED_COST"),
        (["--size", "small=5"], "Write --size NAME=CAPACITY,FIXED_COST"),
        (["--size", "small=5,-1"], "fixed_cost"),
        (["--size", "s=5,1", "--size", "s=6,2"], 'Two sizes are named "s"'),
        ([f"--size={k}=5,1" for k in range(21)], "more than 20 sizes"),
        (["--time-unit", "h"], "for data files"),
    ],
)
def test_bad_options_exit_2_with_the_cause(options, complaint):
    run = hubloc("solve", "-", *options, document=small_request())
    assert (run.exit_code, run.stdout) == (2, "")
    assert complaint in run.stderr
