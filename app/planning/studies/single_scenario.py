"""A request whose only scenario is one of its own, or their mean.

It stays a model with scenarios, so its method still applies, revenue still goes by the nominal
distances, and the nominal demand still says which pairs may go direct.
"""

from dataclasses import replace
from typing import Literal

import numpy as np

from app.planning.input.faults import BadInputError
from app.planning.requests.request import Request, class_matrix_name
from app.planning.requests.solver_uncertainty import divided_among_classes, scenario_of
from app.planning.requests.uncertainty import FilledScenario, FilledScenarios, scenario_matrix_name
from solvers import Scenario
from solvers.arrays import Floats

_ROUNDING = 1e-9


def in_one_future(request: Request, future: int | Literal["mean"]) -> Request:
    scenario = _mean_scenario(request) if future == "mean" else scenario_of(request, future)
    matrices = {
        name: matrix
        for name, matrix in request.matrices.items()
        if not name.startswith("uncertainty.")
    }
    classes, table = request.model.demand_classes, scenario_matrix_name(0, "demand")
    demand, has_own_tables = scenario.demand, any(one.share is None for one in classes or [])
    needs_nominal_demand = request.model.direct is not None and request.model.direct.min_demand > 0
    if demand is not None and has_own_tables and needs_nominal_demand:
        matrices[table] = _table_giving(request, demand)
    elif demand is not None and classes and has_own_tables:
        # Shares cannot divide one table among these, so each class gets its own.
        matrices |= {class_matrix_name(c, "demand"): part for c, part in enumerate(demand)}
        classes = [entry.model_copy(update={"share": None}) for entry in classes]
    elif demand is not None:
        matrices[table] = demand.sum(axis=0) / (sum(one.share or 0 for one in classes or []) or 1)
    if scenario.distance is not None:
        unscaled = scenario.distance / request.network.distance_scale
        matrices[scenario_matrix_name(0, "distance")] = unscaled
    only = FilledScenario(
        name=scenario.name, probability=1, demand=None if table in matrices else 1
    )
    uncertainty = FilledScenarios(type="scenarios", scenarios=[only])
    model = request.model.model_copy(update={"demand_classes": classes, "uncertainty": uncertainty})
    return replace(request, model=model, matrices=matrices)


def _table_giving(request: Request, demand: Floats) -> Floats:
    """The scenario's table that the classes divide into this demand."""
    whole = demand.sum(axis=0)
    per_unit = divided_among_classes(request, np.ones_like(whole)).sum(axis=0)
    table: Floats = np.divide(whole, per_unit, out=np.zeros_like(whole), where=per_unit > 0)
    if not np.allclose(divided_among_classes(request, table), demand, rtol=_ROUNDING, atol=0):
        message = (
            "With direct.min_demand, a scenario cannot be solved alone where some classes are "
            "shares, and another has demand between nodes where the instance has none."
        )
        remedy = "Give every class a demand of its own."
        raise BadInputError.because("unsupported_combination", message, remedy)
    return table


def _mean_scenario(request: Request) -> Scenario:
    demand, distance = 0 * request.class_demand, 0 * request.network.distance
    has_other_distances = False
    for number in range(len(request.scenarios)):
        one = scenario_of(request, number)
        demand += one.probability * (request.class_demand if one.demand is None else one.demand)
        distance += one.probability * (
            request.network.distance if one.distance is None else one.distance
        )
        has_other_distances |= one.distance is not None
    return Scenario(demand=demand, distance=distance if has_other_distances else None, name="mean")
