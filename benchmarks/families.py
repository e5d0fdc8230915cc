"""The problems on which the methods are compared: three for each family of models."""

from benchmarks.generated import GeneratedRow
from benchmarks.published import Row, profit_rows, published_rows
from benchmarks.recipes import SampledRow, ScenarioRow, uncertain_rows

FAMILIES = {
    "single allocation": ["ap50 p=5", "tr81 a=0.4 p=4", "ap100 f=L"],
    "single, capacities": ["ap50 f=L c=L", "ap50 f=T c=T", "ap100 f=L c=T"],
    "multiple allocation": ["multiple ap50 p=3", "multiple ap50 p=10", "multiple ap100 p=4"],
    "multiple, capacities": [
        "multiple ap40 f=L c=T",
        "multiple ap40 f=T c=T",
        "multiple ap50 f=L c=L",
    ],
    "profit": [
        "profit ap50 f=L c=L r=10/7/4",
        "profit ap50 f=T c=T r=20/14/8",
        "profit ap100 f=L c=T r=10/7/4",
    ],
    "hose": ["hose ap40 f=L c=L s=1", "hose ap40 f=T c=L s=1", "hose ap50 f=T c=T s=1"],
    "budgets": [f"{on} ap50 a=0.5 f=L o=0.5 b=0.15" for on in ("demand", "links", "both")],
    "scenarios": ["scenarios ap50 p=3", "scenarios ap50 f=L c=L", "scenarios ap100 f=L"],
    "sampled": [
        "sampled ap40 f=L c=L r=10/7/4",
        "sampled ap50 f=T c=L r=10/7/4",
        "sampled ap50 f=T c=T r=20/14/8",
    ],
}
QUICK = {
    "single allocation": ["ap25 p=3"],
    "multiple allocation": ["multiple ap25 p=3"],
    "profit": ["profit ap25 f=T c=L r=10/7/4"],
    "hose": ["hose ap25 f=T c=L s=1"],
}
GROWTH = [
    *(f"ap{size} f=L" for size in (10, 20, 25, 40, 50, 100, 200)),
    *(f"contreras{size} f=file" for size in (250, 500, 650)),
    "generated1000 f=L",
]


def large_rows() -> list[Row]:
    single = {"instance": "generated1000", "allocation": "single"}
    profit = {"instance": "generated500", "allocation": "profit", "rates": "10/7/4"}
    return [
        *(GeneratedRow(single | {"fixed_cost": costs}) for costs in "LS"),
        GeneratedRow(profit | {"fixed_cost": "L", "capacity": "L"}),
    ]


def rows_by_label() -> dict[str, Row]:
    plain = {"instance": "ap100", "allocation": "single", "fixed_cost": "L"}
    profit = {"instance": "ap40", "allocation": "profit", "capacity": "L", "rates": "10/7/4"}
    rows = [*published_rows(), *profit_rows(), *uncertain_rows(), *large_rows()]
    rows += [
        ScenarioRow(plain | {"kind": "scenarios"}),
        SampledRow(plain | profit | {"kind": "sampled"}),
    ]
    return {row.label: row for row in rows}
