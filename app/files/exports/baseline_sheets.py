"""The tables that compare a result with today's network."""

from collections.abc import Iterator, Sequence

from app.planning.networks.network import Network
from app.planning.results.schemas import Baseline, Result, Summary

Rows = Iterator[Sequence[object]]

# Beside the parts of the cost, a bare `direct` would name two things.
_SHARES = ("direct", "one_hub", "two_hubs")
_TIMES = ("mean_transit_time", "longest_transit_time")


def figures_of(summary: Summary | None) -> dict[str, float | None]:
    """Without the times, where the network has none."""
    return {
        f"{name}_share" if name in _SHARES else name: value
        for name, value in summary or ()
        if value is not None or name not in _TIMES
    }


def changes_of(baseline: Baseline | None) -> dict[str, str]:
    """By node. One that opens or closes as a hub has moved too, which goes without saying."""
    kinds = ("moved", "opened", "closed") if baseline else ()
    return {node: kind for kind in kinds for node in getattr(baseline, kind) or []}


def baseline_rows(baseline: Baseline, result: Result) -> Rows:
    today, now = _items_of(baseline), _items_of(result)
    yield "item", "today", "result", "change"
    for item, before in today.items():
        after = now.get(item)
        yield item, before, after, None if before is None or after is None else after - before


def _items_of(design: Baseline | Result) -> dict[str, float | None]:
    return {
        "objective": design.objective,
        **(design.breakdown.model_dump(exclude={"revenue"}) if design.breakdown else {}),
        "hubs": None if design.hubs is None else len(design.hubs),
        **figures_of(design.summary),
    }


def change_rows(network: Network, result: Result) -> Rows:
    """Under multiple allocation a node has no one hub, so only the hubs that change are listed."""
    changes, today = changes_of(result.baseline), network.current_hubs
    hub_of = result.allocation or {hub: hub for hub in result.hubs or []}
    yield "node", "name", "current_hub", "hub", "change"
    for node in network.nodes:
        if change := changes.get(node.id):
            yield node.id, node.name, today.get(node.id), hub_of.get(node.id), change


def violation_rows(baseline: Baseline) -> Rows:
    yield ("violation",)
    yield from ((violation,) for violation in baseline.violations)
