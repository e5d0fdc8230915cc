"""Today's hub of each node, and the rules on which hubs it may use."""

import io
import json

import openpyxl
import pytest

from app.files.exports.template import template
from tests.helpers.small_network import (
    DEMAND,
    DISTANCE,
    FILES,
    LANES,
    NODES,
    TOWNS,
    as_csv,
    flows_of,
    lanes,
    matrix,
    places,
)
from tests.helpers.table_files import WORKBOOKS, faults, read, xlsx

TODAY = ["Brill", "Brill", "Crewe", "Crewe", "Brill"]
RULES = {"allowed": {"Aston": ["Brill", "Crewe"]}, "forbidden": {"Ely": ["Derry"]}}
ROWS = "Aston,Brill,{a}\nAston,Crewe,{a}\nEly,Derry,{f}\n"
NUMBERED = {"demand.csv": lanes("from,to,flow", "{o},{d},{q}", "12345")}


def with_column(header, values, towns=TOWNS):
    nodes = places(f"id,lat,lon,{header}", "{t},{lat},{lon},{e}", towns, values)
    return {"nodes.csv": nodes, "demand.csv": lanes("from,to,flow", "{o},{d},{q}", towns)}


def today_in(imported):
    return [node.current_hub for node in imported.network.nodes]


def places_of(found):
    return [(fault.code, fault.file, fault.cell) for fault in found]


@pytest.mark.parametrize(
    "header",
    ["current_hub", "Current hub", "Today's hub", "Assigned hub", "Served by", "Assigned to",
     "Home depot", "CurrentHubID", "Aktueller Hub", "Hub actuel", "Hub asignado", "Hub (current)"],
)  # fmt: skip
def test_a_column_of_current_hubs(header):
    imported = read(with_column(header, TODAY))
    assert (today_in(imported), imported.warnings, imported.model) == (TODAY, [], {})
    assert [node.name for node in imported.network.nodes] == [None] * 5


def test_current_hubs_are_looked_up_like_other_labels():
    hubs = ["brill", " 2.0", "03", "CREWE ", "2"]
    nodes = places("id,name,lat,lon,Current hub", "{k},{t},{lat},{lon},{e}", extra=hubs)
    assert today_in(read(NUMBERED | {"nodes.csv": nodes})) == ["2", "2", "3", "3", "2"]


@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        ("Current hub,Town", "{e},{t}"),
        ("id,Current hub,Parcels", "{t},{e},{k}7"),
        ("Customer,Assigned hub,State", "{t},{e},S{k}"),
        ("Stop,Served by", "{t},{e}"),
    ],
)
def test_a_table_with_hubs_is_no_list_and_they_are_not_its_key(header, pattern):
    files = {"a.csv": places(header, pattern, extra=TODAY), "b.csv": LANES}
    imported = read(files | {"km.csv": as_csv(matrix(DISTANCE))})
    assert (imported.network.ids, flows_of(imported.network)) == (TOWNS, DEMAND)
    assert today_in(imported) == TODAY


@pytest.mark.parametrize("header", ["from,to,kg,Assigned hub", "Mistä,Mihin,kg,Current hub"])
def test_a_list_stays_one_beside_a_column_of_hubs(header):
    imported = read({"nodes.csv": NODES, "b.csv": lanes(header, "{o},{d},{q},Hub North")})
    assert (flows_of(imported.network), today_in(imported)) == (DEMAND, [None] * 5)


@pytest.mark.parametrize("name", ["current", "Today", "current hubs", "Current assignments"])
@pytest.mark.parametrize("header", ["node,hub", "Site,Depot", ""])
def test_a_table_of_current_hubs(name, header):
    imported = read(FILES | {f"{name}.csv": places(header, "{t},{e}", extra=TODAY)})
    assert (today_in(imported), imported.warnings) == (TODAY, [])


def test_a_table_called_today_can_hold_the_demand():
    assert flows_of(read({"nodes.csv": NODES, "today.csv": LANES}).network) == DEMAND


@pytest.mark.parametrize(
    ("header", "values"),
    [("Hub", TODAY), ("Nearest hub", TODAY), ("Current hub", ["North", "South"] * 2 + ["West"])],
)
def test_hubs_that_may_be_those_of_today_are_named(header, values):
    imported = read(with_column(header, values))
    assert today_in(imported) == [None] * 5
    assert f'"{header}=current_hub"' in imported.warnings[0]


@pytest.mark.parametrize("marks", ["YNYNY", "10101", ["1", "", "", "1", ""]])
def test_flags_are_no_hubs(marks):
    imported = read(with_column("Current hub", marks, "12345"))
    assert today_in(imported) == [None] * 5
    assert '"Current hub=candidate"' in " ".join(imported.warnings)


def test_the_node_1_can_be_the_hub_of_all():
    assert today_in(read(with_column("Current hub", "11111", "12345"))) == ["1"] * 5


def test_a_hub_may_leave_its_own_cell_blank():
    imported = read(with_column("Served by", ["Brill", "", "-", "Crewe", "Brill"]))
    assert (today_in(imported), "serve themselves" in imported.warnings[0]) == (TODAY, True)


@pytest.mark.parametrize(
    ("last", "code", "words"),
    [
        ("Bril", "unknown_node", 'Did you mean "Brill"?'),
        ("Aston", "invalid_current_hub", '"Ely" uses "Aston", which is no hub'),
        ("", "missing_field", 'have demand and none: "Ely"'),
        ("Brill; Crewe", "repeated_id", "Give it one."),
    ],
)
def test_a_faulty_current_hub(last, code, words):
    [fault] = faults(with_column("Current hub", [*TODAY[:4], last]))
    assert places_of([fault]) == [(code, "nodes.csv", "D6")]
    assert words in fault.message + fault.remedy


@pytest.mark.parametrize(
    "cell", ["Brill;Crewe", '"brill, CREWE"', "Brill | Crewe;", '"Brill\nCrewe"']
)
@pytest.mark.parametrize(
    "header",
    [
        "allowed_hubs,forbidden_hubs",
        "Erlaubte Hubs,Verbotene Hubs",
        "Hubs autorisés,Hubs interdits",
    ],
)
def test_columns_of_rules(header, cell):
    imported = read(with_column(header, [f"{cell},", ",", "all,none", "-,-", ",Derry"]))
    assert (imported.model, imported.warnings) == ({"assignments": RULES}, [])
    assert all(node.candidate for node in imported.network.nodes)


@pytest.mark.parametrize("header", ["Pinned to", "Fixed hub", "pinned_hub", "Allowed hubs"])
@pytest.mark.parametrize("towns", [TOWNS, "12345"])
def test_a_pin(header, towns):
    imported = read(with_column(header, [towns[2], "", "", towns[1], ""], towns))
    allowed = {towns[0]: [towns[2]], towns[3]: [towns[1]]}
    assert (imported.model, imported.warnings) == ({"assignments": {"allowed": allowed}}, [])
    assert imported.network.nodes[0].fixed_cost is None


def test_ids_that_hold_a_separator():
    towns = ["Portland, OR", "Portland", "A|B", "x;y", "E"]
    cells = ["Portland, OR; Portland", "E, Portland, OR", "A|B|E", "x;y", "x;y;A|B"]
    quoted = [f'"{one}"' for one in towns]
    imported = read(with_column("Allowed hubs", [f'"{one}"' for one in cells], quoted))
    assert list(imported.model["assignments"]["allowed"].values()) == [
        towns[:2], ["E", "Portland, OR"], ["A|B", "E"], ["x;y"], ["x;y", "A|B"],
    ]  # fmt: skip


@pytest.mark.parametrize("mark", ";|")
@pytest.mark.parametrize("towns", [TOWNS, "12345"])
def test_lists_in_every_row_do_not_change_the_delimiter(mark, towns):
    files = with_column("Remark", "abcde", towns)
    files["rules.csv"] = places("id,Allowed hubs", "{t},{e}", towns, [mark.join(towns[1:])] * 5)
    assert read(files).model["assignments"]["allowed"][towns[0]] == [*towns[1:]]


def test_numbers_with_a_comma_are_two_hubs():
    files = with_column("Allowed hubs,Forbidden hubs", ['"2,3","4,5"'] * 5, "12345")
    rules = read(files).model["assignments"]
    assert (rules["allowed"]["1"], rules["forbidden"]["1"]) == (["2", "3"], ["4", "5"])


@pytest.mark.parametrize(
    ("name", "header", "allowed", "forbidden"),
    [
        ("assignments", "node,hub,rule", "allowed", "forbidden"),
        ("assignments", "", "allowed", "forbidden"),
        ("x", "Depot,Hub,Type", "May use", "NOT ALLOWED"),
        ("assignments", "Site,Hub,Allowed", "yes", "no"),
        ("assignments", "Site,Hub,Allowed?", "1", "0"),
        ("Zuordnungen", "Standort,Hub,Regel", "erlaubt", "verboten"),
        ("assignments", "from,to,rule", "allow", "never"),
    ],
)
def test_a_table_of_assignments(name, header, allowed, forbidden):
    imported = read(FILES | {f"{name}.csv": f"{header}\n{ROWS.format(a=allowed, f=forbidden)}"})
    assert (imported.model, imported.warnings) == ({"assignments": RULES}, [])
    assert imported.network.nodes == read(FILES).network.nodes


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_assignments_of_numbered_nodes_in_a_workbook(kind):
    sheet = [["hub", "node", "rule", "why"], [3, 1, "pinned", "contract"], [2, 4, "forbidden", ""]]
    files = with_column("Remark", "abcde", "12345")
    imported = read(files | {f"plan.{kind}": WORKBOOKS[kind]({"Assignments": sheet})})
    assert imported.model["assignments"] == {"allowed": {"1": ["3"]}, "forbidden": {"4": ["2"]}}


def test_assignments_without_rules_are_asked_about():
    files = FILES | {"assignments.csv": places("node,hub", "{t},{e}", extra=TODAY)}
    [fault] = faults(files)
    assert (fault.option, '"assignments.csv=current_hub"' in fault.remedy) == ("role", True)
    assert today_in(read(files, role=["assignments.csv=current_hub"])) == TODAY
    stated = read(files, role=["assignments.csv=allowed_hubs"])
    assert stated.model["assignments"]["allowed"]["Ely"] == ["Brill"]
    assert read(files, role=["assignments.csv=ignore"]).model == {}


@pytest.mark.parametrize("rule", ["allowed", "forbidden"])
def test_the_name_of_a_table_can_give_its_rule(rule):
    imported = read(FILES | {f"{rule} hubs.csv": "node,hub\nAston,Brill\nAston,Crewe"})
    assert imported.model["assignments"] == {rule: {"Aston": ["Brill", "Crewe"]}}
    assert all(node.candidate for node in imported.network.nodes)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("allowed hubs.csv", "Hub\nBrill\nCrewe"),
        ("allowed hubs.csv", "Hub,City\nBrill,Brill\nCrewe,Crewe"),
        ("candidates.csv", "Site,Region\nBrill,Brill\nCrewe,Brill"),
    ],
)
def test_a_list_of_candidates_gives_no_rules(name, text):
    imported = read(FILES | {name: text})
    assert [node.id for node in imported.network.nodes if node.candidate] == ["Brill", "Crewe"]
    assert imported.model == {}


@pytest.mark.parametrize(
    ("header", "pattern"),
    [("Hub 1,Hub 2,Flow,Mode", "{o},{d},{q},m{r}"), ("Serving depot,Customer,kg", "{o},{d},{q}")],
)
def test_flows_can_run_between_hubs(header, pattern):
    assert flows_of(read({"nodes.csv": NODES, "b.csv": lanes(header, pattern)}).network) == DEMAND


def test_other_hubs_are_no_names():
    imported = read(with_column("Preferred hub", ["Ely", "Crewe", "Ely", "", ""]))
    assert imported.network.nodes == read(FILES).network.nodes


def test_the_assignments_of_drivers_are_left_out():
    sheets = {"flows": matrix(DEMAND), "Assignments": [["Driver", "Hub"], ["Bob", "Brill"]]}
    imported = read({"nodes.csv": NODES, "plan.xlsx": xlsx(sheets)})
    assert (imported.model, '"Assignments"' in imported.warnings[0]) == ({}, True)


def test_tables_of_hubs_and_units_below_others():
    rules = "node,hub,rule\n" + ROWS.format(a="allowed", f="forbidden")
    today = places("Today\nnode,hub", "{t},{e}", extra=TODAY)
    text = "\n".join([NODES, rules, today, "quantity,unit\ndemand,kg"])
    imported = read({"plan.csv": text, "demand.csv": LANES})
    assert (today_in(imported), imported.model) == (TODAY, {"assignments": RULES})
    assert imported.network.units.demand == "kg"


def test_the_option_role_names_the_columns():
    files = FILES | {"x.csv": "Solmu,Keskus,Laji\n" + ROWS.format(a="allowed", f="forbidden")}
    assert read(files, role=["Keskus=assignments", "Laji=rule"]).model["assignments"] == RULES
    assert read(files, role=["x.csv=assignments"]).model["assignments"] == RULES
    assert today_in(read(with_column("Keskus", TODAY), role=["Keskus=current_hub"])) == TODAY
    ignored = read(with_column("Current hub", TODAY), role=["Current hub=ignore"])
    assert (today_in(ignored), ignored.warnings) == ([None] * 5, [])


@pytest.mark.parametrize(
    ("row", "code", "cell"),
    [
        (["Ely", "Crew", "allowed"], "unknown_node", "B3"),
        (["Elly", "Crewe", "allowed"], "unknown_node", "A3"),
        (["Ely", "Crewe", "preferred"], "unknown_value", "C3"),
        (["Ely", "Crewe", ""], "unknown_value", "C3"),
        (["Ely", "", "allowed"], "missing_label", "B3"),
        (["aston", "brill", "forbidden"], "contradictory_assignments", "B3"),
        (["Aston", "Crewe", "pinned"], "contradictory_assignments", "B3"),
    ],
)
def test_a_faulty_assignment(row, code, cell):
    sheet = [["node", "hub", "rule"], ["Aston", "Brill", "allowed"], row]
    [fault] = faults(FILES | {"plan.xlsx": xlsx({"assignments": sheet})})
    assert (fault.code, fault.sheet, fault.cell) == (code, "assignments", cell)


@pytest.mark.parametrize("header", ["hub,rule", "node,rule"])
def test_assignments_that_lack_a_column_are_refused(header):
    found = faults(FILES | {"assignments.csv": f"{header}\nBrill,forbidden\nEly,allowed"})
    assert places_of(found) == [("unknown_layout", "assignments.csv", "A2")]


def test_a_lone_misspelt_rule_is_refused():
    found = faults(with_column("Pinned to", ["", "Crew", "", "", ""]))
    assert places_of(found) == [("unknown_node", "nodes.csv", "D3")]
    found = faults(FILES | {"forbidden hubs.csv": "node,hub\nEly,Dery"})
    assert places_of(found) == [("unknown_node", "forbidden hubs.csv", "B2")]


def test_the_hubs_of_used_places_are_in_use():
    nodes = "id,x,y,Current hub,Allowed hubs,Forbidden hubs\nA,0,0,H,,F\nB,1,0,H,K,\nH,2,0,H,,\n"
    nodes += "K,3,0,,,\nF,4,0,,,\nZ,5,0,F,Nowhere,\n"
    files = {"nodes.csv": nodes, "od.csv": "from,to,flow\nA,B,1"}
    imported = read(files, drop_unused_nodes=True)
    assert imported.network.ids == ["A", "B", "H", "K"]
    assert imported.model == {"assignments": {"allowed": {"B": ["K"]}}}


def test_a_long_list_in_json_stays_whole():
    hubs = [f"H{k}" for k in range(15)]
    records = [{"id": hub, "x": k, "y": 1, "allowed_hubs": hubs} for k, hub in enumerate(hubs)]
    imported = read({"nodes.json": json.dumps(records), "od.csv": "from,to,flow\nH1,H2,1"})
    assert imported.model["assignments"]["allowed"]["H0"] == hubs


def test_a_request_in_json_keeps_its_fields():
    files = with_column("current_hub,handling_cost", [f"{hub},0.5" for hub in TODAY])
    instance = read(files | {"units.csv": "demand,kg\nmoney,EUR"}).network.as_document()
    imported = read({"a.json": json.dumps({"instance": instance, "model": {"assignments": RULES}})})
    assert (imported.network.as_document(), imported.model) == (instance, {"assignments": RULES})
    assert (today_in(imported), imported.network.units.demand) == (TODAY, "kg")


def saved(workbook):
    workbook.save(file := io.BytesIO())
    return {"network.xlsx": file.getvalue()}


def test_the_template_filled_in():
    workbook = openpyxl.load_workbook(io.BytesIO(template()))
    for row, hub in enumerate(["PAR", "LYS", "LYS", "PAR"], 2):
        workbook["nodes"][f"H{row}"], workbook["nodes"][f"I{row}"] = row / 10, hub
    workbook["assignments"].append(["MRS", "PAR", "forbidden"])
    imported = read(saved(workbook))
    assert (imported.warnings, today_in(imported)) == ([], ["PAR", "LYS", "LYS", "PAR"])
    assert imported.network.handling_cost.tolist() == [0.2, 0.3, 0.4, 0.5]
    assert imported.model == {"assignments": {"forbidden": {"MRS": ["PAR"]}}}
    assert imported.network.units.demand == "parcels"


@pytest.mark.parametrize("cells", ["B2:B5", "A2:B5"])
def test_the_template_left_empty(cells):
    workbook = openpyxl.load_workbook(io.BytesIO(template()))
    for row in workbook["units"][cells]:
        for cell in row:
            cell.value = None
    imported = read(saved(workbook))
    assert (imported.warnings, imported.model, imported.network.units) == ([], {}, None)
