"""--max-distance, --allow, --forbid and --as-today."""

import json

import pytest

from tests.helpers.commands import hubloc
from tests.helpers.networks import small_request
from tests.helpers.three_towns import three_towns

RULES = {"allowed": {"A": ["A", "B"]}, "forbidden": {"C": ["A", "C"]}, "max_distance": 5}


def model_of(request, *options):
    run = hubloc("solve", "-", "--dry-run", *options, document=request)
    assert run.exit_code == 0, run.output
    return json.loads(run.stdout)["model"]


@pytest.mark.parametrize(
    ("options", "changes"),
    [
        (["--max-distance", 0], {"max_distance": 0}),
        (["--allow", "B=C"], {"allowed": {"A": ["A", "B"], "B": ["C"]}}),
        (["--allow", "A=C", "--allow", "Aston = Brill, C"], {"allowed": {"A": ["C", "B"]}}),
        (["--allow", "C=C"], {"allowed": {"A": ["A", "B"], "C": ["C"]}, "forbidden": {"C": ["A"]}}),
        (["--forbid", "C=B,C"], {"forbidden": {"C": ["A", "B", "C"]}}),
        (
            ["--forbid", "A=B"],
            {"allowed": {"A": ["A"]}, "forbidden": {"A": ["B"], "C": ["A", "C"]}},
        ),
    ],
)
def test_an_option_changes_only_what_it_contradicts(options, changes):
    assert model_of(three_towns(assignments=RULES), *options)["assignments"] == RULES | changes


def test_ids_may_be_numbers_or_hold_the_separators():
    nodes = [{"id": node, "x": 0, "y": 0} for node in (7, "Portland, OR", "a=b")]
    request = {
        "instance": {"nodes": nodes, "demand": [[1] * 3] * 3},
        "model": {"assignments": {"forbidden": {"7": [7]}}},
    }
    rules = model_of(request, "--allow", "a=b=Portland, OR", "--allow", "7=7")["assignments"]
    assert rules["allowed"] == {"a=b": ["Portland, OR"], "7": ["7"]}
    assert rules["forbidden"] == {"7": []}


@pytest.mark.parametrize(
    ("options", "cost", "hubs"),
    [
        # 110 for the hubs, 11 on spokes, 11 between hubs, and 16 × 3 + 11 × 2 for handling.
        (["--max-distance", 1.5], 202, "BBC"),
        # 100 for the hub, 43 on spokes and 16 for handling.
        (["--allow", "C=A"], 159, "AAA"),
        (["--forbid", "C=B"], 159, "AAA"),
        (["--as-today"], 264.5, "AAC"),
        # Today's, but B is 2 from its hub, 11 cross 3 km, A handles 11 and C all 16.
        (["--as-today", "--allow", "B=C"], 200 + 20 + 16.5 + 43, "ACC"),
        (["--as-today", "--forbid", "B=A"], 279.5, "ACC"),
        (["--as-today", "--allow", "C=A"], 159, "AAA"),
        # B opens in C's place: 110 for hubs, 22 on spokes, 5.5 between hubs, 11 + 48 for handling.
        (["--as-today", "--allow", "C=B"], 196.5, "ABB"),
    ],
)
def test_the_options_bind_the_network(options, cost, hubs):
    result = json.loads(hubloc("solve", "-", "--json", *options, document=three_towns()).stdout)
    assert (result["objective"], "".join(result["allocation"].values())) == (cost, hubs)


def test_today_is_solved_though_it_breaks_the_rules_of_the_request():
    request = three_towns(hubs={"count": 1}, assignments=RULES | {"max_distance": 0.5})
    request["instance"]["nodes"][0]["candidate"] = False
    run = hubloc("solve", "-", "--json", "--as-today", document=request)
    assert json.loads(run.stdout)["objective"] == 264.5
    assert "--as-today sets aside the request's rules on hubs and max_distance." in run.stderr
    assert (
        hubloc("solve", "-", "--as-today", "--max-distance", 0.5, document=request).exit_code == 3
    )


def test_the_options_go_with_data_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "nodes.csv").write_text("id,x,y,fixed_cost\nA,0,0,100\nB,1,0,10\n")
    (tmp_path / "demand.csv").write_text("from,to,flow\nA,B,2\n")
    run = hubloc("solve", "nodes.csv", "demand.csv", "--json", "--allow", "B=A")
    assert json.loads(run.stdout)["objective"] == 102


def test_a_study_takes_the_options():
    sweep = ("--vary", "model.assignments.max_distance=1.5,3", "--forbid", "C=B", "--json")
    rows = json.loads(hubloc("study", "-", *sweep, document=three_towns()).stdout)["rows"]
    assert [row["objective"] for row in rows] == [202, 159]


@pytest.mark.parametrize(
    ("request_", "options", "complaint"),
    [
        (three_towns(), ["--allow", "A"], 'Cannot read "A". Write --allow NODE=HUB'),
        (three_towns(), ["--forbid", "A=B,"], "Write --forbid NODE=HUB"),
        (three_towns(), ["--allow", "A=Bril"], 'Did you mean "Brill"?'),
        (three_towns("XYY"), ["--allow", "X=Y"], 'Several nodes are called "Y". Use the id'),
        (three_towns(), ["--allow", "A=b"], 'There is no node "b". Did you mean "B"? (--allow)'),
        (three_towns(), ["--allow", "\x1b[2J=A"], 'no node "\\u001b[2J"'),
        (three_towns(), ["--allow", "A=B", "--forbid", "A=B"], "both allowed and forbidden"),
        (three_towns(assignments=RULES), ["--forbid", "A=A,B"], "Name others with --allow"),
        (three_towns(), ["--max-distance", -1], "$.model.assignments.max_distance"),
        (three_towns(), ["--as-today", "--hubs", 2], "its own number of hubs"),
        (small_request(), ["--as-today"], "No node has a current_hub"),
        (three_towns(assignments=[]), ["--allow", "A=B"], "$.model.assignments"),
        (three_towns(assignments={"allowed": {"A": 1}}), ["--as-today"], "assignments.allowed.A"),
        ({"instance": {"nodes": 1}}, ["--as-today"], "$.instance.nodes"),
        ({"instance": "stored"}, ["--allow", "A=B"], "only on a server"),
    ],
)
def test_bad_options_exit_2_with_the_cause(request_, options, complaint):
    run = hubloc("solve", "-", *options, document=request_)
    assert (run.exit_code, run.stdout) == (2, "")
    assert complaint in run.stderr
