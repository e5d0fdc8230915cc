"""The tables and the plot of a comparison."""

import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, get_args

from benchmarks.published import Row
from benchmarks.runs import Contender, Ending, Run

_NAMES = {"auto": "auto", "benders": "benders", "mip": "mip (SCIP)", "highs": "mip on HiGHS"}
_START, _END = "<!-- The comparison writes from here. -->", "<!-- And up to here. -->"
_TOLERANCE = 2e-6


class Line(NamedTuple):
    row: Row
    runs: dict[Contender, Run]

    def ratio(self, ending: Ending) -> float | None:
        """The least time of the rivals that ended so, over that of auto."""
        times = [
            run.seconds for who, run in self.runs.items() if who != "auto" and run.ending == ending
        ]
        return min(times) / self.runs["auto"].seconds if times else None


def tables(families: dict[str, list[Line]]) -> str:
    summary = _table(
        ["family", "nodes", "problems that a rival finished", "mean ratio", "least", "greatest"],
        [_summary(name, lines) for name, lines in families.items()]
        + [_summary("**all**", [line for lines in families.values() for line in lines])],
    )
    headings = ["problem", "objective", "published", *_NAMES.values(), "ratio"]
    details = _table(
        [*headings, "published time, on other machines"],
        [_details(line) for lines in families.values() for line in lines],
    )
    return f"{summary}\n\n{details}"


def disagreements(lines: Iterable[Line]) -> list[str]:
    """Where auto fails, or a proved objective is not the published one or not auto's."""
    faults = []
    for row, runs in lines:
        own = runs["auto"]
        if own.ending != "proved" or (row["objective"] and not row.agrees_with(own.objective)):
            faults.append(f"{row.label}: auto ends {own.ending}, at {own.objective}")
        faults += [
            f"{row.label}: {contender} proves {run.objective}, and auto {own.objective}"
            for contender, run in runs.items()
            if run.ending == "proved"
            and not math.isclose(run.objective or 0, own.objective or 0, rel_tol=_TOLERANCE)
        ]
    return faults


def write_into(page: Path, text: str) -> None:
    before, rest = page.read_text().split(_START)
    page.write_text(f"{before}{_START}\n\n{text}\n\n{_END}{rest.split(_END)[1]}")


def plot_growth(lines: Sequence[Line], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    # Okabe and Ito's colours, which colour-blind readers can tell apart.
    styles = zip(("#0072B2", "#D55E00", "#009E73", "#CC79A7"), "osD^", strict=True)
    for contender, (colour, marker) in zip(get_args(Contender), styles, strict=True):
        runs = [(row.size, runs[contender]) for row, runs in lines if contender in runs]
        for ending, is_proved in (("proved", True), ("capped", False)):
            points = [(size, run.seconds) for size, run in runs if run.ending == ending]
            axes.loglog(
                [size for size, _ in points],
                [seconds for _, seconds in points],
                color=colour,
                marker=marker,
                fillstyle="full" if is_proved else "none",
                linestyle="-" if is_proved else "",
                label=_NAMES[contender] if is_proved else None,
            )
    axes.set(xlabel="nodes", ylabel="seconds to prove (hollow: stopped without proof)")
    axes.set_title("Single allocation with fixed costs")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=110, metadata={"Software": None})


def _summary(name: str, lines: list[Line]) -> list[str]:
    """Only a rival that finished gives a ratio. Every such problem counts, however slow."""
    ratios = [ratio for line in lines if (ratio := line.ratio("proved")) is not None]
    figures = [statistics.geometric_mean(ratios), min(ratios), max(ratios)] if ratios else []
    sizes = sorted({line.row.size for line in lines})
    nodes = " to ".join(map(str, dict.fromkeys([sizes[0], sizes[-1]])))
    return [
        name,
        nodes,
        f"{len(ratios)} of {len(lines)}",
        *(list(map(_rounded, figures)) or [""] * 3),
    ]


def _details(line: Line) -> list[str]:
    row, runs = line
    return [
        row.label,
        f"{runs['auto'].objective or math.nan:,.2f}",
        f"{float(row['objective']):,.2f}" if row["objective"] else "",
        *(_cell(runs[one]) if one in runs else "" for one in get_args(Contender)),
        _ratio(line),
        " and ".join(f"{row[of]} s" for of in ("paper_seconds", "record_seconds") if row[of]),
    ]


def _cell(run: Run) -> str:
    if run.ending in ("refused", "failed"):
        return run.ending
    parts = [f"{run.seconds:.3g} s" if run.ending == "proved" else f"> {run.seconds:.0f} s"]
    if run.ending == "capped" and run.gap is not None:
        parts.append(f"gap {run.gap:.1%}")
    if run.megabytes is not None:
        parts.append(f"{run.megabytes:,.0f} MB")
    return ", ".join(parts)


def _ratio(line: Line) -> str:
    """Rivals that were all stopped give a lower limit, and those that never ran give nothing."""
    if (measured := line.ratio("proved")) is not None:
        return _rounded(measured)
    return "" if (limit := line.ratio("capped")) is None else f"> {_rounded(limit, math.floor)}"


def _rounded(ratio: float, to_whole: Callable[[float], int] = round) -> str:
    """Two digits, as the machine's noise allows no more."""
    unit = 10.0 ** (math.floor(math.log10(ratio)) - 1)
    return f"{to_whole(ratio / unit) * unit:,.10g}"


def _table(headings: list[str], rows: list[list[str]]) -> str:
    rule = ["---", *["---:"] * (len(headings) - 1)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [headings, rule, *rows])
