"""The problems on which the methods are compared: three for each family of models.

Their sizes are such that some rival finishes, since only that gives a ratio.
"""

from benchmarks.generated import GeneratedRow
from benchmarks.published import Row, profit_rows, published_rows
from benchmarks.recipes import SampledRow, budget_rows, scenario_rows, uncertain_rows

FAMILIES = {
    "single allocation": ["ap25 p=3", "ap50 p=5", "ap100 f=L"],
    "single, capacities": ["ap25 f=L c=T", "ap25 f=T c=T", "ap50 f=L c=L"],
    "multiple allocation": ["multiple ap25 p=2", "multiple ap25 p=3", "multiple ap25 p=5"],
    "multiple, capacities": [
        "multiple ap25 f=L c=L",
        "multiple ap25 f=L c=T",
        "multiple ap25 f=T c=T",
    ],
    "profit": [
        "profit ap50 f=L c=L r=10/7/4",
        "profit ap50 f=T c=T r=20/14/8",
        "profit ap100 f=L c=T r=10/7/4",
    ],
    "hose": ["hose ap25 f=L c=L s=1", "hose ap40 f=L c=L s=1", "hose ap40 f=T c=L s=1"],
    "budgets": [f"{on} ap20 a=0.5 f=L o=0.5 b=0.15" for on in ("demand", "links", "both")],
    "scenarios": ["scenarios ap20 p=3", "scenarios ap20 f=L", "scenarios ap20 f=L c=L"],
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
    profit = {"instance": "ap40", "allocation": "profit", "fixed_cost": "L", "capacity": "L"}
    rows = [*published_rows(), *profit_rows(), *uncertain_rows(), *large_rows()]
    rows += [*budget_rows(20), *scenario_rows(20)]
    rows.append(SampledRow(profit | {"kind": "sampled", "rates": "10/7/4"}))
    return {row.label: row for row in rows}
