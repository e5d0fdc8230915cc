"""What the rules on assignments ask of a hub set, where all demand must be served."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Indices, SmallIndices
from solvers.assignments import Spokes
from solvers.problem import Problem
from solvers.uncertainty import Budget, Hose, Scenarios

# Loads only speed up the search and explain its end, so those of the busiest scenarios will do.
_MOST_SCENARIOS = 10


class Load(NamedTuple):
    """In scenario number `scenario`, node i takes up `amount[i]` of the capacity of its hubs.

    `may_use` is nodes × hubs, and `verb` says what the nodes do with that amount.
    """

    amount: Floats
    may_use: Flags
    verb: str
    scenario: int


class Coverage(NamedTuple):
    """Each row of `options` marks hubs of which one must be open, for the sake of its `node`.

    Without capacities that is all it takes. With them, the `loads` must fit too, and even then a
    routing may not.
    """

    options: Flags
    node: Indices
    loads: list[Load]

    def is_met_by(self, hubs: Indices) -> bool:
        return bool(self.options[:, hubs].any(axis=1).all())

    def are_met_by(self, hubs: Indices, members: SmallIndices) -> Flags:
        """For many sets. Each row of `members` lists positions in `hubs`, and then -1s."""
        met_by_hub = np.packbits(np.pad(self.options[:, hubs], [(0, 0), (0, 1)]), axis=0)
        wanted = np.packbits(np.ones(len(self.options), bool))
        left = np.arange(len(members))
        for met, all_met in zip(met_by_hub, wanted, strict=True):
            left = left[np.bitwise_or.reduce(met[members[left]], axis=1) == all_met]
        return np.isin(np.arange(len(members)), left)

    def completed(self, hubs: Indices, chosen: Flags, merit: Floats | float = 1.0) -> Flags:
        """Add to those chosen of `hubs`, each time the one with most merit for the rows left."""
        options, chosen = self.options[:, hubs], chosen.copy()
        unmet = options[~options[:, chosen].any(axis=1) & options.any(axis=1)]
        counts = unmet.sum(axis=0)
        while len(unmet):
            chosen[best := (counts * merit).argmax()] = True
            counts -= unmet[unmet[:, best]].sum(axis=0)
            unmet = unmet[~unmet[:, best]]
        return chosen


def usable_hubs(problem: Problem) -> Flags | None:
    """Nodes × hubs: those that one single allocation may use in all cases. None if any."""
    if problem.spokes is None:
        return None
    return problem.spokes.usable(*(np.any(ends, axis=0) for ends in _ends_by_case(problem)))


def coverage_of(problem: Problem, candidates: Indices) -> Coverage | None:
    """None where the rules ask nothing: there are none, or demand may go unserved."""
    if (spokes := problem.spokes) is None or problem.revenue is not None:
        return None
    has_room = np.ones(problem.size, bool) if problem.capacity is None else problem.capacity > 0
    sends, receives = _ends_by_case(problem)
    first, last = spokes.may_collect, spokes.may_distribute
    if problem.allocation == "multiple":
        first, last = first & has_room, last & (has_room | (problem.capacity_on == "collected"))
        kinds = [(first, sends.any(axis=0)), (last, receives.any(axis=0))]
    else:
        is_fixed = (
            isinstance(problem.uncertainty, Scenarios) and problem.uncertainty.fixed_allocation
        )
        both = sends.any(axis=0) & receives.any(axis=0) if is_fixed else (sends & receives).any(0)
        kinds = [
            (spokes.usable(sends.any(axis=0), both), np.ones(problem.size, bool)),
            (last, receives.any(axis=0) & ~both),
        ]
    (one, needs_one), (other, needs_other) = kinds
    needs_other = needs_other & (~needs_one | (one != other).any(axis=1))
    options = np.vstack([one[needs_one], other[needs_other]])
    node = np.append(np.flatnonzero(needs_one), np.flatnonzero(needs_other))
    binds = ~options[:, candidates].all(axis=1)
    loads = [] if problem.capacity is None else list(_loads_of(problem, spokes, candidates))
    return Coverage(options[binds], node[binds], loads)


def _ends_by_case(problem: Problem) -> Flags:
    """2 × cases × nodes: whether each node can have to send through a hub, and to receive."""
    match problem.uncertainty:
        case Hose(bounds=bounds):
            return np.tile((bounds > 0) & (np.count_nonzero(bounds) > 1), (2, 1, 1))
        case Budget(demand=deviations) if deviations is not None:
            demands = [problem.demand + deviations.amount]
        case Scenarios(stand_for_nominal=True):
            demands = [problem.hub_demand, *(future.hub_demand for _, future in problem.futures)]
        case _:
            demands = [future.hub_demand for _, future in problem.futures]
    return np.array([[demand.any(axis=axis) for demand in demands] for axis in (1, 0)])


def _loads_of(problem: Problem, spokes: Spokes, candidates: Indices) -> Iterator[Load]:
    if isinstance(hose := problem.uncertainty, Hose):
        yield from _hose_loads(hose, spokes.may_collect, candidates)
        return
    demands = [future.hub_demand for _, future in problem.futures]
    shares_no_hub = None
    for s in np.argsort([-demand.sum() for demand in demands])[:_MOST_SCENARIOS].tolist():
        outflow, inflow = demands[s].sum(axis=1), demands[s].sum(axis=0)
        if problem.allocation == "single":
            yield Load(outflow, spokes.usable(outflow > 0, inflow > 0), "send", s)
            continue
        yield Load(outflow, spokes.may_collect, "send", s)
        if problem.capacity_on == "throughput":
            yield Load(inflow, spokes.may_distribute, "receive", s)
            # What cannot stay at one hub takes up room again, at a hub of its destination.
            if shares_no_hub is None:
                first, last = (ends[:, candidates].astype(np.float32) for ends in spokes[1:])
                shares_no_hub = first @ last.T == 0
            passed_on = demands[s].sum(axis=0, where=shares_no_hub)
            either = spokes.may_collect | spokes.may_distribute
            yield Load(outflow + passed_on, either, "need room for at least", s)


def _hose_loads(hose: Hose, may_collect: Flags, candidates: Indices) -> Iterator[Load]:
    """The outflows of two demands in the hose."""
    bounds, total = hose.bounds, hose.bounds.sum()
    yield Load(bounds * (hose.most_demand / (total or 1)), may_collect, "can send", 0)
    # The nodes with the fewest hubs send all that they can, as far as the others can receive it.
    order = np.argsort(may_collect[:, candidates].sum(axis=1), kind="stable")
    sends_all = np.isin(np.arange(len(bounds)), order[bounds[order].cumsum() <= total / 2])
    yield Load(bounds * sends_all, may_collect, "can send", 0)
