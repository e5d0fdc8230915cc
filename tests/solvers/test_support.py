"""`Problem`, `solve` and the docs offer exactly what the table of models does."""

import itertools
from typing import get_args

import numpy as np
import pytest

from solvers import Budget, Deviations, Hose, HubRules, Problem, Sampled, Scenario, Scenarios, solve
from solvers.solving import Method
from solvers.support import SUPPORTED, rows_with
from tests.helpers.checkout import ROOT

SQUARE = 1 - np.eye(3)
RISE = Deviations(SQUARE, 1)
UNCERTAINTIES = {
    "none": None,
    "scenarios": Scenarios(
        [Scenario(probability=0.5), Scenario(probability=0.5, demand=2 * SQUARE)]
    ),
    "sampled": Sampled(
        lambda _: Scenario(demand=SQUARE), sample_size=1, replications=2, evaluation_size=2
    ),
    "hose": Hose(np.full(3, 4)),
    "budget": Budget(demand=RISE),
    "both budgets": Budget(demand=RISE, distance=RISE),
}


def problem_with(allocation, objective, capacity, uncertainty):
    sizes = {} if capacity == "none" else {"capacity": [20] * 3, "capacity_on": capacity}
    return Problem(
        SQUARE,
        SQUARE,
        hubs=HubRules.count(1),
        allocation=allocation,
        revenue=5 * SQUARE if objective == "profit" else None,
        uncertainty=UNCERTAINTIES[uncertainty],
        **sizes,
    )


def test_a_problem_is_a_row_of_the_table_or_is_refused():
    axes = {
        "allocation": ["single", "multiple"],
        "objective": ["cost", "profit"],
        "capacity": ["none", "collected", "throughput"],
        "uncertainty": UNCERTAINTIES,
    }
    built = 0
    for values in itertools.product(*axes.values()):
        if rows_with(**dict(zip(axes, values, strict=True))):
            built += problem_with(*values).size == 3
        else:
            with pytest.raises(ValueError, match=r"need multiple allocation|takes capacities"):
                problem_with(*values)
    assert built == sum(len(row.capacities) for row in SUPPORTED)


@pytest.mark.parametrize("row", SUPPORTED, ids=lambda row: " ".join([*row[:2], row.uncertainty]))
def test_the_methods_of_a_row_agree_and_the_others_refuse(row):
    for capacity in row.capacities:
        problem = problem_with(row.allocation, row.objective, capacity, row.uncertainty)
        best = solve(problem).objective
        for method in get_args(Method):
            if method in row.methods:
                assert solve(problem, method=method).objective == pytest.approx(best)
            else:
                with pytest.raises(ValueError, match=method):
                    solve(problem, method=method)


def table_in(page, first_heading):
    """The rows of a table in the docs, as lists of cells."""
    text = (ROOT / "docs" / page).read_text()
    table = text[text.index(f"| {first_heading} |") :].partition("\n\n")[0]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()[2:]]


def test_the_docs_give_the_same_table():
    def listed(names):
        return ", ".join(f"`{name}`" for name in names)

    words = {
        "none": "none",
        "budget": "`budget` on demand or on distance",
        "both budgets": "`budget` on both",
    }
    assert table_in("models.md", "`allocation`") == [
        [
            listed([row.allocation]),
            listed([row.objective]),
            listed(row.capacities),
            words.get(row.uncertainty, listed([row.uncertainty])),
            listed(row.methods[2:]),
        ]
        for row in SUPPORTED
    ]


def test_the_docs_give_the_same_variants_with_the_default_first():
    documented = [
        tuple(cells[1].strip("`") for cells in rows)
        for _, rows in itertools.groupby(table_in("benders.md", "model"), lambda cells: cells[0])
    ]
    assert documented == list(dict.fromkeys(row.variants for row in SUPPORTED if row.variants))
