"""With all live hubs open: assignments that another beats, wherever the other nodes end up.

No best network has one. Each that goes narrows where the others can end up, so more follow.
"""

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.kernel import dot, inner_kernel, kernel, lesser
from solvers.single_allocation.costs import Costs

# A move must save this share of all that was summed into its saving.
_ROUNDING = 1e-12


@kernel
def drop_dominated(costs: Costs, hubs: Indices, favourite: Indices, access: Floats) -> int:
    """Compare each node's favourite hub with its others; count what is ruled out in `access`."""
    count, size = access.shape
    outward, inward, allowed = np.empty(size), np.empty(size), np.empty(size)
    dropped = 0
    for m in range(count):
        for i in range(size):
            allowed[i] = access[m, i] < np.inf
        is_roomy = True
        for s in range(len(costs.outflow)):
            is_roomy &= dot(costs.outflow[s], allowed) * (1 + _ROUNDING) <= costs.capacity[hubs[m]]
        for k in range(count if is_roomy else 0):
            longest = -1.0
            for i in range(size if k != m else 0):
                if not (allowed[i] and access[k, i] < np.inf and favourite[i] in (k, m)):
                    continue
                if longest < 0:
                    longest = _least_savings(costs, hubs, access, k, m, outward, inward)
                saving, summed = access[k, i] - access[m, i], access[k, i] + access[m, i]
                for j in range(size):
                    saving += costs.sent[i, j] * outward[j] + costs.received[i, j] * inward[j]
                    summed += (costs.sent[i, j] + costs.received[i, j]) * longest
                if saving > _ROUNDING * summed:
                    access[k, i], dropped = np.inf, dropped + 1
    return dropped


@inner_kernel
def _least_savings(
    costs: Costs, hubs: Indices, access: Floats, k: int, m: int, outward: Floats, inward: Floats
) -> float:
    """What a move from k to m saves at least on a unit to and from each node, and the largest."""
    transfer, longest = costs.transfer, 0.0
    outward[:], inward[:] = np.inf, np.inf
    for g, hub in enumerate(hubs):
        to_hub = transfer[hubs[k], hub] - transfer[hubs[m], hub]
        from_hub = transfer[hub, hubs[k]] - transfer[hub, hubs[m]]
        longest = max(longest, abs(to_hub), abs(from_hub))
        for j in range(len(outward)):
            # As a choice between two values, it would make a masked store after all.
            if_barred = 0.0 if access[g, j] < np.inf else np.inf
            outward[j] = lesser(outward[j], to_hub + if_barred)
            inward[j] = lesser(inward[j], from_hub + if_barred)
    return longest
