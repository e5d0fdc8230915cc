"""SCIP on a programme that lacks rows, which it is given as its solutions violate them."""

import itertools
import math
from collections.abc import Callable, Iterable
from typing import Protocol

import numpy as np
from ortools.math_opt import callback_pb2, parameters_pb2  # type: ignore[import-untyped]

from solvers.arrays import Floats
from solvers.formulations.added_rows import Cuts
from solvers.formulations.interfaces import Finding, Settings
from solvers.formulations.program import Program
from solvers.formulations.scip import Scip

_FIRST_PRIORITY = 100_000


class Separator(Protocol):
    """Finds violated rows. It is called on the solver's thread."""

    @property
    def cuts_fractions(self) -> bool:
        """Whether `at_node` is to be called."""

    @property
    def wants_general_cuts(self) -> bool:
        """Whether SCIP's own cuts save time on this programme."""

    def at_solution(self, values: Floats) -> Iterable[Cuts]:
        """The integer columns are whole. Without a cut, SCIP takes this for a solution."""

    def at_node(self, values: Floats, node: int) -> Iterable[Cuts]:
        """For the linear programme of a node. The root is node 0."""


class LazyScip(Scip):
    """Without a separator it solves the programme as it is.

    Accepting a solution that violates a missing row can only lower the bound, which stays valid.
    """

    def __init__(self, program: Program, settings: Settings, separator: Separator | None) -> None:
        super().__init__(program, settings)
        self._separator = separator
        self._failure: Exception | None = None
        # No one solution shows which columns are used in part, as the next may refute it.
        self._least_cost = -math.inf
        self._dearest_split = float(np.abs(self._cost[~program.is_integer]).max(initial=0))
        self.allowance = -self._safe(0.0)

    def run(self, report: Callable[[Finding], None]) -> None:
        super().run(report)
        if self._failure is not None:
            raise self._failure

    def best(self, target: float) -> Finding:
        """The bound with the best solution. The solve ends once the bound reaches `target`."""
        bounds, solutions = [-math.inf], []

        def note(finding: Finding) -> None:
            bounds[0] = max(bounds[0], finding.bound)
            if finding.values is not None:
                solutions.append(finding.values)
            # SCIP's own cutoff makes OR-Tools fail on a solution that ties with it.
            if finding.bound >= target:
                self.interrupt()

        self.run(note)
        return Finding(bounds[0], min(solutions, key=self._cost.dot, default=None))

    def _parameters(self) -> parameters_pb2.SolveParametersProto:
        parameters = super()._parameters()
        scip = parameters.gscip
        # These reason from the rows at hand, as if there were no others.
        scip.int_params["misc/usesymmetry"] = 0
        scip.bool_params["misc/allowstrongdualreds"] = False
        # On dense cuts, heuristics and strong branching cost more time than they save.
        scip.heuristics = scip.OFF
        scip.int_params["branching/pscost/priority"] = _FIRST_PRIORITY
        del scip.char_params["lp/pricing"]
        if self._separator is not None and self._separator.wants_general_cuts:
            scip.separating = scip.FAST
        return parameters

    def _events(self) -> callback_pb2.CallbackRegistrationProto:
        events = super()._events()
        if self._separator is None:
            events.request_registration.remove(callback_pb2.CALLBACK_EVENT_MIP_SOLUTION)
            return events
        events.add_lazy_constraints, events.add_cuts = True, self._separator.cuts_fractions
        events.mip_node_filter.filter_by_ids = not self._separator.cuts_fractions
        events.mip_node_filter.skip_zero_values = True
        return events

    def _answer(
        self, data: callback_pb2.CallbackDataProto, report: Callable[[Finding], None]
    ) -> callback_pb2.CallbackResultProto:
        report(Finding(self._safe(data.mip_stats.dual_bound)))
        answer = callback_pb2.CallbackResultProto()
        try:
            for cuts in () if self._interrupter.interrupted else self._cuts_for(data):
                _add(answer, cuts, is_lazy=data.event == callback_pb2.CALLBACK_EVENT_MIP_SOLUTION)
        except Exception as error:
            # It must not unwind through SCIP.
            self._failure = error
            self.interrupt()
        return answer

    def _cuts_for(self, data: callback_pb2.CallbackDataProto) -> Iterable[Cuts]:
        separator, sparse = self._separator, data.primal_solution_vector
        if separator is None:
            return ()
        if data.event == callback_pb2.CALLBACK_EVENT_MIP_SOLUTION:
            return separator.at_solution(self._read(sparse))
        if not separator.cuts_fractions:
            return ()
        return separator.at_node(self._read(sparse), data.mip_stats.explored_nodes)


def _add(answer: callback_pb2.CallbackResultProto, cuts: Cuts, *, is_lazy: bool) -> None:
    """After lazy rows SCIP would branch. After cuts it solves the node again, and asks for more."""
    row, column, value = cuts.entries()
    starts = np.searchsorted(row, np.arange(len(cuts.lower) + 1)).tolist()
    for lower, (start, end) in zip(cuts.lower.tolist(), itertools.pairwise(starts), strict=True):
        cut = answer.cuts.add(lower_bound=lower, upper_bound=math.inf, is_lazy=is_lazy)
        cut.linear_expression.ids.extend(column[start:end].tolist())
        cut.linear_expression.values.extend(value[start:end].tolist())
