"""A request whose only scenario is one of its own, or their mean.

It stays a model with scenarios, so its method still applies, and revenue still goes by the nominal
distances.
"""

from dataclasses import replace
from typing import Literal

from app.planning.requests.request import Request, class_matrix_name
from app.planning.requests.solver_uncertainty import scenario_of
from app.planning.requests.uncertainty import FilledScenario, FilledScenarios, scenario_matrix_name
from solvers import Scenario


def in_one_future(request: Request, future: int | Literal["mean"]) -> Request:
    scenario = _mean_scenario(request) if future == "mean" else scenario_of(request, future)
    matrices = {
        name: matrix
        for name, matrix in request.matrices.items()
        if not name.startswith("uncertainty.")
    }
    classes, table = request.model.demand_classes, scenario_matrix_name(0, "demand")
    demand, has_own_tables = scenario.demand, any(one.share is None for one in classes or [])
    if demand is not None and classes and has_own_tables:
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
