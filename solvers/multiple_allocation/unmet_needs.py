"""Where partly open hubs fall short of what the rules on assignments ask."""

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.bottlenecks import bottlenecks
from solvers.coverage import Coverage

# The worst rows are enough for one solve of the master, and a smaller lack is not worth one.
_MOST_ROWS, LEAST_LACK = 100, 1e-4


def unmet_needs(coverage: Coverage, hubs: Indices, capacity: Floats, openness: Floats) -> Floats:
    """Needs × hubs. In each row, the hubs of any network add up to 1, and `openness` does not."""
    opened = np.flatnonzero(openness)
    lack = 1 - coverage.options[:, hubs[opened]] @ openness[opened]
    needs = [coverage.options[worst_rows(lack)][:, hubs].astype(float)]
    crowded = bottlenecks(coverage, hubs, capacity, openness)
    needs += [row for row in crowded if row @ openness < 1 - LEAST_LACK]
    return np.vstack(needs)


def worst_rows(lack: Floats) -> Indices:
    worst = np.argsort(-lack, kind="stable")[:_MOST_ROWS]
    return worst[lack[worst] > LEAST_LACK]


def spread_to_cover(coverage: Coverage, hubs: Indices, openness: Floats) -> Floats:
    """Open further the hubs of a node that has less than a whole one, or its cut would be weak."""
    opened, spread = np.flatnonzero(openness), openness.copy()
    options = coverage.options[:, hubs[opened]]
    held = options @ openness[opened]
    short = (held > 0) & (held < 1)
    spread[opened] *= (options[short] / held[short, None]).max(axis=0, initial=1)
    return np.minimum(spread, 1)
