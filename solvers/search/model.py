"""What a model gives the search. The search minimises."""

from typing import NamedTuple, Protocol, Self

from solvers.arrays import Flags, Floats, Indices


class Design(NamedTuple):
    """A feasible network and its exact cost."""

    cost: float
    hubs: Indices
    allocation: Indices


class HubLimits(NamedTuple):
    """The hub rules within one branch. `forced` has an entry for each live hub."""

    forced: Flags
    minimum: int
    maximum: int


class PricedBound(NamedTuple):
    """No network of the branch costs less than `constant` plus the prices of its hubs."""

    constant: float
    hub_price: Floats


class Relaxation(Protocol):
    """A lower bound for one branch, which improves round by round.

    Arrays that go in and out have one entry for each of `live_hubs`, the nodes that may still open.
    """

    @property
    def live_hubs(self) -> Indices: ...

    @property
    def nbytes(self) -> int:
        """The memory that this branch holds while it waits."""

    def tighten(self, limits: HubLimits, target: float) -> PricedBound:
        """Do one round of work. `target` is the cost of the best known network."""

    def refine(self) -> bool:
        """Progress has stalled: work more exactly from now on. False if that cannot help."""

    def openness(self) -> Floats:
        """How far each hub is open, from 0 to 1."""

    def suggest(self, chosen: Flags) -> Design:
        """Round the relaxed solution to a network on the chosen hubs."""

    def discard(self, slack: Floats) -> None:
        """Rule out choices within the model that add at least `slack[k]` to the price of hub k."""

    def restrict(self, keep: Flags, forced: Flags) -> bool:
        """Drop the hubs not in `keep`, and open `forced`. False if no network is left."""

    def copy(self) -> Self: ...

    def split(self) -> list[Self] | Design:
        """With all live hubs open: parts that cover the branch, or else its best network."""


class Model(Protocol):
    """A hub location model, as the search sees it."""

    @property
    def floor(self) -> float:
        """A bound that holds before any work is done."""

    def evaluate(self, hubs: Indices) -> Design:
        """A good network on these hubs, quickly."""

    def relax(self, candidates: Indices, incumbent: Design) -> Relaxation:
        """The relaxation of the whole problem."""
