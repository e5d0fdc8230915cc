"""The part of a summary that says what a network costs, and how it compares with today's."""

from collections.abc import Iterator

from rich.table import Table

from app.cli.formatting import heading, number, printable, right, table_of
from app.planning.networks.network import Network
from app.planning.networks.schemas import Units
from app.planning.requests.request import Request
from app.planning.results.schemas import Baseline, Breakdown, Result, Summary
from solvers.wording import with_unit

# Most models have none of these.
_OPTIONAL_PARTS = ("handling", "direct")
_MOST_VIOLATIONS = 5


def cost_table(network: Network, result: Result) -> Table:
    money = (network.units or Units()).money
    parts = _parts_of(result.breakdown)
    today = _parts_of(result.baseline.breakdown if result.baseline else None)
    beside = [right("Today"), right("Change")] if today else []
    table = table_of("Part", right(heading("Cost", money)), right("Share"), *beside)
    for part, cost in parts.items():
        if part in _OPTIONAL_PARTS and not cost and not today.get(part):
            continue
        cells = [number(today[part]), _change(today[part], cost)] if today else []
        table.add_row(part, number(cost), f"{cost / (sum(parts.values()) or 1):.1%}", *cells)
    return table


def _parts_of(breakdown: Breakdown | None) -> dict[str, float]:
    return breakdown.model_dump(exclude={"revenue"}) if breakdown else {}


def _change(before: float, after: float) -> str:
    if number(before) == number(after):
        return number(0)
    return ("+" if after > before else "") + number(after - before)


def flow_table(request: Request, result: Result) -> Table | None:
    if result.summary is None or not result.summary.demand:
        return None
    summaries = [result.summary, *([result.baseline.summary] if result.baseline else [])]
    case = "At worst" if result.worst_case else "Mean" if result.scenarios else "Result"
    headers = ["Nominal" if result.sampling else case, "Today"][: len(summaries)]
    table = table_of("Flow", *map(right, headers))
    columns = [_figures_of(request, summary) for summary in summaries]
    for name in columns[0]:
        table.add_row(name, *(column.get(name, "") for column in columns))
    return table


def _figures_of(request: Request, summary: Summary) -> dict[str, str]:
    network = request.network
    units = network.units or Units()
    shares = {"through one hub": summary.one_hub, "through two hubs": summary.two_hubs}
    shares |= {"direct, through no hub": summary.direct} if request.model.direct else {}
    return {
        heading("carried", units.demand): number(summary.demand),
        heading("cost per unit", units.money): number(summary.cost_per_unit),
        heading("mean distance", network.distance_unit): number(summary.mean_distance),
        **{name: f"{share or 0:.1%}" for name, share in shares.items()},
        **_times_of(request, summary),
    }


def _times_of(request: Request, summary: Summary) -> dict[str, str]:
    if summary.longest_transit_time is None:
        return {}
    times = {
        "mean transit time": number(summary.mean_transit_time),
        "longest transit time": number(summary.longest_transit_time),
    }
    if request.max_transit_time is not None:
        for_all = request.model.max_transit_time
        times["promised"] = "by pair" if for_all is None else number(for_all)
    return {heading(name, request.network.time_unit): time for name, time in times.items()}


def comparison(network: Network, baseline: Baseline) -> Iterator[str]:
    """Lines. Without a network to compare with, they describe today's alone."""
    yield printable(_saving(network, baseline))
    for verb, hubs in (("Opens", baseline.opened), ("Closes", baseline.closed)):
        if hubs:
            labels = (network.labels[network.index[hub]] for hub in hubs)
            yield printable(f"{verb} {', '.join(labels)}.")
    if baseline.opened == baseline.closed == []:
        yield "The hubs stay the same."
    if baseline.moved is not None:
        count, places = len(baseline.moved), len(network.current_hubs)
        moves = f"{count:,} of {places:,} places {'moves' if count == 1 else 'move'}"
        yield f"{moves if count else 'No place moves'} to another hub."
    if violations := baseline.violations:
        yield "Today's network breaks the rules:"
        # One more takes no more room than its count would, and may itself count the late pairs.
        shown = _MOST_VIOLATIONS + (len(violations) == _MOST_VIOLATIONS + 1)
        yield from (f"  {printable(violation)}" for violation in violations[:shown])
        if (more := len(violations) - shown) > 0:
            yield f"  And {more:,} more, which --json and --export list."


def _saving(network: Network, baseline: Baseline) -> str:
    money, saving = (network.units or Units()).money, baseline.saving
    today = with_unit(number(baseline.objective), money)
    if saving is None:
        return f"Today's network costs {today}."
    if saving == 0:
        return f"Costs the same as today's network, {today}."
    amount = with_unit(number(abs(saving)), money)
    if baseline.saving_share is not None:
        amount += f" ({abs(baseline.saving_share):.2%})"
    if saving > 0:
        return f"Saves {amount} against today's {today}."
    return f"Costs {amount} more than today's {today}."
