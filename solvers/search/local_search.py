"""Swap, add and drop moves on hub sets."""

import math
from collections.abc import Collection, Iterator

import numpy as np

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.infeasibility.capacities import largest_hubs
from solvers.problem import Problem
from solvers.search.first_hubs import FIRST_SURPLUS
from solvers.search.model import Design, Model
from solvers.search.monitor import Monitor
from solvers.uncertainty import Hose

HubSet = frozenset[int]
# A network's cost and, where that is infinite, how far it is from keeping a promise.
Merit = tuple[float, float]

# A hub is swapped only for its nearest candidates; the relaxation proposes the distant moves.
# Once it has named the promising hubs, fewer will do.
_SWAP_NEIGHBOURS, _PROMISING_NEIGHBOURS = 12, 5
# Until some network keeps the promise, a try at one uses only this much of the allowance.
_URGENT_EFFORT = 0.25
# Forget the costs of visited sets past this many hubs in all, to bound the memory.
_REMEMBERED_HUBS = 500_000


class LocalSearch:
    """Finds good networks within the hub rules, and offers each to the monitor.

    Each new set that it tries uses up some of `allowance`. A count, unlike a clock, keeps the
    search reproducible. Moves open only hubs that are `promising`.
    """

    def __init__(
        self, model: Model, problem: Problem, rules: AllowedHubSets, monitor: Monitor, seed: int
    ) -> None:
        self.allowance: float = 0
        self.promising = rules.candidates
        self._model, self._rules, self._monitor = model, rules, monitor
        self._forced: HubSet = frozenset(rules.forced.tolist())
        self._distance = problem.distance
        self._traffic = (
            problem.uncertainty.bounds
            if isinstance(problem.uncertainty, Hose)
            else np.sum([chance * future.traffic for chance, future in problem.futures], axis=0)
        )
        self.random = np.random.default_rng(seed)
        self._costs: dict[HubSet, Merit] = {}
        self._remembered = 0
        self._least_late: Design | None = None

    def first_design(self, suggested: Collection[int]) -> Design:
        """A network on allowed hubs, which keep what they can of the suggested ones."""
        rules = self._rules
        allowed = set(rules.candidates.tolist()) - self._forced
        hubs = [*self._forced, *sorted(allowed.intersection(suggested))][: rules.maximum]
        wanted = rules.need * (1 if len(suggested) else FIRST_SURPLUS)
        reach = self._distance[:, hubs].min(axis=1) if hubs else self._distance.mean(axis=1)
        while len(hubs) < (
            rules.minimum if rules.capacity[hubs].sum() >= wanted else rules.maximum
        ):
            # Busy nodes far from every hub are likely to gain most from one.
            promise = self._traffic * reach * self.random.uniform(0.5, 1, len(reach))
            promise[hubs] = -1
            hubs.append(int(rules.candidates[promise[rules.candidates].argmax()]))
            reach = np.minimum(reach, self._distance[:, hubs[-1]])
        if rules.capacity[hubs].sum() < rules.need and rules.coverage is None:
            hubs = largest_hubs(rules).tolist()
        return self._model.evaluate(np.array(sorted(hubs), np.int64), math.inf)

    def descend(self, start: Collection[int]) -> None:
        """Move to a cheaper neighbouring hub set for as long as there is one."""
        if self.allowance <= 0 or len(start) == 0:
            return
        hubs = frozenset(map(int, start))
        cost = self._cost(hubs, math.inf)
        improved = True
        while improved:
            improved = False
            for node in self.random.permutation(np.union1d(self.promising, list(hubs))).tolist():
                if self.allowance <= 0:
                    return
                for neighbour in self._moves(hubs, node):
                    if (neighbour_cost := self._cost(neighbour, cost[0])) < cost:
                        hubs, cost, improved = neighbour, neighbour_cost, True

    def escape(self, attempts: int) -> None:
        """Move a hub of the best network to a busy node anywhere, and descend from there.

        Without one, take the least late, and any remote node.
        """
        for _ in range(attempts):
            best, traffic = self._monitor.best, self._traffic
            if best is None:
                best, traffic = self._least_late, np.ones(len(traffic))
            hubs = frozenset([] if best is None else best.hubs.tolist())
            movable = sorted(hubs - self._forced)
            others = np.setdiff1d(self._rules.candidates, list(hubs))
            if self.allowance <= 0 or not movable or len(others) == 0:
                return
            reach = self._distance[np.ix_(others, list(hubs))].min(axis=1)
            promise = traffic[others] * reach * self.random.random(len(others)) ** 4
            leaving = movable[self.random.integers(len(movable))]
            self.descend(hubs - {leaving} | {int(others[promise.argmax()])})

    def _moves(self, hubs: HubSet, node: int) -> Iterator[HubSet]:
        rules = self._rules
        if node not in hubs:
            if len(hubs) < rules.maximum:
                yield hubs | {node}
        elif node not in self._forced:
            others = hubs - {node}
            if len(hubs) > rules.minimum:
                yield others
            lacking = rules.need - rules.capacity[list(others)].sum()
            large_enough = self.promising[rules.capacity[self.promising] >= lacking]
            reach = (
                _SWAP_NEIGHBOURS if self.promising is rules.candidates else _PROMISING_NEIGHBOURS
            )
            order = np.argsort(self._distance[node, large_enough], kind="stable")
            nearest = large_enough[order[: reach + len(hubs)]].tolist()
            for substitute in [k for k in nearest if k not in hubs][:reach]:
                yield others | {substitute}

    def _cost(self, hubs: HubSet, target: float) -> Merit:
        if hubs not in self._costs:
            self._monitor.check_stop()
            listed = np.array(sorted(hubs), np.int64)
            if not self._rules.can_serve(listed):
                return math.inf, math.inf
            design = self._model.evaluate(listed, target)
            self._monitor.offer(design)
            is_urgent = design.lateness > 0 and self._monitor.best is None
            if is_urgent and design.lateness < (
                self._least_late.lateness if self._least_late else math.inf
            ):
                self._least_late = design
            self.allowance -= _URGENT_EFFORT if is_urgent else self._model.effort
            self._remembered += len(hubs)
            if self._remembered > _REMEMBERED_HUBS:
                self._costs, self._remembered = {}, 0
            self._costs[hubs] = design.cost, design.lateness or math.inf
        return self._costs[hubs]
