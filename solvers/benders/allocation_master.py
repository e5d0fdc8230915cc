"""The master that both papers on single allocation share, and the form of their cuts."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.benders.decomposition import Decomposition, Verdict
from solvers.formulations.added_rows import Cuts
from solvers.formulations.program import Program, ProgramBuilder
from solvers.formulations.robust import HEADROOM
from solvers.formulations.single_allocation import AllocationFormulation
from solvers.search.model import Design, Leaf


def cut_back(value: Floats, move: Floats) -> tuple[Floats, Floats]:
    """Row r says that an estimate from 0 to 1 is at least value[r], plus move[r, s, k] for the
    one k that each s chooses.

    Forbidden links would make those terms huge. They are cut back to what fills the estimate's
    column or surely empties it, which keeps the row valid, and tight if it fits.
    """
    shrink = np.maximum(value, 1)
    value, move = value / shrink, np.minimum(move / shrink[:, None, None], 1)
    most = np.maximum(value + move.max(axis=2).sum(axis=1), 0)
    return value, np.maximum(move, -most[:, None, None])


class Transfers(NamedTuple):
    """Demand between different nodes, and the columns that estimate what it costs between hubs.

    `allocated` is nodes × candidates. `estimate[e]` at 1 stands for a cost of `unit[e]`; where
    that is 0, there is nothing to estimate.
    """

    allocated: Indices
    demand: Floats
    unit_cost: Floats
    estimate: Indices
    unit: Floats

    def cuts(self, estimates: Indices, nodes: Indices, price: Floats, values: Floats) -> Cuts:
        """Row r: estimates[r] ≥ Σ_sk price[r, s, k] · z[nodes[r, s], k].

        Each node has one hub, so a row is its value at the solution plus what each move adds.
        """
        columns = self.allocated[nodes]
        price = price / self.unit[estimates, None, None]
        here = np.take_along_axis(price, values[columns].argmax(axis=2, keepdims=True), axis=2)
        value, move = cut_back(here.sum(axis=(1, 2)), price - here)
        moves = columns.reshape(len(value), -1), -move.reshape(len(value), -1)
        return Cuts.of(value, (self.estimate[estimates, None], 1.0), moves)


class AllocationMaster(AllocationFormulation, Decomposition):
    """The allocation with its capacities and its collection and distribution costs, which are
    linear in it. Only the cost between hubs is estimated."""

    _transfers: list[Transfers]
    _money: float

    def build(self, check_stop: Callable[[], None], ceiling: float) -> Program:
        self._transfers, self._money = [], HEADROOM * ceiling
        program = super().build(check_stop, ceiling)
        self.is_open = self.hub_columns
        return program

    def examine(self, values: Floats, target: float) -> Verdict:
        return Verdict(self.design(values), self._all_cuts(values.round()))

    def leaf(self, values: Floats, target: float) -> Leaf:
        design = self.design(values) or Design(math.inf, np.empty(0, np.int64))
        return Leaf(design, design.cost)

    @abstractmethod
    def _amounts(self, demand: Floats) -> Floats:
        """The demand that each estimate is for."""

    @abstractmethod
    def _cuts(self, transfers: Transfers, values: Floats) -> Iterator[Cuts]: ...

    def _all_cuts(self, values: Floats) -> Iterator[Cuts]:
        for transfers in self._transfers:
            yield from self._cuts(transfers, values)

    def _add_transfers(
        self, builder: ProgramBuilder, allocated: Indices, demand: Floats, unit_cost: Floats
    ) -> int:
        demand = demand - np.diag(demand.diagonal())
        unit = np.minimum(self._amounts(demand) * unit_cost.max(), self._money)
        estimate = np.full(len(unit), -1)
        estimate[unit > 0] = builder.add_shares(unit[unit > 0], step=0)
        if unit.any():
            self._transfers.append(Transfers(allocated, demand, unit_cost, estimate, unit))
        return int(np.count_nonzero(unit))
