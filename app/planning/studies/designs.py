"""Designs that carry an allocation, and are run as they are."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

from app.planning.input.faults import Faults, quote, some_of
from app.planning.networks.network import Network
from app.planning.networks.node_ids import NodeIds
from app.planning.requests.request import Request
from app.planning.requests.schemas import FilledModel
from app.planning.requests.uncertainty import Sampled
from app.planning.results.violations import broken_assignments
from app.planning.studies.schemas import Design
from app.planning.studies.steps import on_hubs

_MOST_NAMED = 3


def changes_for(design: Design, model: FilledModel | None = None) -> dict[str, Any]:
    """Its hubs take the place of the model's hub rules, and its allocation of the assignments."""
    changes = on_hubs(design.hubs)
    if design.allocation is None:
        return changes
    changes["model.assignments"] = {"allowed": {n: [k] for n, k in _hub_of(design).items()}}
    if model is not None and isinstance(model.uncertainty, Sampled):
        # Nothing is left to choose, so it is run on the draws even if some do not fit.
        changes["model.uncertainty.allocation"] = "variable"
    # There is nothing to search either, and benders takes no assignments.
    return changes | {"solver.method": "auto", "solver.variant": None}


def check_allocation(design: Design, network: Network, faults: Faults) -> None:
    """`faults` is at the allocation."""
    if design.allocation is None:
        return
    ids, hubs = NodeIds(network.ids), set(design.hubs)
    for node, hub in design.allocation.items():
        here = faults.at(node)
        if ids.find(node) is None or ids.find(hub) is None:
            ids.require(node, here)
            ids.require(hub, here)
        elif hub not in hubs:
            message = f"{quote(node)} uses {quote(hub)}, which is not among the design's hubs."
            here.add("contradictory_assignments", message, "Add it to them, or use one of them.")
        elif node in hubs and hub != node:
            message = f"{quote(node)} is a hub, but uses {quote(hub)}."
            here.add("contradictory_assignments", message, "Let a hub use itself.")
    hub_of = _hub_of(design)
    if lacking := [n for n in compress(network.ids, network.has_demand) if n not in hub_of]:
        message = f"These nodes have demand, but no hub in the allocation: {some_of(lacking)}."
        faults.add("missing_field", message, "Give each a hub, or leave out the allocation.")


def warnings_about(designs: Sequence[Design], request: Request) -> dict[str, str]:
    """By name, for each design that breaks the request's assignments."""
    warnings = {}
    for design in designs:
        if design.allocation and (broken := list(broken_assignments(request, _hub_of(design)))):
            more = len(broken) - _MOST_NAMED
            named = " ".join(broken[:_MOST_NAMED]) + (f" And {more:,} more." if more > 0 else "")
            warnings[design.name] = f"The design is run as it is, against the assignments. {named}"
    return warnings


def _hub_of(design: Design) -> dict[str, str]:
    return {hub: hub for hub in design.hubs} | (design.allocation or {})
