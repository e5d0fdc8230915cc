"""A request's uncertainty, in the solvers' terms."""

import math

import numpy as np

import solvers
from app.planning.requests.request import Request
from app.planning.requests.uncertainty import (
    FilledBudget,
    FilledScenarios,
    Hose,
    Quantity,
    Sampled,
    deviation_matrix_name,
    scenario_matrix_name,
)
from solvers.arrays import Floats
from solvers.uncertainty import Uncertainty

# 0.07 × 100 is a hair above 7 in floating point, and must not be rounded up to 8.
_SHARE_ROUNDING = 1e-12


def uncertainty_of(request: Request) -> Uncertainty | None:
    match request.model.uncertainty:
        case Hose() as hose:
            return solvers.Hose(hose_bounds(request, hose))
        case FilledBudget():
            demand, distance = deviations_of(request, "demand"), deviations_of(request, "distance")
            return solvers.Budget(demand=demand, distance=distance)
        case FilledScenarios(allocation=allocation):
            listed = [scenario_of(request, number) for number in range(len(request.scenarios))]
            return solvers.Scenarios(listed, fixed_allocation=allocation == "fixed")
        case Sampled() as sampled:
            sizes = {"sample_size", "replications", "evaluation_size", "confidence"}
            return solvers.Sampled(
                request.drawer,
                fixed_allocation=sampled.allocation == "fixed",
                **sampled.model_dump(include=sizes),
            )
    return None


def outline_of(request: Request) -> Uncertainty | None:
    """An uncertainty whose formulation is as large, but whose scenarios share their arrays."""
    spec, count = request.model.uncertainty, len(request.scenarios)
    if not isinstance(spec, FilledScenarios):
        return uncertainty_of(request)
    demand, distance = request.class_demand.copy(), request.network.distance
    own_distances = 0
    # No draw has demand where the nominal has none, so one of them shows enough.
    for number in range(1 if spec.generate else count):
        scenario = scenario_of(request, number)
        if scenario.demand is not None:
            np.maximum(demand, scenario.demand, out=demand)
        if scenario.distance is not None:
            own_distances += count if spec.generate else 1
    # A view counts as distances of its own, which a fixed allocation must price apart.
    stand_ins = [
        solvers.Scenario(
            demand=demand,
            distance=distance[:] if s < own_distances else None,
            probability=1 / count,
        )
        for s in range(count)
    ]
    return solvers.Scenarios(stand_ins, fixed_allocation=spec.allocation == "fixed")


def nominal_traffic(request: Request) -> Floats:
    """Each node's inflow plus outflow."""
    demand = request.class_demand[0]
    traffic: Floats = demand.sum(axis=0) + demand.sum(axis=1)
    return traffic


def hose_bounds(request: Request, hose: Hose) -> Floats:
    bounds = hose.scale * nominal_traffic(request)
    for node_id, bound in hose.bounds.items():
        bounds[request.network.index[node_id]] = bound
    return bounds


def deviations_of(request: Request, quantity: Quantity) -> solvers.Deviations | None:
    network, given = request.network, getattr(request.model.uncertainty, quantity)
    if given is None:
        return None
    if given.deviation is not None:
        amount = given.deviation * getattr(network, quantity)
    else:
        amount = request.matrices[deviation_matrix_name(quantity)]
        amount = amount * network.distance_scale if quantity == "distance" else amount
    if given.budget is not None:
        return solvers.Deviations(amount, given.budget)
    entries = given.budget_share * np.count_nonzero(amount)
    return solvers.Deviations(amount, math.ceil(entries * (1 - _SHARE_ROUNDING)))


def scenario_of(request: Request, number: int) -> solvers.Scenario:
    entry, matrices = request.scenarios[number], request.matrices
    if request.generates_scenarios:
        drawn = request.generated(number)
        demand, distance = drawn.demand, drawn.distance
    else:
        if entry.demand is None:
            demand = divided_among_classes(
                request, matrices[scenario_matrix_name(number, "demand")]
            )
        else:
            demand = None if entry.demand == 1 else entry.demand * request.class_demand
        distance = matrices.get(scenario_matrix_name(number, "distance"))
        distance = None if distance is None else request.network.distance_scale * distance
    return solvers.Scenario(
        demand=demand, distance=distance, probability=entry.probability, name=entry.name
    )


def demand_count_of(request: Request, number: int) -> int:
    """How many of a scenario's demands are not 0."""
    if request.generates_scenarios:
        return request.generated.demand_count(number)
    demand = scenario_of(request, number).demand
    return int(np.count_nonzero(request.class_demand if demand is None else demand))


def divided_among_classes(request: Request, table: Floats) -> Floats:
    classes = request.model.demand_classes
    if classes is None:
        return table[None]
    if all(entry.share is not None for entry in classes):
        return np.array([(entry.share or 0.0) * table for entry in classes])
    whole = request.divided_demand
    multiple = np.divide(table, whole, out=np.zeros_like(table), where=whole > 0)
    return np.array(
        [
            multiple * nominal if entry.share is None else entry.share * table
            for entry, nominal in zip(classes, request.class_demand, strict=True)
        ]
    )
