"""What a model gives the search. The search minimises."""

from collections.abc import Callable
from typing import NamedTuple, Protocol, Self, runtime_checkable

import numpy as np

from solvers.arrays import Flags, Floats, Indices, SmallIndices
from solvers.search.region_counts import Counts
from solvers.solution import Outcome, Routes, WorstCase


class Design(NamedTuple):
    """A network and its exact cost, which is infinite if it is not feasible.

    Routes are many, so they and the other details are worked out only for a report. `steps` has
    each hub's step in the table of sizes, and is None for the first. Among networks that break a
    promise, those of less `lateness` are nearer to keeping it.
    """

    cost: float
    hubs: Indices
    allocation: Indices | None = None
    routes: Callable[[], Routes] | None = None
    worst_case: Callable[[], WorstCase] | None = None
    scenarios: Callable[[], list[Outcome]] | None = None
    steps: Indices | None = None
    lateness: float = 0.0


class Leaf(NamedTuple):
    """A branch that has been solved outright: its best network, and a bound on all of them.

    Unless it `is_final`, the solve has only paused.
    """

    design: Design
    bound: float
    is_final: bool = True


class HubLimits(NamedTuple):
    """The hub rules within one branch. The arrays have an entry for each live hub.

    The `capacity` of the open hubs must add up to `need`, which is 0 where there is no such rule.
    """

    forced: Flags
    minimum: int
    maximum: int
    capacity: Floats
    need: float


class PricedBound(NamedTuple):
    """No network of the branch costs less than `constant` plus the prices of its hubs."""

    constant: float
    hub_price: Floats


class HubSets(NamedTuple):
    """Each row of `members` lists positions in `hubs`, and then -1s. `bound` is for its cost."""

    hubs: Indices
    members: SmallIndices
    bound: Floats

    @classmethod
    def only(cls, hubs: Indices) -> "HubSets":
        return cls(hubs, np.arange(len(hubs), dtype=np.int32)[None], np.zeros(1))

    def hubs_of(self, row: int | np.intp) -> Indices:
        return np.sort(self.hubs[self.members[row][self.members[row] >= 0]])

    def among(self, rows: Flags | Indices | slice) -> "HubSets":
        return HubSets(self.hubs, self.members[rows], self.bound[rows])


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
        """Do one round of work. Only networks that cost less than `target` are of interest."""

    def refine(self) -> bool:
        """Progress has stalled: work more exactly from now on. False if that cannot help."""

    def openness(self) -> Floats:
        """How far each hub is open, from 0 to 1."""

    def suggest(self, chosen: Flags, target: float) -> Design:
        """Round the relaxed solution to a network on the chosen hubs."""

    def discard(self, slack: Floats) -> None:
        """Rule out choices within the model that add at least `slack[k]` to the price of hub k."""

    def restrict(self, keep: Flags, forced: Flags) -> bool:
        """Drop the hubs not in `keep`, and open `forced`. False if no network is left."""

    def copy(self) -> Self: ...

    def as_leaf(self, target: float) -> Leaf | None:
        """With all live hubs open: solve the branch, unless it still holds choices to search."""

    def split(self) -> list[Self]:
        """With all live hubs open, and no final leaf: parts that cover the branch."""


@runtime_checkable
class Probing(Relaxation, Protocol):
    """A relaxation that can tell quickly about how far a decision would lift its bound."""

    def own_traffic(self) -> Floats:
        """What the node of each hub sends and receives, in any unit."""

    def probe(self, limits: HubLimits, hub: int, target: float) -> tuple[float, float]:
        """Guesses at the bound with this hub closed, and with it open. Nothing changes."""


class Sizing(Relaxation, Protocol):
    """The relaxation of a problem with sizes. Each hub's price is that of its best size."""

    def most_capacity(self) -> Floats:
        """That of the largest size that each hub has left."""

    def mean_capacity(self) -> Floats:
        """Over the sizes of each hub, as far as they are built."""

    def size_doubts(self) -> Floats:
        """As `SizeChoice.doubts`."""

    def split_size(self, hub: int, step: int) -> list[Self]:
        """With this hub up to this step, and above it."""


@runtime_checkable
class Counting(Relaxation, Protocol):
    """A relaxation that can hold limits on how many hubs a region has."""

    @property
    def counts(self) -> Counts:
        """Those that it has been given."""

    def built(self) -> Floats:
        """Hubs × sizes: how far each is built."""

    def probe_counts(self, members: Floats, counts: Floats) -> Floats:
        """Guesses at what the bound gains with at most so many members, and with more.

        The result has a row for as many of the first counts as are worth trying. Nothing changes.
        """

    def require_count(self, member: Floats, least: float) -> None:
        """Add a row, as in `Counts`."""


class Model(Protocol):
    """A hub location model, as the search sees it."""

    @property
    def effort(self) -> float:
        """What one `evaluate` uses of local search's allowance; 1 without capacities."""

    def solve(self, hubs: Indices, target: float) -> Leaf:
        """The best network on these hubs, or only a bound that reaches `target`."""

    def evaluate(self, hubs: Indices, target: float) -> Design:
        """A good network on these hubs, quickly. It may give up on one that misses `target`."""

    def relax(self, candidates: Indices, start: Design) -> Relaxation:
        """The relaxation of the whole problem. The network to start from need not be feasible."""


@runtime_checkable
class Screening(Model, Protocol):
    """A model whose relaxation is weak, but which bounds a given hub set very quickly.

    The search first fixes the number of hubs, and finishes a branch with few sets by listing them.
    """

    @property
    def listable(self) -> int:
        """How many sets are few."""

    def screen(self, sets: HubSets, target: float, *, is_new: bool) -> None:
        """Raise the bounds toward `target`. Unless the sets are new, use the last `solve` only."""
