"""Solve the published problems, and print a Markdown table."""

import argparse
import math
import sys
from typing import get_args

from benchmarks.families import large_rows
from benchmarks.published import Row, cab_row, profit_rows, published_rows
from benchmarks.recipes import uncertain_rows
from benchmarks.runs import is_finished, peak_megabytes
from solvers import solve
from solvers.solving import Method


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("labels", nargs="*", help="only rows that start so, such as 'ap200 p='")
    parser.add_argument("--time-limit", type=float, default=600, help="seconds for each row")
    parser.add_argument("--method", choices=get_args(Method), default="auto")
    parser.add_argument("--variant", help="for benders")
    parser.add_argument("--threads", type=int, default=1)
    options = parser.parse_args()
    rows = [*published_rows(), cab_row(100, transfer=0.6, hub_count=5), *profit_rows()]
    rows += uncertain_rows() + large_rows()
    rows = [row for row in rows if row.label.startswith(tuple(options.labels) or "")]
    if not rows:
        parser.error("no row has such a label")

    print("| problem | objective | published | verdict | seconds | peak MB |")
    print("| --- | ---: | ---: | --- | ---: | ---: |")
    # Smallest first, as peak memory is that of the whole process so far.
    misses = sum(not _run(row, options) for row in sorted(rows, key=lambda row: row.size))
    outcome = "proved or sampled to the end, at the published value if any"
    print(f"\n{len(rows) - misses} of {len(rows)} rows are {outcome}.")
    return 1 if misses else 0


def _run(row: Row, options: argparse.Namespace) -> bool:
    settings = {name: value for name, value in vars(options).items() if name != "labels"}
    solution = solve(row.problem(), gap=float(row["gap"] or 1e-6), **settings)
    objective = math.nan if solution.objective is None else solution.objective
    agrees = not row["objective"] or row.agrees_with(solution.objective)
    verdict = solution.status if agrees else f"{solution.status}, DIFFERS"
    if (solution.status == "feasible" or row["gap"]) and solution.gap is not None:
        verdict += f", gap {solution.gap:.3%}"
    figures = f"{solution.seconds:.3f} | {peak_megabytes():.0f}"
    objectives = f"{objective:.2f} | {row['objective']}"
    print(f"| {row.label} | {objectives} | {verdict} | {figures} |", flush=True)
    return agrees and is_finished(solution)


if __name__ == "__main__":
    sys.exit(main())
