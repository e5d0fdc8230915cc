"""The part of a summary that explains a result under uncertainty."""

from collections.abc import Iterator

from rich.console import RenderableType

from app.cli.formatting import number, right, table_of
from app.planning.requests.request import Request
from app.planning.requests.uncertainty import scenario_label
from app.planning.results.main_hubs import usual_allocation
from app.planning.results.schemas import Result, ScenarioResult, WorstCase
from app.planning.results.worst_case import Change, changes_in

_MOST_ROWS = 10


def explanation(request: Request, result: Result) -> Iterator[RenderableType]:
    if result.worst_case is not None:
        yield from _worst_case(request, result.objective or 0.0, result.worst_case)
    if result.scenarios is not None:
        yield from _scenarios(request, result.scenarios)
    if result.sampling is not None:
        from app.planning.briefs.proof import sampling_in_words

        yield "\n".join(sampling_in_words(request.model.objective, result.sampling, number))


def _worst_case(request: Request, cost: float, worst: WorstCase) -> Iterator[RenderableType]:
    nominal = worst.nominal_objective
    change = f" ({cost / nominal - 1:+.1%})" if nominal else ""
    yield f"Nominal cost {number(nominal)}, and at worst {number(cost)}{change}."
    changes = changes_in(request.network, worst)
    yield from _rises("Demand", changes["demand"])
    # As in the request and the result.
    yield from _rises("Distance", changes["distance"], request.network.distance_scale)


def _rises(quantity: str, rows: list[Change], scale: float = 1) -> Iterator[RenderableType]:
    rising = [row for row in rows if row.worst > row.nominal]
    table = table_of(f"{quantity} that rises most", right("Nominal"), right("At worst"))
    for start, end, usual, worst in rising[:_MOST_ROWS]:
        table.add_row(f"{start} to {end}", number(usual / scale), number(worst / scale))
    unlisted = {"more rise": len(rising) - _MOST_ROWS, "fall": len(rows) - len(rising)}
    if rest := [f"{count:,} {change}" for change, count in unlisted.items() if count > 0]:
        table.add_row(f"({', '.join(rest)})")
    if rows:
        yield table


def _scenarios(request: Request, scenarios: list[ScenarioResult]) -> Iterator[RenderableType]:
    objective, usual = request.model.objective, usual_allocation(scenarios)
    shown = list(enumerate(scenarios))
    if len(shown) > _MOST_ROWS:
        shown.sort(key=lambda entry: entry[1].objective, reverse=objective == "cost")
        best = number(shown[-1][1].objective)
        yield f"The worst {_MOST_ROWS} of {len(shown):,} scenarios; the best comes to {best}."
    has_capacity = any(hub.capacity for hub in scenarios[0].hub_loads)
    varies = any(one.allocation != scenarios[0].allocation for one in scenarios)
    columns = [right("Probability"), right(objective.capitalize())]
    table = table_of("Scenario", *columns, *["Fullest hub"] * has_capacity, *["Moves"] * varies)
    for position, one in shown[:_MOST_ROWS]:
        cells = [
            scenario_label(one.name, position),
            f"{100 * one.probability:.4g}%",
            number(one.objective),
        ]
        if has_capacity:
            use, hub = max(
                (hub.load / hub.capacity, hub.hub) for hub in one.hub_loads if hub.capacity
            )
            cells.append(f"{hub} {use:.0%}")
        if varies:
            moves = [
                f"{node} to {k}" for node, k in (one.allocation or {}).items() if k != usual[node]
            ]
            more = len(moves) - _MOST_ROWS
            cells.append(", ".join(moves[:_MOST_ROWS]) + (f" and {more} more" if more > 0 else ""))
        table.add_row(*cells)
    yield table
