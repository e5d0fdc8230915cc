"""What is allowed in a request, but may not be meant."""

from collections.abc import Iterator, Sequence
from statistics import NormalDist

import numpy as np

from app.planning.input.faults import some_of
from app.planning.requests.classes import SHARE_ROUNDING
from app.planning.requests.request import Request
from app.planning.requests.solver_uncertainty import deviations_of, hose_bounds, nominal_traffic
from app.planning.requests.uncertainty import (
    QUANTITIES,
    Distribution,
    Draws,
    FilledBudget,
    FilledScenarios,
    Hose,
    Sampled,
    scenario_label,
    scenario_matrix_name,
)

# A smaller rise in the mean of the draws is lost in the error of any usual sample.
_NOTABLE_RISE = 0.001
# A bound that is written out as a node's traffic may differ from the sum in its last digits.
_BOUND_ROUNDING = 1e-9
# Transfer is usually cheaper than the spokes. Past this multiple of them, a slip is likely.
_DEAREST_TRANSFER = 2


def warnings_about(request: Request) -> Iterator[str]:
    yield from _about_the_model(request)
    yield from _about_the_factors(request)
    yield from _about_assignments(request)
    yield from _about_times_and_direct(request)
    match request.model.uncertainty:
        case Hose() as hose:
            yield from _about_the_hose(request, hose)
        case FilledBudget():
            yield from _about_budgets(request)
        case FilledScenarios(generate=generate):
            yield from _about_draws(generate) if generate else _about_probabilities(request)
            yield from _about_demand_without_a_class(request)
        case Sampled() as sampled:
            yield from _about_draws(sampled)
            for field in ("replications", "evaluation_size"):
                if getattr(sampled, field) < 2:
                    yield f"{field} is 1, but a statistical limit needs at least 2 values."


def warnings_about_hubs(request: Request, hubs: Sequence[str]) -> Iterator[str]:
    """What only the answer shows."""
    rules = request.model.hubs
    asked_for = max(1, rules.count or 0, rules.min or 0, len(rules.open), len(rules.exactly or []))
    if asked_for < len(hubs) == len(request.candidates):
        yield (
            f"Every candidate is a hub, {len(hubs):,} of {len(hubs):,} that the rules allow. "
            "If that is not meant, limit the number of hubs, or check that fixed costs, "
            "capacities and demand are in matching units and for the same period."
        )


def _about_the_factors(request: Request) -> Iterator[str]:
    factors, usual = request.factors, request.network.cost_factors
    for leg in request.vehicles:
        if getattr(factors, leg) != getattr(usual, leg):
            yield f"The model's {leg} factor has no effect, as that leg pays for a vehicle's trips."
    on_spokes = max(factors.collection, factors.distribution)
    if not request.vehicles and factors.transfer > _DEAREST_TRANSFER * on_spokes:
        yield (
            f"Transfer between hubs costs far more than the spokes: its factor is "
            f"{factors.transfer:g}, against {factors.collection:g} for collection and "
            f"{factors.distribution:g} for distribution. Check that all three are in one unit."
        )


def _about_the_model(request: Request) -> Iterator[str]:
    network, model = request.network, request.model
    if not request.class_demand.any():
        yield (
            "All nominal demand is 0."
            if model.uncertainty
            else "All demand is 0, so only fixed costs count."
        )
    candidates = (network.nodes[network.index[hub]] for hub in request.candidates)
    free = [node.id for node in candidates if node.fixed_cost is None and not node.sizes]
    if free and request.has_fixed_costs:
        yield f"These candidates have no fixed_cost, so a hub there is free: {some_of(free)}."
    if model.capacity != "none" and not network.has_capacities:
        yield "The model has capacities, but no node has one."
    shares = [entry.share for entry in model.demand_classes or [] if entry.share is not None]
    if (
        shares
        and len(shares) == len(model.demand_classes or [])
        and sum(shares) < 1 - SHARE_ROUNDING
    ):
        yield f"The shares of the classes add up to {sum(shares):g}. The rest is never served."


def _about_assignments(request: Request) -> Iterator[str]:
    if (rules := request.model.assignments) is None:
        return
    # A hub that this request closes is left out on purpose.
    possible = {*request.candidates, *(node.id for node in request.network.nodes if node.candidate)}
    named = dict.fromkeys(hub for hubs in rules.allowed.values() for hub in hubs)
    if never := [hub for hub in named if hub not in possible]:
        yield f"These are allowed as hubs for some node, but are not candidates: {some_of(never)}."


def _about_times_and_direct(request: Request) -> Iterator[str]:
    network, direct = request.network, request.model.direct
    if network.handling_time.any() and not network.has_times:
        yield "The handling times have no effect, as the instance has no speed or duration."
    if direct is None:
        return
    between_nodes = ~np.eye(len(network.nodes), dtype=bool)
    largest = request.class_demand.sum(axis=0).max(where=between_nodes, initial=0)
    if largest < direct.min_demand * (1 - SHARE_ROUNDING):
        yield (
            f"No pair may go direct: min_demand is {direct.min_demand:,.10g}, and the largest "
            f"demand between two nodes is {largest:,.10g}."
        )


def _about_demand_without_a_class(request: Request) -> Iterator[str]:
    classes = request.model.demand_classes
    if not classes or any(entry.share is not None for entry in classes):
        return
    is_new = request.divided_demand == 0
    tables = (
        (scenario_label(one.name, i), request.matrices.get(scenario_matrix_name(i, "demand")))
        for i, one in enumerate(request.scenarios)
    )
    if named := [label for label, table in tables if table is not None and table[is_new].any()]:
        yield (
            "These scenarios have demand between nodes where no class has any, "
            f"and it is never served: {some_of(named)}."
        )


def _about_the_hose(request: Request, hose: Hose) -> Iterator[str]:
    if dropped := request.network.demand.trace():
        yield f"Demand from a node to itself is outside the hose, so {dropped:,.10g} is dropped."
    if hose.scale != 1 and len(hose.bounds) == len(request.network.nodes):
        yield "The hose's scale has no effect, as every node has a bound of its own."
    outside = nominal_traffic(request) > hose_bounds(request, hose) * (1 + _BOUND_ROUNDING)
    if nodes := [request.network.ids[node] for node in np.flatnonzero(outside)]:
        yield (
            "The nominal demand is outside the hose, so the worst case does not cover it. "
            f"These nodes send and receive more than their bound: {some_of(nodes)}."
        )


def _about_budgets(request: Request) -> Iterator[str]:
    for quantity in QUANTITIES:
        if (deviations := deviations_of(request, quantity)) is None:
            continue
        can_rise = np.count_nonzero(deviations.amount)
        if not can_rise:
            yield f"No {quantity} has a positive deviation, so none rises."
        elif deviations.budget > can_rise:
            yield (
                f"The budget on {quantity} is {deviations.budget:,}, but only {can_rise:,} "
                "can rise. The worst case may raise them all."
            )


def _about_probabilities(request: Request) -> Iterator[str]:
    scenarios = enumerate(request.scenarios)
    if never := [scenario_label(one.name, i) for i, one in scenarios if one.probability == 0]:
        yield (
            "These scenarios have probability 0. They add nothing to the objective, "
            f"but any capacities must hold in them: {some_of(never)}."
        )


def _about_draws(draws: Draws) -> Iterator[str]:
    for quantity in QUANTITIES:
        law = getattr(draws, quantity)
        if law is not None and (rise := _mean_multiple(law) - 1) >= _NOTABLE_RISE:
            yield f"Negative draws become 0, which lifts mean {quantity} {rise:.1%} above nominal."


def _mean_multiple(law: Distribution) -> float:
    """The mean of a draw over its nominal value, once it is cut at 0."""
    if law.cv:
        return NormalDist().cdf(1 / law.cv) + law.cv * NormalDist().pdf(min(1 / law.cv, 100))
    if law.spread and law.spread > 1:
        return (1 + law.spread) ** 2 / (4 * law.spread)
    return 1.0
