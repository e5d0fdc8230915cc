"""What the loop needs of a paper: a master, and cuts."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol

from solvers.allowed_hub_sets import AllowedHubSets
from solvers.arrays import Floats, Indices
from solvers.formulations.added_rows import Cuts
from solvers.formulations.interfaces import Finding
from solvers.formulations.program import Program
from solvers.problem import Problem
from solvers.search.model import Design, Leaf, Model
from solvers.search.monitor import Monitor

# Gives what prices a given hub set. Its relaxation is never used.
ModelOf = Callable[[Problem, AllowedHubSets, Monitor], Model]


class Verdict(NamedTuple):
    """The network of a master's solution, if it is of interest, and cuts that are tight there."""

    design: Design | None
    cuts: Iterable[Cuts]


class MasterSolver(Protocol):
    def __call__(self, program: Program) -> Finding:
        """The best solution that beats the best network so far, and a bound up to its cost."""


class Decomposition(ABC):
    """A formulation whose programme is a master: its estimates of cost may be too low.

    A master is solved `in_one_tree`, or else afresh after each round of cuts. `is_open` has
    the column of each candidate, once the master is built.
    """

    is_open: Indices
    in_one_tree = True
    cuts_fractions = False
    wants_general_cuts = False
    can_tighten = False
    is_surely_feasible = True

    @abstractmethod
    def build(self, check_stop: Callable[[], None], ceiling: float) -> Program:
        """The master. It and its cuts may rule out networks that cost more than `ceiling`."""

    @abstractmethod
    def examine(self, values: Floats, target: float) -> Verdict:
        """For a whole solution. Only a network that costs less than `target` is of interest."""

    @abstractmethod
    def leaf(self, values: Floats, target: float) -> Leaf:
        """The best network with these integer columns, or only a bound that reaches `target`."""

    def design(self, values: Floats) -> Design | None:
        return self.examine(values, float("inf")).design

    def cuts_at_node(self, values: Floats, node: int) -> Iterable[Cuts] | None:
        """For a fractional solution, if the paper `cuts_fractions`. None to skip this one."""
        return None

    def needless_hubs(self, program: Program, target: float, solve: MasterSolver) -> Iterable[int]:
        """Between two masters: the columns of hubs that no network below `target` opens."""
        return ()

    def open_positions(self, values: Floats) -> Indices:
        """Where a solution's hubs stand among the candidates."""
        return (values[self.is_open] > 0.5).nonzero()[0]
