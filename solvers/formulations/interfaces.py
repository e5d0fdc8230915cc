"""What a run needs of a formulation, and of the solver that it is handed to."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from solvers.arrays import Floats
from solvers.formulations.program import Program
from solvers.search.model import Design


class Formulation(Protocol):
    """A problem as a programme, whose optimum is no more than that of the problem."""

    def build(self, check_stop: Callable[[], None], ceiling: float) -> Program:
        """The programme may leave out networks that cost more than `ceiling`."""

    def design(self, values: Floats) -> Design | None:
        """The network of a solution, at its exact cost. None if it is not truly feasible."""

    @property
    def can_tighten(self) -> bool:
        """Whether another `build` would rule out a solution that `design` found fault with."""

    @property
    def is_surely_feasible(self) -> bool:
        """Whether a network is known to exist, whatever a solver says."""


class Settings(NamedTuple):
    """The solutions of interest cost at most `span` more than the programme's floor."""

    span: float
    gap: float
    seconds: float
    seed: int


class Finding(NamedTuple):
    """A bound in the programme's own units, safe from the solver's errors, and maybe a solution.

    An engine that has priced the solution already hands in its `design` instead of its values.
    """

    bound: float
    values: Floats | None = None
    design: Design | None = None


class Engine(Protocol):
    """One solve of one programme."""

    def run(self, report: Callable[[Finding], None]) -> None:
        """Solve, and report findings as they come. An infeasible programme has bound infinity."""

    def interrupt(self) -> None:
        """Ask `run` to end. Called from another thread, at any time and repeatedly."""
