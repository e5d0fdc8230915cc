"""Shipment logs: counted rows, and scenarios from their dates."""

from datetime import date

import pytest

from tests.helpers.small_network import NODES
from tests.helpers.table_files import faults, read, xlsx

SHIPMENTS = [
    (date(2026, 2, 13), "Aston", "Ely", 7),
    (date(2025, 12, 29), "Aston", "Ely", 5),
    (date(2025, 12, 29), "Ely", "Brill", 2),
    (date(2026, 1, 2), "Aston", "Ely", 3),
]


def log(shape="%Y-%m-%d", header="day,from,to,kg"):
    rows = [f"{day:{shape}},{o},{d},{kg}" for day, o, d, kg in SHIPMENTS]
    return {"nodes.csv": NODES, "log.csv": "\n".join([header, *rows])}


def totals(imported):
    return {
        one["name"]: (sum(flow["amount"] for flow in one["demand"]), one["probability"])
        for one in imported.model["uncertainty"]["scenarios"]
    }


@pytest.mark.parametrize(
    "text",
    [
        "from,to\nAston,Ely\nAston,Ely\nEly,Brill\n",
        "Aston,Ely\nAston,Ely\nEly,Brill\n",
        "Waybill,Year,Month,from,to\n17,2026,1,Aston,Ely\n4,2026,1,Aston,Ely\n9,2026,2,Ely,Brill\n",
    ],
)
def test_rows_are_counted_aloud_where_there_is_no_quantity(text):
    imported = read({"nodes.csv": NODES, "log.csv": text})
    assert (imported.network.demand[0, 4], imported.network.demand.sum()) == (2, 3)
    assert "each row counts" in " ".join(imported.warnings)


def test_without_an_option_the_log_is_summed_up():
    assert read(log()).network.demand[0, 4] == 15
    assert read(log(), count_rows=True).network.demand[0, 4] == 3


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        ("day", {"2025-12-29": 7, "2026-01-02": 3, "2026-02-13": 7}),
        ("week", {"2026-W01": 10, "2026-W07": 7}),
        ("month", {"2025-12": 7, "2026-01": 3, "2026-02": 7}),
    ],
)
def test_each_period_is_a_scenario_and_their_mean_the_demand(period, expected):
    imported = read(log(), scenarios_by=period)
    assert list(totals(imported).items()) == [
        (name, (total, 1 / len(expected))) for name, total in expected.items()
    ]
    assert imported.network.demand.sum() == pytest.approx(17 / len(expected))


def test_idle_and_partial_periods_are_named():
    assert "5 of the 7 weeks have no rows" in " ".join(read(log(), scenarios_by="week").warnings)
    warnings = " ".join(read(log(), scenarios_by="month").warnings)
    assert "2025-12 may hold only part" in warnings
    assert "2026-02 may hold only part" in warnings


@pytest.mark.parametrize(
    "shape",
    ["%d.%m.%Y", "%d/%m/%Y 08:30", "%m/%d/%y", "%Y%m%d", "%d-%b-%y", "%Y-%m-%dT23:59:00Z", "%Y-%m",
     "%Y年%m月%d日", '"%b %d, %Y"'],
)  # fmt: skip
def test_dates_in_any_usual_form(shape):
    assert list(totals(read(log(shape), scenarios_by="month"))) == ["2025-12", "2026-01", "2026-02"]


def test_the_day_numbers_of_a_spreadsheet():
    rows = [[(day - date(1899, 12, 30)).days, *rest] for day, *rest in SHIPMENTS]
    files = {"nodes.csv": NODES, "log.xlsx": xlsx({"log": [["Date", "from", "to", "kg"], *rows]})}
    assert next(iter(totals(read(files, scenarios_by="day")))) == "2025-12-29"


def test_dates_with_two_readings_ask_for_the_order():
    files = {"nodes.csv": NODES, "log.csv": "date,from,to,kg\n01/02/2026,Aston,Ely,4\n"}
    [fault] = faults(files, scenarios_by="month")
    assert (fault.code, fault.cell, fault.option) == ("ambiguous_date", "A2", "date_order")
    assert list(totals(read(files, scenarios_by="month", date_order="day_first"))) == ["2026-02"]
    assert list(totals(read(files, scenarios_by="month", date_order="month_first"))) == ["2026-01"]


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("from,to,kg\nAston,Ely,4", "missing_field", "needs a column of dates"),
        ("date,from,to,kg\n2026-01-05,Aston,Ely,4\n,Ely,Aston,1", "invalid_value", "A3"),
        (
            "date,from,to,kg\n2026-01-05,Aston,Ely,4\n2026-02-30,Ely,Aston,1",
            "invalid_value",
            "02-30",
        ),
        ("sent,due,from,to,kg\n2026-01-05,2026-01-06,Aston,Ely,4", "ambiguous_role", '"due"'),
    ],
)
def test_faulty_dates_are_refused(text, code, words):
    [fault] = faults({"nodes.csv": NODES, "log.csv": text}, scenarios_by="day")
    assert fault.code == code
    assert words in fault.message


def test_columns_can_be_scenarios_or_be_added_up():
    files = {"nodes.csv": NODES, "od.csv": "from,to,Low,High\nAston,Ely,4,10\n"}
    assert faults(files)[0].code == "ambiguous_role"
    as_scenarios = read(files, role=["Low=scenario", "High=scenario"])
    assert totals(as_scenarios) == {"Low": (4, 0.5), "High": (10, 0.5)}
    assert read(files, role=["Low=demand", "High=demand"]).network.demand.sum() == 14


def test_logs_of_different_days_are_one_log():
    january, february = (f"date,from,to,kg\n2026-0{k}-05,Aston,Ely,{k}0\n" for k in (1, 2))
    files = {"nodes.csv": NODES, "jan.csv": january}
    imported = read(files | {"feb.csv": february})
    assert (imported.network.demand.sum(), "of other days" in imported.warnings[0]) == (30, True)
    assert faults(files | {"copy.csv": january})[0].code == "ambiguous_role"


def test_a_column_that_looks_like_codes_has_the_count_for_a_rival():
    rows = [f"Aston,Ely,{26_402 + k * k * 379 % 9000}" for k in range(9, 0, -1)]
    [fault] = faults({"nodes.csv": NODES, "trips.csv": "\n".join(["from,to,Pyörä", *rows])})
    assert "count_rows" in fault.remedy


def test_a_table_of_rates_beside_the_log_is_not_counted():
    files = log() | {"rates.csv": "from,to,rate\nAston,Ely,2.5"}
    assert read(files, count_rows=True).network.demand.sum() == len(SHIPMENTS)
