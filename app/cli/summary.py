"""Results and progress, for people."""

import io
import sys
from collections import Counter

from rich.console import Console
from rich.table import Column, Table

from app.requests.request import Request
from app.results.schemas import Result
from solvers import Solution

_STOPS = {
    "time_limit": "Stopped at the time limit",
    "memory_limit": "Stopped at the memory limit",
    "canceled": "Stopped on request",
    None: "Not proved optimal",
}


def progress_line(solution: Solution) -> str:
    figures = f"best {_number(solution.objective)}   bound {_number(solution.bound)}"
    return f"{solution.seconds:.1f} s   {figures}   gap {solution.gap:.3%}"


def print_summary(request: Request, result: Result) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal cannot encode must not cost the user the result.
        sys.stdout.reconfigure(errors="replace")
    # Names are users' text, and must not be read as markup.
    console = Console(markup=False, emoji=False, highlight=False)
    if title := request.name or request.network.name:
        console.print(title, style="bold")
    verdict = "Proved optimal" if result.status == "optimal" else _STOPS[result.stopped_by]
    figures = f"cost {_number(result.objective or 0)}, bound {_number(result.bound or 0)}"
    console.print(
        f"{verdict}: {figures}, gap {result.gap:.4%}, {result.seconds:.2f} s", soft_wrap=True
    )
    console.print("", _hub_table(request, result), "", _cost_table(result))
    for warning in result.warnings:
        console.print(f"Warning: {warning}", style="yellow")


def _hub_table(request: Request, result: Result) -> Table:
    network, allocation = request.network, result.allocation or {}
    sizes = Counter(allocation.values())
    table = Table("Hub", _right("Load"), _right("Nodes"), "Serves", box=None, pad_edge=False)
    for load in result.hub_loads or []:
        name = network.nodes[network.index[load.hub]].name
        served = ", ".join(node for node, hub in allocation.items() if hub == load.hub)
        label = f"{load.hub} ({name})" if name else load.hub
        table.add_row(label, _number(load.load), str(sizes[load.hub]), served)
    return table


def _cost_table(result: Result) -> Table:
    table = Table("Part", _right("Cost"), _right("Share"), box=None, pad_edge=False)
    parts = result.breakdown.model_dump(exclude={"revenue"}) if result.breakdown else {}
    for part, cost in parts.items():
        table.add_row(part, _number(cost), f"{cost / (result.objective or 1):.1%}")
    return table


def _right(header: str) -> Column:
    return Column(header, justify="right")


def _number(value: float) -> str:
    return f"{value:,.2f}" if value == 0 or 1 <= value < 1e15 else f"{value:.4g}"
