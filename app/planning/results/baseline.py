"""Today's network at the model's prices, and what a result changes in it."""

from typing import Any

import numpy as np

from app.planning.requests.request import Request
from app.planning.results.routing import traffic_in
from app.planning.results.schemas import Baseline, Result
from app.planning.results.sizes import sizes_holding
from app.planning.results.totals import Totals, hub_loads, ratio, total_cost
from app.planning.results.violations import (
    broken_assignments,
    broken_hub_rules,
    broken_promises,
    overloads,
)
from solvers.solution import Outcome
from solvers.uncertainty import Scenario

_ROUNDING = 1e-12


def baseline_of(request: Request, result: Result) -> Baseline | None:
    network, model, today = request.network, request.model, request.network.current_hubs
    if not today or model.objective != "cost" or model.uncertainty is not None:
        return None
    hubs = np.unique([network.index[hub] for hub in today.values()])
    # A node without a current hub has no demand, and so no route.
    hub_of = np.array([network.index[today.get(node, node)] for node in network.ids])
    totals = Totals(request, hubs)
    traffic = traffic_in(request, [Scenario()], [Outcome(0, hub_of, None)], may_go_direct=False)
    [loads] = totals.add(traffic)
    sizes = sizes_holding(request, hubs, loads)
    figures, listed = totals.figures(sizes), [network.ids[hub] for hub in hubs]
    baseline = Baseline(
        objective=total_cost(figures["breakdown"]),
        breakdown=figures["breakdown"],
        summary=figures["summary"],
        hubs=listed,
        violations=[
            *broken_hub_rules(request, listed),
            *overloads(request, hub_loads(request, hubs, sizes, loads)),
            *broken_assignments(request, today),
            *broken_promises(request, traffic),
        ],
    )
    return baseline.model_copy(update=_changes(request, baseline, result))


def _changes(request: Request, baseline: Baseline, result: Result) -> dict[str, Any]:
    if result.objective is None or result.hubs is None:
        return {}
    today, before, after = request.network.current_hubs, set(baseline.hubs), set(result.hubs)
    saving = baseline.objective - result.objective
    # The two are added up in different orders, so today's own network could seem to save a hair.
    saving = 0.0 if abs(saving) <= _ROUNDING * baseline.objective else saving
    moved = [node for node, hub in (result.allocation or {}).items() if today.get(node, hub) != hub]
    return {
        "saving": saving,
        "saving_share": ratio(saving, baseline.objective) if saving else 0.0,
        "opened": [hub for hub in result.hubs if hub not in before],
        "closed": [hub for hub in baseline.hubs if hub not in after],
        "moved": None if result.allocation is None else moved,
    }
