"""Results and progress, for people."""

import io
import sys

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
    return f"{solution.seconds:.1f} s   {figures}   gap {solution.gap or 0:.3%}"


def print_summary(request: Request, result: Result) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal cannot encode must not cost the user the result.
        sys.stdout.reconfigure(errors="replace")
    # Names are users' text, and must not be read as markup.
    console = Console(markup=False, emoji=False, highlight=False)
    if title := request.name or request.network.name:
        console.print(title, style="bold")
    if result.hubs is None:
        verdict = "Infeasible" if result.status == "infeasible" else _STOPS[result.stopped_by]
        console.print(f"{verdict}. {result.reason}")
    else:
        verdict = "Proved optimal" if result.status == "optimal" else _STOPS[result.stopped_by]
        figures = (
            f"{request.model.objective} {_number(result.objective)}, bound {_number(result.bound)}"
        )
        console.print(
            f"{verdict}: {figures}, gap {result.gap:.4%}, {result.seconds:.2f} s", soft_wrap=True
        )
        hubs = _hub_table(request, result) if result.hubs else "No hub pays for itself."
        for table in filter(None, [hubs, _class_table(result), _cost_table(result)]):
            console.print("", table)
    for warning in result.warnings:
        console.print(f"Warning: {warning}", style="yellow")


def _hub_table(request: Request, result: Result) -> Table:
    network, allocation, has_capacity = (
        request.network,
        result.allocation,
        request.model.capacity != "none",
    )
    columns = [_right("Capacity")] * has_capacity + [Column("Serves")] * (allocation is not None)
    table = _table("Hub", _right("Load"), *columns)
    for load in result.hub_loads or []:
        name = network.nodes[network.index[load.hub]].name
        cells = [f"{load.hub} ({name})" if name else load.hub, _number(load.load)]
        if has_capacity:
            cells.append(_number(load.capacity))
        if allocation is not None:
            cells.append(", ".join(node for node, hub in allocation.items() if hub == load.hub))
        table.add_row(*cells)
    return table


def _class_table(result: Result) -> Table | None:
    table = _table("Class", _right("Served"), _right("Revenue"))
    for served in result.classes or []:
        table.add_row(served.name, f"{served.served_share:.1%}", _number(served.revenue))
    return table if result.classes else None


def _cost_table(result: Result) -> Table:
    table = _table("Part", _right("Cost"), _right("Share"))
    parts = result.breakdown.model_dump(exclude={"revenue"}) if result.breakdown else {}
    for part, cost in parts.items():
        table.add_row(part, _number(cost), f"{cost / (sum(parts.values()) or 1):.1%}")
    return table


def _table(*columns: Column | str) -> Table:
    return Table(*columns, box=None, pad_edge=False)


def _right(header: str) -> Column:
    return Column(header, justify="right")


def _number(value: float | None) -> str:
    if value is None:
        return "none"
    return f"{value:,.2f}" if value == 0 or 1 <= abs(value) < 1e15 else f"{value:.4g}"
