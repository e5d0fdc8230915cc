"""What cannot be read, or not without a guess."""

import gzip
import io
import zipfile

import openpyxl
import pytest

from app.service.settings import Settings
from tests.helpers.table_files import faults, read, xls, xlsx

NODES = {"nodes.csv": "id,x,y\nA,0,0\nB,1,0\n"}
HEADER = ["from", "to", "flow"]


def place_of(fault):
    return fault.code, fault.file, fault.sheet, fault.cell, fault.option


def zipped(entries):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(workbook, name, old, new):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    assert old in entries[name]
    return zipped(entries | {name: entries[name].replace(old, new)})


def test_a_number_with_two_readings_names_its_cell_and_the_option():
    files = NODES | {"plan.xlsx": xlsx({"Demand": [HEADER, ["B", "A", 7], ["A", "B", "1,234"]]})}
    [fault] = faults(files)
    assert place_of(fault) == ("ambiguous_number", "plan.xlsx", "Demand", "C3", "decimal")
    assert fault.message.startswith('"plan.xlsx", sheet "Demand", cell C3: "1,234" can be')
    assert read(files, decimal="point").network.demand[0, 1] == 1234
    assert read(files, decimal="comma").network.demand[0, 1] == 1.234


@pytest.mark.parametrize(("other", "value"), [("0,5", 1.234), ("2.5", 1234), ("1,000,000", 1234)])
def test_another_number_settles_it(other, value):
    files = NODES | {"demand.csv": f"from;to;flow\nA;B;1,234\nB;A;{other}"}
    assert read(files).network.demand[0, 1] == value


def test_two_sheets_that_can_be_the_demand():
    sheets = {"Flow 2026": [HEADER, ["A", "B", 1]], "Flow 2027": [HEADER, ["A", "B", 3]]}
    files = NODES | {"plan.xlsx": xlsx(sheets)}
    [fault] = faults(files)
    assert place_of(fault) == ("ambiguous_role", "plan.xlsx", "Flow 2026", "C2", "role")
    assert '"Flow 2027"' in fault.message
    assert '"Flow 2026=demand"' in fault.remedy
    assert read(files, role=["flow 2027=demand"]).network.demand.sum() == 3
    assert read(files, role=["Flow 2027=ignore"]).network.demand.sum() == 1
    both = read(files, role=["Flow 2026=scenario", "Flow 2027=scenario"])
    assert both.network.demand.sum() == 2
    assert "equally likely" in both.warnings[0]


def test_stated_roles_override_names_and_headers():
    files = {"distance.csv": "0,5\n6,0", "flow.csv": "0,2\n2,0"}
    swapped = read(files, role=["distance.csv=demand", "flow=distance"]).network
    assert swapped.demand.tolist() == [[0, 5], [6, 0]]
    columns = ["Abs=origin", "Empf=destination", "Stk=demand"]
    network = read(NODES | {"x.csv": "Empf,Abs,Stk,kg\nA,B,2,90"}, role=columns).network
    assert network.demand.tolist() == [[0, 0], [2, 0]]


def test_numbers_that_can_be_labels():
    rows = ",10,20\n10,,30\n20,30,"
    files = {"demand.csv": rows, "distance.csv": rows}
    assert place_of(faults(files)[0]) == ("ambiguous_labels", "demand.csv", None, "A1", "labels")
    assert read(files, labels=True).network.ids == ["10", "20"]
    assert read(files, labels=False).network.ids == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("files", "code", "cell"),
    [
        ({"demand.csv": "from,to,flow\nA,B,many"}, "not_a_number", "C2"),
        ({"demand.csv": "from,to,flow\nA,B,nan"}, "not_a_number", "C2"),
        ({"demand.csv": "from,to,flow\nA,B,-1"}, "negative", "C2"),
        ({"demand.csv": "from,to,flow\nA,B,1e99"}, "out_of_range", "C2"),
        ({"demand.csv": "from;to;flow\nA;B;1,5\nB;A;2.5"}, "not_a_number", "C2"),
        ({"demand.csv": "from,to,flow\nA,B,1\n\nB,A,1,234"}, "wrong_shape", "D4"),
        ({"demand.csv": "from,to,flow\nA,B,1\nA,Z,1"}, "unknown_node", "B3"),
        ({"demand.csv": "from,to,flow\nA,B,1\nB,,7"}, "missing_label", "B3"),
        ({"demand.csv": 'from,to,flow\nA,"B,1\nB,A,1'}, "unreadable_file", None),
        ({"demand.csv": "from,to,flow,volume\nA,B,1,2"}, "ambiguous_role", "C2"),
        ({"demand.csv": ",A,A\nA,0,1\nB,1,0"}, "repeated_id", "C1"),
        ({"demand.csv": ",A,B\nA,0,1,5\nB,1,0"}, "missing_label", "D2"),
        ({"demand.csv": "0,1,2\n1,0,2\n1,2,0"}, "wrong_shape", "A1"),
        ({"demand.csv": "Dear all,\nsee below.\nRegards"}, "unknown_layout", "A1"),
        ({"demand.csv": " \n"}, "empty_file", None),
        ({"demand.csv": "from,to,flow"}, "missing_table", None),
        ({"other.csv": "0,1\n1,0"}, "ambiguous_role", "A1"),
        ({"km.csv": "3,1\n1,0"}, "nonzero_self_distance", "A1"),
        ({"km.csv": "from,to,km\nA,B,1\nA,B,2"}, "repeated_pair", "C3"),
        ({"km.csv": "from,to,km\nA,A,0"}, "missing_distance", None),
        ({"nodes.csv": "id,x,y\nA,0,0\nA,1,0"}, "repeated_id", "A3"),
        ({"nodes.csv": "id,x,y\nA,0,0\nB,1,"}, "missing_position", "C3"),
        ({"nodes.csv": "id,lat,lon\nA,139,35\nB,35,34"}, "out_of_range", "B2"),
        ({"nodes.csv": "id,name\nA,a\nB,b"}, "missing_distance", None),
        ({"odds.csv": "scenario,probability\npeak,1"}, "missing_table", "B2"),
        ({"ap.txt": "3\n0 0\n1 1\n2 2\n1 2 3\n4 5"}, "wrong_shape", None),
        ({"a.csv": b"%PDF-1.7\n\xe2\xe3"}, "unsupported_file", None),
        ({"a.xls": "<html><table></table></html>"}, "unsupported_file", None),
        ({"a.csv": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"}, "unsupported_file", None),
        ({"a.csv.gz": gzip.compress(b"a,b", mtime=0)}, "unsupported_file", None),
        ({"a.docx": zipped({"word/document.xml": "<a/>"})}, "unsupported_file", None),
        ({"a.xlsx": xlsx({"a": [[1]]})[:900]}, "unreadable_file", None),
    ],
)
def test_a_fault_has_its_code_and_cell(files, code, cell):
    fault = faults(NODES | {"demand.csv": "from,to,flow\nA,B,1"} | files)[0]
    assert (fault.code, fault.cell) == (code, cell), fault


@pytest.mark.parametrize(
    "options",
    [{"role": ["nope=demand"]}, {"role": ["a=b"]}, {"encoding": "hex"}, {"decimal": "dot"}],
    ids=str,
)
def test_a_wrong_option_is_named(options):
    [fault] = faults(NODES | {"demand.csv": "0,1\n1,0"}, **options)
    assert fault.option in options


@pytest.mark.parametrize("content", ["#N/A", "=1+1", True])
def test_an_error_or_a_formula_without_a_value_is_not_taken_for_no_demand(content):
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    for row in (HEADER, ["B", "A", 1], ["A", "B", content]):
        workbook.active.append(row)
    workbook.save(file)
    for data in (file.getvalue(), xls({"Sheet": [HEADER, ["B", "A", 1], ["A", "B", "#N/A"]]})):
        [fault] = faults(NODES | {"book": data})
        assert place_of(fault) == ("not_a_number", "book", "Sheet", "C3", None)


def test_many_faults_are_counted():
    listed = faults(NODES | {"demand.csv": "from,to,flow\nA,B,1\n" + "A,B,x\n" * 500})
    assert (len(listed), listed[-1].message[:8]) == (101, "400 more")


@pytest.mark.parametrize(
    ("files", "settings", "limit"),
    [
        ({"a.csv": "1," * 1000}, {"max_body_mb": 0.001}, "HUBLOC_MAX_BODY_MB"),
        ({"a.xlsx": zipped({"xl/workbook.xml": " " * 2**21})}, {"max_body_mb": 1}, "BODY_MB"),
        ({"a.csv": "1," * 1000}, {"max_cells": 500}, "HUBLOC_MAX_CELLS"),
        ({"a.xlsx": xlsx({"a": [[1] * 30] * 30})}, {"max_cells": 500}, "HUBLOC_MAX_CELLS"),
        ({"od.csv": "from,to,flow\nA,B,1\nA,C,1"}, {"max_nodes": 2}, "HUBLOC_MAX_NODES"),
        (
            NODES | {"od.csv": "from,to,flow,scenario\nA,B,1,a\nA,B,1,b"},
            {"max_scenarios": 1},
            "HUBLOC_MAX_SCENARIOS",
        ),
    ],
)
def test_limits_are_named(files, settings, limit):
    [fault] = faults(files, Settings(**settings))
    assert fault.code == "limit_exceeded"
    assert limit in fault.remedy


def test_a_cell_in_the_far_corner_does_not_take_all_memory():
    workbook = xlsx({"a": [[1], [2]]})
    far = edited(workbook, "xl/worksheets/sheet1.xml", b'<c r="A2"', b'<c r="XFD1048576"')
    assert "stray cells" in faults({"a.xlsx": far})[0].remedy
