"""Run auto, benders, mip and the mip's formulation on HiGHS side by side, and write the tables."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import get_args

from benchmarks.families import FAMILIES, GROWTH, QUICK, rows_by_label
from benchmarks.report import Line, disagreements, plot_growth, tables, write_into
from benchmarks.runs import Contender, Journal, applies

RIVALS: tuple[Contender, ...] = get_args(Contender)[1:]
_PAGE = Path(__file__).parent.parent / "docs" / "benchmarks.md"
_QUICK_CAP = 10.0


def main() -> int:
    options = _options()
    rows, cap = rows_by_label(), _QUICK_CAP if options.quick else options.cap
    journal = Journal(options.journal)
    families, growth = (QUICK, []) if options.quick else (FAMILIES, GROWTH)
    compared = [label for labels in families.values() for label in labels]
    # All of auto's runs come first, and one at a time.
    lines = {
        label: Line(rows[label], {"auto": journal.run(rows[label], "auto", cap)})
        for label in dict.fromkeys([*compared, *growth])
    }

    def race(contender: Contender, labels: list[str]) -> None:
        """On one problem after another, until it fails to prove one."""
        for line in (lines[label] for label in labels):
            if contender not in line.runs and applies(contender, line.row.problem()):
                line.runs[contender] = journal.run(line.row, contender, cap)
            if contender in line.runs and line.runs[contender].ending != "proved":
                return

    with ThreadPoolExecutor(options.jobs) as pool:
        for series in ([[label] for label in compared], [growth]):
            for done in [pool.submit(race, rival, one) for rival in RIVALS for one in series]:
                done.result()

    text = tables({name: [lines[label] for label in labels] for name, labels in families.items()})
    print(text)
    if faults := disagreements(lines.values()):
        print("\n".join(faults), file=sys.stderr)
    elif not options.quick:
        write_into(_PAGE, text)
        plot_growth([lines[label] for label in growth], _PAGE.with_name("growth.png"))
    return 1 if faults else 0


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.compare", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="four small problems; writes nothing")
    parser.add_argument("--cap", type=float, default=120, help="seconds for each run")
    parser.add_argument("--jobs", type=int, default=1, help="rivals to run at once")
    parser.add_argument("--journal", type=Path, help="note each run here, and go on from it")
    return parser.parse_args()


if __name__ == "__main__":
    sys.exit(main())
