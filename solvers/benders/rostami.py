"""Single allocation in scenarios, after Rostami, Kämmerling, Buchheim, Naoum-Sawaya and Clausen
(2018), "Stochastic single-allocation hub location": section 4 and theorem 3.

Any u[k] + v[m] ≤ unit_cost[k, m] gives, for what node i sends in one scenario, the cut (43):

    η[i] ≥ Σ_j demand[i, j] · (Σ_k u[k] z[i, k] + Σ_m v[m] z[j, m])
"""

from collections.abc import Iterable, Iterator

import numpy as np

from solvers.arrays import Floats
from solvers.benders.allocation_master import AllocationMaster, Transfers
from solvers.formulations.added_rows import Cuts


class PerScenarioAndNode(AllocationMaster):
    """Cuts are made at whole solutions, and at the root's fractional ones."""

    cuts_fractions = True

    def cuts_at_node(self, values: Floats, node: int) -> Iterable[Cuts] | None:
        return self._all_cuts(values) if node == 0 else None

    def _amounts(self, demand: Floats) -> Floats:
        outflow: Floats = demand.sum(axis=1)
        return outflow

    def _cuts(self, transfers: Transfers, values: Floats) -> Iterator[Cuts]:
        demand, cost = transfers.demand, transfers.unit_cost
        # (37) and (38). They are feasible for a fractional allocation too, though not the best.
        arriving = values[transfers.allocated] @ cost
        for i in np.flatnonzero(transfers.unit).tolist():
            others, leaving = np.flatnonzero(demand[i]), (cost - arriving[i]).min(axis=1)
            price = np.vstack([demand[i].sum() * leaving, demand[i, others, None] * arriving[i]])
            yield transfers.cuts(np.array([i]), np.append(i, others)[None], price[None], values)
