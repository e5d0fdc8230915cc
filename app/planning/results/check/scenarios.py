"""A result over scenarios: each on its own, and then their mean."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from app.planning.requests.request import Request
from app.planning.requests.uncertainty import FilledScenarios, scenario_matrix_name
from app.planning.results.check.cases import Case, changed, nominal_case, run_in
from app.planning.results.check.claims import check_hubs
from app.planning.results.check.comparing import ROUNDING, require, require_close
from app.planning.results.check.network import check_capacities, check_loads, check_objective
from app.planning.results.schemas import Result
from solvers.arrays import SmallIndices
from solvers.solution import Routes


def check_scenarios(
    request: Request,
    spec: FilledScenarios,
    result: Result,
    blocks: Iterable[tuple[range, Routes, SmallIndices]],
) -> None:
    """A block is some scenarios, their routes, and the place among them of each route's."""
    hubs, stated, nominal = result.hubs or [], result.scenarios or [], nominal_case(request)
    check_hubs(request, hubs)
    chances = _probabilities(spec)
    require([one.probability for one in stated] == chances, "its scenarios are not those asked for")
    if spec.allocation == "fixed" or result.allocation is not None:
        is_shared = all(one.allocation == result.allocation for one in stated)
        require(is_shared, "its allocation is not the same in all scenarios")

    means: dict[str, float] = defaultdict(float)
    highest, checked = np.zeros(len(hubs)), 0
    for numbers, routes, case_of in blocks:
        cases = [_case_of(request, spec, nominal, number) for number in numbers]
        allocations = [stated[number].allocation for number in numbers]
        figures = run_in(request, hubs, cases, allocations, routes, case_of)
        columns = (figures.objective, figures.parts["revenue"], figures.loads)
        for number, objective, revenue, loads in zip(
            numbers, *(column.tolist() for column in columns), strict=True
        ):
            one, where = stated[number], f" in scenario {number + 1}"
            require_close(f"the objective{where}", one.objective, objective, ROUNDING * revenue)
            check_loads(hubs, one.hub_loads, loads, where)
        for part, amounts in figures.parts.items():
            means[part] += float(amounts @ chances[numbers.start : numbers.stop])
        highest, checked = np.maximum(highest, figures.loads.max(axis=0)), checked + len(numbers)
    require(checked == len(chances), "some scenarios have no routes")
    check_loads(hubs, result.hub_loads, highest)
    check_capacities(request, hubs, highest)
    check_objective(request, result, means)


def _probabilities(spec: FilledScenarios) -> list[float]:
    if spec.generate is not None:
        return [1 / spec.generate.count] * spec.generate.count
    return [scenario.probability for scenario in spec.scenarios or []]


def _case_of(request: Request, spec: FilledScenarios, nominal: Case, number: int) -> Case:
    if spec.scenarios is None:
        drawn = request.generated(number)
        return changed(nominal, drawn.demand, drawn.distance)
    if (multiple := spec.scenarios[number].demand) is None:
        demand = nominal_case(
            request, request.matrices[scenario_matrix_name(number, "demand")]
        ).demand
    else:
        demand = multiple * nominal.demand
    given = request.matrices.get(scenario_matrix_name(number, "distance"))
    return changed(
        nominal, demand, None if given is None else request.network.distance_scale * given
    )
