"""The part of a summary that explains a result under uncertainty."""

from collections import defaultdict
from collections.abc import Iterator

from rich.console import RenderableType

from app.cli.formatting import number, right, table_of
from app.planning.requests.request import Request
from app.planning.requests.uncertainty import scenario_label
from app.planning.results.schemas import Result, Sampling, ScenarioResult, WorstCase
from solvers.arrays import Floats

_MOST_ROWS = 10


def explanation(request: Request, result: Result) -> Iterator[RenderableType]:
    if result.worst_case is not None:
        yield from _worst_case(request, result.objective or 0.0, result.worst_case)
    if result.scenarios is not None:
        yield from _scenarios(request, result.scenarios)
    if result.sampling is not None:
        yield "\n".join(_sampling(request.model.objective, result.sampling))


def _worst_case(request: Request, cost: float, worst: WorstCase) -> Iterator[RenderableType]:
    nominal, network = worst.nominal_objective, request.network
    change = f" ({cost / nominal - 1:+.1%})" if nominal else ""
    yield f"Nominal cost {number(nominal)}, and at worst {number(cost)}{change}."
    amounts = [(pair.origin, pair.destination, pair.amount) for pair in worst.demand]
    lengths = [(link.origin, link.destination, link.distance) for link in worst.distance]
    yield from _rises(request, "Demand", network.demand, amounts)
    yield from _rises(request, "Distance", network.distance / network.distance_scale, lengths)


def _rises(
    request: Request, quantity: str, nominal: Floats, changes: list[tuple[str, str, float]]
) -> Iterator[RenderableType]:
    at = request.network.index
    rows = [(start, end, nominal[at[start], at[end]], worst) for start, end, worst in changes]
    rising = sorted((row for row in rows if row[3] > row[2]), key=lambda row: row[2] - row[3])
    table = table_of(f"{quantity} that rises most", right("Nominal"), right("At worst"))
    for start, end, usual, worst in rising[:_MOST_ROWS]:
        table.add_row(f"{start} to {end}", number(usual), number(worst))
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


def usual_allocation(scenarios: list[ScenarioResult]) -> dict[str, str]:
    """Each node's most probable hub. Empty under multiple allocation."""
    chances: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for scenario in scenarios:
        for node, hub in (scenario.allocation or {}).items():
            chances[node][hub] += scenario.probability
    return {node: max(by_hub, key=by_hub.__getitem__) for node, by_hub in chances.items()}


def _sampling(objective: str, sampling: Sampling) -> Iterator[str]:
    yield f"Replications: {sampling.replications:,}. Draws in the mean: {sampling.evaluations:,}."
    if sampling.misfit_share:
        yield (
            f"{100 * sampling.misfit_share:.3g}% of the draws do not fit these hubs. "
            "The mean leaves them out, and there are no limits."
        )
        return
    ends = {"at least": sampling.lower, "at most": sampling.upper}
    limits = [f"{side} {number(limit)}" for side, limit in ends.items() if limit is not None]
    if not limits:
        yield "These are too few for statistical limits."
        return
    yield (
        f"At {100 * sampling.confidence:g}% confidence, the true mean {objective} of these hubs, "
        f"and that of the best, is {' and '.join(limits)}."
    )
    if sampling.gap_interval is not None:
        yield f"So these hubs are within {sampling.gap_interval[1]:.2%} of the best."
