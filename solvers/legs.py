"""What the legs of a route cost, and which are allowed. Every model reads it from here."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Flags, Floats, Indices, SmallIndices
from solvers.assignments import Spokes

# Up to this multiple of the two spokes' factors, plain cuts do as well as damped ones.
_DEAREST_TRANSFER = 2.5


class Legs(NamedTuple):
    """A unit on the route o → k → m → t costs collect[o, k] + transfer[k, m] + distribute[t, m].

    A leg that is not allowed costs infinitely much, and `transfer[k, k]` is 0. k and m count all
    nodes, or some hubs.
    """

    collect: Floats
    transfer: Floats
    distribute: Floats

    def among(self, positions: Indices) -> "Legs":
        """Over some of the hubs."""
        transfer = self.transfer[positions].take(positions, axis=1)
        return Legs(self.collect.take(positions, 1), transfer, self.distribute.take(positions, 1))

    def of_nodes(self, nodes: Indices) -> "Legs":
        """For some of the origins and destinations."""
        return Legs(self.collect[nodes], self.transfer, self.distribute[nodes])

    def priced(self, room_price: Floats, on_throughput: bool) -> "Legs":
        """With a price for each unit of capacity that a route uses."""
        transfer = self.transfer
        if on_throughput:
            transfer = transfer + room_price
            np.fill_diagonal(transfer, 0)
        return Legs(self.collect + room_price, transfer, self.distribute)

    def of_routes(self, origins: Indices, destinations: Indices) -> Floats:
        """Pairs × first hubs × second hubs: what a unit costs."""
        return self.collect[origins, :, None] + self.transfer + self.distribute[destinations, None]

    def of_allocation(self, allocation: Indices) -> Floats:
        """Nodes × nodes: what a unit costs if node i uses hub `allocation[i]`."""
        nodes, between = np.arange(len(allocation)), self.transfer[np.ix_(allocation, allocation)]
        outward, inward = self.collect[nodes, allocation], self.distribute[nodes, allocation]
        return np.asarray(outward[:, None] + between + inward)

    def access(self, demand: Floats, usable: Flags | None) -> Floats:
        """Nodes × hubs: what all that a node sends and receives costs on its two spokes."""
        cost = times(demand.sum(axis=1)[:, None], self.collect)
        cost += times(demand.sum(axis=0)[:, None], self.distribute)
        if usable is not None:
            cost[~usable] = np.inf
        return cost

    @property
    def dearest_route(self) -> float:
        """No allowed route costs more."""
        return float(sum(leg.max(where=leg < np.inf, initial=0) for leg in self))


class Tariff(NamedTuple):
    """What turns any distances into legs. `factors` has the cost of a length on each leg.

    A unit that changes hubs also pays `per_transfer`, however near they are.
    """

    factors: Floats
    handling: Floats
    spokes: Spokes | None
    per_transfer: float = 0.0

    @property
    def transfer_damping(self) -> float:
        """The share of a transfer's cost that a cut of single allocation charges to nodes in doubt.

        It counts at no more than a few times the two spokes. That already keeps nodes together, and
        with more the cuts would swing too far to ever settle.
        """
        collection, transfer, distribution = self.factors
        dearest = _DEAREST_TRANSFER * (collection + distribution)
        return float(dearest / transfer) if transfer > dearest > 0 else 1.0

    def legs_over(self, distance: Floats) -> Legs:
        """A hub's handling is charged half on the way in and half on the way out.

        So a route pays it once at each hub that it visits, and transfers stay as symmetric as the
        distances are, which halves the work of single allocation.
        """
        collect, transfer, distribute = legs = self.transport_over(distance)
        if self.handling.any() or self.per_transfer:
            half = self.handling / 2
            collect += half
            transfer += np.add.outer(half, half) + self.per_transfer
            np.fill_diagonal(transfer, 0)
            distribute += half
        if self.spokes is not None:
            collect[~self.spokes.may_collect] = np.inf
            distribute[~self.spokes.may_distribute] = np.inf
        return legs

    def transport_over(self, length: Floats) -> Legs:
        """Only the part that grows with length: what the legs gain if links get so much longer."""
        collection, transfer, distribution = self.factors
        distribute = np.ascontiguousarray(distribution * length.T)
        return Legs(collection * length, transfer * length, distribute)

    def handling_on(self, first: Indices | SmallIndices, second: Indices | SmallIndices) -> Floats:
        """What a unit pays at the hubs of each route."""
        paid: Floats = self.handling[first] + self.handling[second] * (first != second)
        return paid

    def dearest_route(self, longest: float) -> float:
        """No allowed route costs more, if no link is longer."""
        return float(self.factors.sum() * longest + 2 * self.handling.max() + self.per_transfer)


def times(flow: Floats, unit_cost: Floats) -> Floats:
    """The product, in which a leg that is not allowed costs nothing as long as nothing takes it."""
    product = np.zeros(np.broadcast_shapes(flow.shape, unit_cost.shape))
    return np.multiply(flow, unit_cost, out=product, where=flow > 0)


def weighted(weight: float, cost: ArrayLike) -> Floats:
    """The product, in which what is not allowed stays so, even at a weight of 0."""
    return np.multiply(weight, cost) if weight else np.where(np.isinf(cost), np.inf, 0.0)
