"""Benders cuts at partly open hubs: one for each block of origins."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Indices
from solvers.lanes import LANES
from solvers.locality import in_runs
from solvers.min_plus import min_plus
from solvers.multiple_allocation.conditions import Conditions
from solvers.multiple_allocation.cut_tables import Sums, Tables
from solvers.multiple_allocation.lifting import tile_of_size
from solvers.multiple_allocation.pair_cuts import PricingTask, add_pairs
from solvers.multiple_allocation.pair_sample import PairSample
from solvers.multiple_allocation.reach_costs import ReachCosts, reach_of
from solvers.multiple_allocation.unit_flow import OpenHubs, first_padded, idle_flow, padded
from solvers.thread_pool import ThreadPool

# The cut gives up this share of all that was summed into it, for rounding.
_ROUNDING = 1e-13
# Prices for capacity are tried at this many even steps, up to this multiple of a usual route.
_BINS, _HIGHEST_BIN = 256, 2.0
# Pairs times live hubs to work through between two checks for a stop.
_WORK_PER_CALL = 5_000_000
# Less work is split for threads too, into at most so many parts, each worth the handing over.
_MOST_PARTS, _LEAST_WORK = 8, 150_000
# A cut for each block of nearby origins takes fewer rounds than one for all, at the same work.
_MOST_BLOCKS, _NODES_PER_BLOCK = 16, 8
# Loads are estimated on about this many pairs.
_SAMPLED_PAIRS = 700


class Cuts(NamedTuple):
    """The origins of `block[c]` cost at least  constant[c] − Σ_open saving[c, k].

    Where hubs have sizes, k counts each size of each hub.
    """

    block: Indices
    constant: Floats
    saving: Floats


class Point(NamedTuple):
    """Where to cut. `order` ranks the live hubs: those with `openness` first, then by appeal."""

    hubs: Indices
    order: Indices
    openness: Floats
    capacity: Floats


def block_count(size: int, groups: int = 1) -> int:
    """For each of so many groups of scenarios, without capacities."""
    return min(_MOST_BLOCKS // groups, size // _NODES_PER_BLOCK)


class CutGenerator:
    """With a price λ[k] for room, any routing within the capacities costs at least its priced cost
    less Σ_open λ[k]·capacity[k]. So capacities only add to the legs, and to the savings.

    Its `data` are those given, folded.
    """

    def __init__(
        self,
        data: Conditions,
        block: Indices,
        thread_pool: ThreadPool,
        seated: Indices | None = None,
    ) -> None:
        self._dearest = data.dearest_route
        if seated is None:
            seated = in_runs(np.minimum(data.legs.transfer, self._dearest), LANES)
        self._seated, self._seat = seated, np.argsort(seated)
        self._is_folded = data.is_symmetric
        self.data = data = data.folded(self._seat // LANES, self._seat) if self._is_folded else data
        self._block, self._thread_pool = block, thread_pool
        allowed = (leg[leg < np.inf] for leg in data.legs if data.has_capacities)
        usual = [np.median(leg) for leg in allowed if len(leg)]
        self.usual_route = float(
            sum(usual) or self._dearest or data.market.revenue.max(initial=0) or 1
        )
        self._pairs = PairSample.with_demand(data.market.demand).in_tiles(self._seat)

    def for_other(self, data: Conditions) -> "CutGenerator":
        """For other data on the same nodes."""
        return CutGenerator(data, self._block, self._thread_pool, self._seated)

    def reach_over(self, hubs: Indices) -> ReachCosts:
        return reach_of(self.data.legs.among(hubs), hubs, self._thread_pool)

    def unit_costs(self, point: Point) -> Floats:
        """Nodes × nodes: what a unit costs through the partly open hubs, where there is demand."""
        cost = self._sum_pairs(point, np.zeros(len(point.hubs)), self._pairs, None).unit_cost
        return np.maximum(cost, cost.T) if self._is_folded else cost

    def sampled_load(self, point: Point, room_price: Floats) -> Floats:
        """Each hub's load at these prices, on a fixed sample of the pairs, scaled up to all."""
        load = np.zeros(len(point.hubs))
        sums = self._sum_pairs(point, room_price, self._sample, None)
        load[point.order[: len(sums.load)]] = sums.load
        return load

    def cuts_at(
        self, point: Point, reach: ReachCosts, room_price: Floats
    ) -> tuple[Cuts, Floats, Floats]:
        """The cuts, the load of each hub, and the prices for room that the cuts ended up with."""
        sums = self._sum_pairs(point, room_price, self._pairs, reach)
        back = np.argsort(point.order)
        saving = sums.saving[:, back]
        if self.data.has_capacities:
            rise, gain = self._best_rise(sums.amount[back], sums.worth[back], point.capacity)
            sums.magnitude[0] += saving.max() + (room_price + rise) @ point.capacity
            saving = (saving + room_price * point.capacity - gain).clip(min=0)
            room_price = room_price + rise
        constant = sums.constant - _ROUNDING * sums.magnitude
        return Cuts(np.arange(len(constant)), constant, saving), sums.load[back], room_price

    @cached_property
    def _sample(self) -> PairSample:
        return self._pairs.sampled(self.data.market.demand, _SAMPLED_PAIRS)

    def _best_rise(self, amount: Floats, worth: Floats, capacity: Floats) -> tuple[Floats, Floats]:
        """A hub saves only on the demand that fits. Raising λ by δ adds δ·capacity to its saving,
        and takes up to δ off each pair's price. Returns the best δ and its net gain."""
        rises = np.arange(_BINS) * (_HIGHEST_BIN * self.usual_route / _BINS)
        amount_above = amount[:, ::-1].cumsum(axis=1)[:, ::-1]
        gain = worth.cumsum(axis=1) - worth + rises * (amount_above - capacity[:, None])
        return rises[gain.argmax(axis=1)], gain.max(axis=1)

    def _sum_pairs(
        self, point: Point, room_price: Floats, pairs: PairSample, reach: ReachCosts | None
    ) -> Sums:
        """Without a `reach` there is no cut, only the flow through the partly open hubs."""
        if not (lifts := reach is not None):
            point = point._replace(order=point.order[: np.count_nonzero(point.openness)])
        size = len(self._block)
        data, live, blocks = self.data, len(point.order), self._block.max() + 1
        tables = self._tables(point, room_price, reach)
        rules = data.pairs and data.pairs.among(point.hubs[point.order])
        openness = point.openness[point.order][: np.count_nonzero(point.openness)]
        open_rules = rules and rules._replace(time=first_padded(rules.time, len(openness)))
        bins = (live, _BINS if data.has_capacities and lifts else 0)
        unit_cost = np.zeros((0, 0) if lifts or data.has_capacities else (size, size))

        def sums_of(part: slice) -> Sums:
            shapes = (blocks, blocks, (blocks, live), live, bins, bins)
            sums = Sums._make([*map(np.zeros, shapes), unit_cost])
            task = PricingTask(pairs.among(part), self._block, self._seat, self._seated, lifts)
            scratch = idle_flow(openness), tile_of_size(live)
            add_pairs(data.market, rules, open_rules, tables, task, *scratch, sums)
            return sums

        work = len(pairs.place) * (live + 50)
        parts = max(min(_MOST_PARTS, 1 + work // _LEAST_WORK), work // _WORK_PER_CALL)
        # An even number suits two threads.
        parts += parts % 2 * (parts > 1)
        edges = [len(pairs.place) * part // parts for part in range(parts + 1)]
        made = self._thread_pool.map(sums_of, map(slice, edges, edges[1:]))
        total = next(made)
        for sums in made:
            for whole, more in zip(total[:-1], sums[:-1], strict=True):
                whole += more
        return total

    def _tables(self, point: Point, room_price: Floats, reach: ReachCosts | None) -> Tables:
        data, hubs = self.data, point.hubs[point.order]
        legs = data.legs.among(hubs).priced(room_price[point.order], data.on_throughput)
        opened = first_padded(legs, count := int(np.count_nonzero(point.openness)))
        onward = min_plus(opened.distribute, padded(legs.transfer[:count, :count].T), ThreadPool())
        if reach is None:
            reach = reach_of(legs, hubs, self._thread_pool)
            known = np.arange(len(hubs))
        else:
            known = np.searchsorted(reach.hubs, hubs)
        return Tables(
            legs=legs,
            back=legs.transfer.T.copy(),
            inward=reach.inward.take(known, axis=1),
            onward=reach.onward.take(known, axis=1),
            open_hubs=OpenHubs(opened, onward),
            dearest=float(1.01 * (self._dearest + 2 * room_price.max())),
            on_throughput=data.on_throughput,
            bins_per_cost=data.has_capacities * _BINS / (_HIGHEST_BIN * self.usual_route),
        )
