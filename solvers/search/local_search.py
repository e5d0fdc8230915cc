"""Swap, add and drop moves on hub sets."""

from collections.abc import Collection, Iterator

import numpy as np

from solvers.problem import Problem
from solvers.search.model import Design, Model
from solvers.search.monitor import Monitor

HubSet = frozenset[int]

# A hub is swapped only for its nearest candidates; the relaxation proposes the distant moves.
_SWAP_NEIGHBOURS = 12
# Forget the costs of visited sets past this many hubs in all, to bound the memory.
_REMEMBERED_HUBS = 500_000


class LocalSearch:
    """Finds good networks within the hub rules, and offers each to the monitor."""

    def __init__(self, model: Model, problem: Problem, monitor: Monitor, seed: int) -> None:
        rules = problem.hubs
        self.forced: HubSet = frozenset(map(int, rules.open))
        self.candidates = np.setdiff1d(np.arange(problem.size), np.fromiter(rules.closed, np.int64))
        self.minimum = int(max(1, rules.minimum, len(self.forced)))
        self.maximum = int(min(rules.maximum or problem.size, len(self.candidates)))
        self.allowance: float = 0
        self._model = model
        self._monitor = monitor
        self._distance = problem.distance
        self._traffic = problem.demand.sum(axis=0) + problem.demand.sum(axis=1)
        self._random = np.random.default_rng(seed)
        self._costs: dict[HubSet, float] = {}
        self._remembered = 0

    def first_design(self, suggested: Collection[int]) -> Design:
        """A network within the rules that keeps what it can of the suggested hubs."""
        allowed = set(self.candidates.tolist()) - self.forced
        hubs = [*self.forced, *sorted(allowed.intersection(suggested))][: self.maximum]
        reach = self._distance[:, hubs].min(axis=1) if hubs else self._distance.mean(axis=1)
        while len(hubs) < self.minimum:
            # Busy nodes far from every hub are likely to gain most from one.
            need = (self._traffic * reach) * self._random.uniform(0.5, 1, len(reach))
            need[hubs] = -1
            hubs.append(int(self.candidates[need[self.candidates].argmax()]))
            reach = np.minimum(reach, self._distance[:, hubs[-1]])
        return self._model.evaluate(np.array(sorted(hubs), np.int64))

    def descend(self, start: Collection[int]) -> None:
        """Move to a cheaper neighbouring hub set for as long as there is one.

        Each new set that is tried uses up one of `allowance`. The count, unlike a clock, keeps
        the search reproducible.
        """
        hubs = frozenset(start)
        cost = self._cost(hubs)
        improved = True
        while improved:
            improved = False
            for node in self._random.permutation(self.candidates).tolist():
                if self.allowance <= 0:
                    return
                for neighbour in self._moves(hubs, node):
                    if (neighbour_cost := self._cost(neighbour)) < cost:
                        hubs, cost, improved = neighbour, neighbour_cost, True

    def escape(self, attempts: int) -> None:
        """Move a hub of the best network to a busy node anywhere, and descend from there."""
        for _ in range(attempts):
            hubs = frozenset(self._monitor.best.hubs.tolist())
            movable = sorted(hubs - self.forced)
            others = np.setdiff1d(self.candidates, list(hubs))
            if self.allowance <= 0 or not movable or len(others) == 0:
                return
            reach = self._distance[np.ix_(others, list(hubs))].min(axis=1)
            need = self._traffic[others] * reach * self._random.random(len(others)) ** 4
            leaving = movable[self._random.integers(len(movable))]
            self.descend(hubs - {leaving} | {int(others[need.argmax()])})

    def _moves(self, hubs: HubSet, node: int) -> Iterator[HubSet]:
        if node not in hubs:
            if len(hubs) < self.maximum:
                yield hubs | {node}
        elif node not in self.forced:
            others = hubs - {node}
            if len(hubs) > self.minimum:
                yield others
            order = np.argsort(self._distance[node, self.candidates], kind="stable")
            nearest = self.candidates[order[: _SWAP_NEIGHBOURS + len(hubs)]].tolist()
            for substitute in [k for k in nearest if k not in hubs][:_SWAP_NEIGHBOURS]:
                yield others | {substitute}

    def _cost(self, hubs: HubSet) -> float:
        if hubs not in self._costs:
            self._monitor.check_stop()
            design = self._model.evaluate(np.array(sorted(hubs), np.int64))
            self._monitor.offer(design)
            self.allowance -= 1
            self._remembered += len(hubs)
            if self._remembered > _REMEMBERED_HUBS:
                self._costs, self._remembered = {}, 0
            self._costs[hubs] = design.cost
        return self._costs[hubs]
