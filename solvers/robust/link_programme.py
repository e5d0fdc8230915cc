"""The best route shares on given hubs when links may rise, by generating columns and rows.

Each pair has a main route, and a column for each other route that may take a share from it. The
cost θ to minimise is at least that of each listed case. One more row stands for all cases at a base
demand: by duality their worst adds  budget·μ + Σ λ  to the nominal cost, with  λ[a] + μ ≥ what
link a gains by rising.

A link that may fail has a deviation far above all costs. Main routes keep off such links, and the
columns of routes over them count in tiny shares, so that the programme's numbers stay alike.
"""

from collections.abc import Callable

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.linear_programme import add_entries, add_rows, compressed, new_programme, optimise
from solvers.robust.budget_cases import Case, Rises
from solvers.robust.paths import Paths

# HiGHS's tolerances are absolute, so the cost is scaled to this size.
_COST_SIZE = 1e4
# A route gets a column if it saves this share of its pair's cost. Smaller shares are noise.
_LEAST_SAVING, _NO_SHARE = 1e-11, 1e-11
_ROUNDING = 1e-13
# HiGHS overlooks savings on such tiny shares. This weight on each failure makes up for that.
_FAILURE_WEIGHT = 1e-10


class LinkProgramme:
    """`paths` lists, by pair, every route worth taking. `distance` picks the main routes."""

    def __init__(self, paths: Paths, rises: Rises, demand: Floats, distance: Floats) -> None:
        links = rises.distance
        self._paths, self._links, self._demand = paths, links, demand
        _, self._starts, self._pair = np.unique(paths.pair, return_index=True, return_inverse=True)
        unit_cost, most = paths.unit_cost(distance), rises.demand.raised(True)[paths.pair]
        cost, risk = demand[paths.pair] * unit_cost, most * paths.unit_cost(links.raised(True))
        size = np.minimum.reduceat(cost, self._starts).sum()
        size = max(size, np.minimum.reduceat(risk, self._starts).max(initial=0))
        size = float(size or risk.max(initial=0) or 1)
        self._unit, self._scale = size / _COST_SIZE, size / np.maximum(risk, size)
        self._main = self._cheapest(np.where(risk <= size, unit_cost, np.inf))
        fails = np.zeros(len(links.amount), bool)
        fails[paths.link[np.outer(paths.factors, most) * links.amount[paths.link] > size]] = True
        self._failures = _FAILURE_WEIGHT * np.count_nonzero(fails)
        self._failure_cost = _FAILURE_WEIGHT * rises.demand.mean()[paths.pair]
        self._failure_cost *= paths.transport(links.amount * fails)
        self._rising = np.intersect1d(paths.link, np.flatnonzero(links.amount))
        # The rows: one for each link, then for the cases and the pairs as they come.
        self._link_row = np.full(len(links.amount), -1)
        self._link_row[self._rising] = np.arange(len(self._rising))
        self._pair_row = np.full(len(self._starts), -1)
        self._cases: list[Case] = []
        self._case_rows: list[int] = []
        # The columns: θ, μ and each λ, then these routes.
        self._routes = np.empty(0, np.int64)
        self._values = np.empty(0)
        self._route_cost = cost
        self._programme = new_programme(tolerance=1e-9)
        if self._failures:
            self._programme.setOptionValue("dual_feasibility_tolerance", 1e-10)
        self._add_first_rows()

    @property
    def cost(self) -> float:
        """The worst of the listed cases at the last solution."""
        return float(self._values[0] * self._unit)

    def shares(self) -> tuple[Paths, Floats]:
        share = np.zeros(len(self._pair))
        moved = self._values[2 + len(self._rising) :]
        share[self._routes[: len(moved)]] = np.where(moved > _NO_SHARE, moved, 0)
        share *= self._scale
        left = 1 - np.add.reduceat(share, self._starts)
        share[self._main] = np.where(left > _NO_SHARE, left, 0)
        share /= np.add.reduceat(share, self._starts)[self._pair]
        used = np.flatnonzero(share)
        return self._paths.among(used), share[used]

    def solve(self, should_stop: Callable[[], bool]) -> tuple[float, list[Floats]] | None:
        """A bound on all shares, and the distances of the cases behind it.

        The duals weigh the cases. Whatever they are, the cheapest routes at that mean bound all.
        """
        if (solved := optimise(self._programme, should_stop)) is None:
            return None
        self._values, dual = solved[0], solved[1].clip(min=0)
        links, rising, count = self._links, self._rising, len(self._rising)
        weight = dual[[count, *self._case_rows]]
        part = np.zeros(len(links.amount))
        part[rising] = (dual[:count] / (weight[0] or 1)).clip(max=1)
        part *= min(1.0, links.budget / (part.sum() or 1))
        cases = [Case(self._demand, links.raised(part), 0.0), *self._cases]
        used = np.flatnonzero(weight)
        self._route_cost = self._failure_cost.copy()
        weight *= (1 - self._failures) / (weight.sum() or 1)
        for j in used:
            self._route_cost += weight[j] * _cost_in(cases[j], self._paths)
        bound = np.minimum.reduceat(self._route_cost, self._starts).sum() * (1 - _ROUNDING)
        return float(bound), [cases[j].distance for j in used]

    def add_cheaper_routes(self) -> bool:
        """Those that beat all of their pair's at the last weights. False if there are none."""
        cost, best = self._route_cost, self._cheapest(self._route_cost)
        present = cost[self._main]
        np.minimum.at(present, self._pair[self._routes], cost[self._routes])
        new = best[cost[best] < present * (1 - _LEAST_SAVING)]
        if len(new):
            self._add_columns(new)
        return bool(len(new))

    def add_case(self, case: Case) -> None:
        cost = _cost_in(case, self._paths) / self._unit
        row = np.zeros((1, 2 + len(self._rising) + len(self._routes)))
        row[0, 0] = 1
        row[0, 2 + len(self._rising) :] = self._scale[self._routes] * (
            cost[self._main[self._pair[self._routes]]] - cost[self._routes]
        )
        self._cases.append(case)
        self._case_rows.append(self._programme.getNumRow())
        add_rows(self._programme, cost[self._main].sum(keepdims=True), row, np.full(1, np.inf))

    def _cheapest(self, cost: Floats) -> Indices:
        is_least = cost == np.minimum.reduceat(cost, self._starts)[self._pair]
        return np.minimum.reduceat(
            np.where(is_least, np.arange(len(cost)), len(cost)), self._starts
        )

    def _add_first_rows(self) -> None:
        programme, links, count = self._programme, self._links, len(self._rising)
        programme.addVars(2 + count, np.zeros(2 + count), np.full(2 + count, np.inf))
        programme.changeColCost(0, 1)
        main, rows = self._paths.among(self._main), np.arange(count)
        carried = main.by_link(self._demand[main.pair]) / self._unit
        gain, columns = (
            (carried * links.amount)[self._rising],
            np.append(np.ones_like(rows), 2 + rows),
        )
        add_entries(programme, gain, np.tile(rows, 2), columns, np.ones(2 * count))
        row = np.concatenate([[1, -links.budget], -np.ones(count)])
        nominal = carried @ links.nominal + self._demand[main.pair] @ main.handling / self._unit
        add_rows(programme, np.array([nominal]), row[None], np.full(1, np.inf))

    def _add_columns(self, routes: Indices) -> None:
        programme, pair, count = self._programme, self._pair[routes], len(routes)
        fresh, none = pair[self._pair_row[pair] < 0], np.empty(0, np.int64)
        self._pair_row[fresh] = programme.getNumRow() + np.arange(len(fresh))
        add_entries(programme, -np.ones(len(fresh)), none, none, np.empty(0))

        new, main = self._paths.among(routes), self._paths.among(self._main[pair])
        cases = [Case(self._demand, self._links.nominal, 0.0), *self._cases]
        rows = [
            self._pair_row[pair],
            *(np.full(count, row) for row in [len(self._rising), *self._case_rows]),
        ]
        values = [
            -np.ones(count),
            *((_cost_in(c, main) - _cost_in(c, new)) / self._unit for c in cases),
        ]
        for paths, sign in ((main, 1), (new, -1)):
            for link, factor in zip(paths.link, paths.factors, strict=True):
                rows.append(self._link_row[link])
                gain = factor * self._demand[paths.pair] * self._links.amount[link]
                values.append(sign * gain / self._unit)
        # Two routes may share a link, and one route may use it twice.
        height, value = programme.getNumRow(), np.array(values) * self._scale[routes]
        places, place = np.unique(
            (np.arange(count) * height + rows)[value != 0], return_inverse=True
        )
        entries = compressed(
            count, *np.divmod(places, height), np.bincount(place, value[value != 0])
        )
        programme.addCols(count, np.zeros(count), np.zeros(count), np.full(count, np.inf), *entries)
        self._routes = np.append(self._routes, routes)


def _cost_in(case: Case, paths: Paths) -> Floats:
    return case.demand[paths.pair] * paths.unit_cost(case.distance)
