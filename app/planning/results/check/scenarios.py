"""A result over scenarios: each on its own, and then their mean."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from app.planning.requests.request import Request
from app.planning.requests.uncertainty import FilledScenarios, scenario_matrix_name
from app.planning.results.check.cases import Case, changed, nominal_case, run_in
from app.planning.results.check.claims import check_hubs
from app.planning.results.check.comparing import ROUNDING, require, require_close
from app.planning.results.check.direct import direct_flow_of
from app.planning.results.check.links import check_direct_links, check_trips
from app.planning.results.check.network import check_hub_loads, check_loads, check_objective
from app.planning.results.check.sizes import check_stated_sites, stated_sites
from app.planning.results.check.summary import check_summary
from app.planning.results.schemas import Result, ScenarioResult
from solvers.arrays import SmallIndices
from solvers.solution import Routes


class ScenarioCheck:
    """Checks the scenarios in order, a block at a time, and then the result that holds them."""

    def __init__(self, request: Request, spec: FilledScenarios, result: Result) -> None:
        """So far, the result needs only its hubs, their sizes and its allocation."""
        self._request, self._spec, self._nominal = request, spec, nominal_case(request)
        self._hubs, self._allocation = result.hubs or [], result.allocation
        check_hubs(request, self._hubs)
        self._sites = stated_sites(request, self._hubs, result.hub_loads)
        self._longest_time: float | None = None
        self._direct_flow = np.zeros(self._nominal.distance.shape)
        self._chances = _probabilities(spec)
        self._checked: list[ScenarioResult] = []
        self._means: dict[str, float] = defaultdict(float)
        self._mean_amounts: dict[str, float] = defaultdict(float)
        self._highest = np.zeros(len(self._hubs))

    def check_block(
        self, stated: Sequence[ScenarioResult], routes: Routes, case_of: SmallIndices
    ) -> None:
        """The next scenarios, their routes, and the place among them of each route's."""
        request, spec, hubs = self._request, self._spec, self._hubs
        numbers = range(len(self._checked), len(self._checked) + len(stated))
        allocations = [one.allocation for one in stated]
        if spec.allocation == "fixed" or self._allocation is not None:
            is_shared = all(allocation == self._allocation for allocation in allocations)
            require(is_shared, "its allocation is not the same in all scenarios")
        cases = [_case_of(request, spec, self._nominal, number) for number in numbers]
        figures = run_in(request, self._sites, cases, allocations, routes, case_of)
        columns = (figures.objective, figures.parts["revenue"], figures.loads)
        for number, one, objective, revenue, loads in zip(
            numbers, stated, *(column.tolist() for column in columns), strict=True
        ):
            where = f" in scenario {number + 1}"
            require_close(f"the objective{where}", one.objective, objective, ROUNDING * revenue)
            check_loads(hubs, one.hub_loads, loads, where)
            check_stated_sites(request, self._sites, one.hub_loads)
        chances = self._chances[numbers.start : numbers.stop]
        for means, sums in ((self._means, figures.parts), (self._mean_amounts, figures.amounts)):
            for name, by_case in sums.items():
                means[name] += float(by_case @ chances)
        self._highest = np.maximum(self._highest, figures.loads.max(axis=0))
        if (longest := figures.longest_time) is not None:
            self._longest_time = max(longest, self._longest_time or 0.0)
        if request.model.direct is not None:
            self._direct_flow += direct_flow_of(
                request, routes, figures.flow * np.take(chances, case_of)
            )
        self._checked += stated

    def check_whole(self, result: Result) -> None:
        stated = result.scenarios or []
        chances = [one.probability for one in stated]
        require(chances == self._chances, "its scenarios are not those asked for")
        require(stated == self._checked, "some scenarios have no routes")
        require(
            (result.hubs or [], result.allocation) == (self._hubs, self._allocation),
            "its network is not that of its scenarios",
        )
        check_hub_loads(self._request, self._sites, result.hub_loads, self._highest)
        check_trips(self._request, result, {})
        check_direct_links(self._request, result, self._direct_flow)
        check_objective(self._request, result, self._means)
        check_summary(result.summary, self._mean_amounts, self._longest_time)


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
