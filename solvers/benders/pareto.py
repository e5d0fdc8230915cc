"""Pareto-optimal duals (Magnanti and Wong, 1981), as Taherkhani, Alumur and Hosseini compute them
for their comparison. The prices of room are given, so each commodity has a programme of its own:

    minimise    alpha + Σ_k core[k] u[k]
    subject to  alpha + u[k] + u[m] ≥ margin[k, m],  alpha + u[k] ≥ margin[k, k],  alpha, u ≥ 0,
                alpha + Σ_k is_open[k] u[k] ≤ the best margin over the open hubs

The last row keeps the cut tight at the open hubs. Of such cuts, this one is lowest at the core.
"""

import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.linear_programme import compressed, new_programme, optimise


def pareto_prices(margin: Floats, is_open: Flags, core: Floats) -> tuple[Floats, Floats]:
    """alpha for each commodity, and u as commodities × hubs.

    `margin` is commodities × hubs × hubs: what a unit earns on each route. alpha is worked out
    from u, so the prices are feasible whatever the solver's tolerances.
    """
    margin = np.maximum(margin, margin.transpose(0, 2, 1)).clip(min=0)
    alone, scale = margin.diagonal(axis1=1, axis2=2), margin.max(axis=(1, 2))
    # As u ≥ 0, a route needs no row unless it earns more than either of its hubs alone.
    is_needed = np.triu(margin > np.maximum(alone[:, :, None], alone[:, None, :]))
    is_needed |= np.eye(len(core), dtype=bool) & (margin > 0)
    q, first, second = np.nonzero(is_needed)
    u = np.zeros(alone.shape)
    if len(q):
        scale[scale == 0] = 1
        best = margin[:, is_open][:, :, is_open].max(axis=(1, 2), initial=0)
        gain = margin[q, first, second] / scale[q]
        u = _hub_prices((q, first, second), gain, best / scale, is_open, core) * scale[:, None]
    uncovered = margin[q, first, second] - u[q, first] - u[q, second] * (first != second)
    alpha = np.zeros(len(margin))
    np.maximum.at(alpha, q, uncovered)
    return alpha, u


def _hub_prices(
    routes: tuple[Indices, Indices, Indices],
    gain: Floats,
    best: Floats,
    is_open: Flags,
    core: Floats,
) -> Floats:
    """u, from the duals of all programmes side by side, which have far fewer rows.

    A commodity has a row for alpha and one for each u. Its columns are its routes, and one for
    the tightness at the open hubs.
    """
    (q, first, second), count, width = routes, len(best), 1 + len(core)
    route, has_two = np.arange(len(q)), first != second
    tight_rows = np.add.outer(np.arange(count) * width, np.flatnonzero(np.append(True, is_open)))
    tight_columns = np.repeat(len(q) + np.arange(count), tight_rows.shape[1])
    rows = [q * width, q * width + 1 + first, (q * width + 1 + second)[has_two], tight_rows.ravel()]
    columns = np.concatenate([route, route, route[has_two], tight_columns])
    values = np.where(columns < len(q), 1.0, -1.0)
    size, most = len(q) + count, np.tile(np.append(1.0, core), count)

    programme = new_programme(tolerance=1e-9)
    programme.setOptionValue("dual_feasibility_tolerance", 1e-9)
    programme.addVars(size, np.zeros(size), np.full(size, np.inf))
    programme.changeColsCost(size, np.arange(size, dtype=np.int32), np.append(-gain, best))
    entries = compressed(len(most), np.concatenate(rows), columns, values)
    programme.addRows(len(most), np.full(len(most), -np.inf), most, *entries)
    if (solved := optimise(programme)) is None:
        return np.zeros((count, len(core)))
    prices: Floats = np.maximum(-solved[1], 0).reshape(count, width)[:, 1:]
    return prices
