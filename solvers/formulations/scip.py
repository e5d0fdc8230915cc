"""SCIP, through the protocol buffers of OR-Tools' MathOpt."""

import ctypes
import datetime
import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from ortools.math_opt import (  # type: ignore[import-untyped]
    callback_pb2,
    model_parameters_pb2,
    model_pb2,
    parameters_pb2,
    result_pb2,
)
from ortools.math_opt.core.python import solver  # type: ignore[import-untyped]
from ortools.util.python import pybind_solve_interrupter  # type: ignore[import-untyped]
from pybind11_abseil.status import StatusNotOk  # type: ignore[import-untyped]

from solvers.arrays import Floats
from solvers.formulations.interfaces import Finding, Settings
from solvers.formulations.program import Program

# SCIP's tolerances on costs are absolute, so the span is scaled to stand far above them.
_SCALED_SPAN = 1e6
# Dearer columns are made this cheap, which lowers the optimum only if a sliver of one is needed.
_LARGEST_COST = 1e6 * _SCALED_SPAN
FEASIBILITY_TOLERANCE = 1e-9
# How far a reduced cost may be wrong. A bound is then wrong by this for each column in use.
_DUAL_TOLERANCE = 1e-7
# The dearest column leaves its rounding errors in every sum of costs.
_ROUNDING_ERROR = 1e-14
# Copying into a message holds the interpreter's lock, which the thread that watches needs too.
_VALUES_PER_COPY = 200_000
# More than any solve takes, and less than a message's duration holds.
_MOST_SECONDS = 1e9
_WALL_CLOCK = 2
_AGGRESSIVE_SCALING = 2
_LP_ERROR = "SCIP error code -6 "

_SOUND_ENDINGS = (
    result_pb2.TERMINATION_REASON_OPTIMAL,
    result_pb2.TERMINATION_REASON_FEASIBLE,
    result_pb2.TERMINATION_REASON_NO_SOLUTION_FOUND,
)
# All columns are bounded, so the second of these means the first.
_INFEASIBLE_ENDINGS = (
    result_pb2.TERMINATION_REASON_INFEASIBLE,
    result_pb2.TERMINATION_REASON_INFEASIBLE_OR_UNBOUNDED,
)


class Scip:
    """Solves any programme. It notices an interrupt only between two linear programmes."""

    def __init__(self, program: Program, settings: Settings) -> None:
        self._program, self._settings = program, settings
        self._unit = settings.span / _SCALED_SPAN
        self._cost = np.minimum(program.cost, _LARGEST_COST * self._unit) / self._unit
        dearest = float(np.abs(self._cost).max())
        self._allowance = _DUAL_TOLERANCE * program.most_in_use + _ROUNDING_ERROR * dearest
        self._least_cost, self._dearest_split = math.inf, 0.0
        self._interrupter = pybind_solve_interrupter.PySolveInterrupter()

    def interrupt(self) -> None:
        self._interrupter.interrupt()

    def run(self, report: Callable[[Finding], None]) -> None:
        parameters = self._parameters()
        try:
            self._solve(parameters, report)
        except StatusNotOk as error:
            if _LP_ERROR not in str(error):
                raise
            # Rows with entries near the tolerance can defeat the simplex method. A bound needs
            # only dual feasibility, and every solution is checked on the original data anyway.
            parameters.gscip.int_params["lp/scaling"] = _AGGRESSIVE_SCALING
            parameters.gscip.bool_params["lp/checkprimfeas"] = False
            self._solve(parameters, report)

    def _solve(
        self, parameters: parameters_pb2.SolveParametersProto, report: Callable[[Finding], None]
    ) -> None:
        _silence_error_messages()
        model = _model_message(self._program, self._cost)
        if self._interrupter.interrupted:
            return
        wanted = model_parameters_pb2.ModelSolveParametersProto()
        wanted.variable_values_filter.skip_zero_values = True
        result = solver.solve(
            model,
            parameters_pb2.SOLVER_TYPE_GSCIP,
            parameters_pb2.SolverInitializerProto(),
            parameters,
            wanted,
            None,
            self._events(),
            lambda data: self._answer(data, report),
            self._interrupter,
        )
        for solution in result.solutions:
            report(Finding(-math.inf, self._read(solution.primal_solution.variable_values)))
        if result.termination.reason in _INFEASIBLE_ENDINGS:
            report(Finding(math.inf))
        elif result.termination.reason in _SOUND_ENDINGS:
            report(Finding(self._safe(result.termination.objective_bounds.dual_bound)))

    def _parameters(self) -> parameters_pb2.SolveParametersProto:
        return _usual_parameters(self._settings)

    def _events(self) -> callback_pb2.CallbackRegistrationProto:
        """Solutions with their values, and nodes for their bound alone."""
        events = callback_pb2.CallbackRegistrationProto()
        events.request_registration.append(callback_pb2.CALLBACK_EVENT_MIP_SOLUTION)
        events.request_registration.append(callback_pb2.CALLBACK_EVENT_MIP_NODE)
        events.mip_solution_filter.skip_zero_values = True
        events.mip_node_filter.filter_by_ids = True
        return events

    def _answer(
        self, data: callback_pb2.CallbackDataProto, report: Callable[[Finding], None]
    ) -> callback_pb2.CallbackResultProto:
        found = data.event == callback_pb2.CALLBACK_EVENT_MIP_SOLUTION
        values = self._read(data.primal_solution_vector) if found else None
        report(Finding(self._safe(data.mip_stats.dual_bound), values))
        return callback_pb2.CallbackResultProto()

    def _safe(self, bound: float) -> float:
        # SCIP may take either of two solutions whose shares differ by less than its tolerance.
        ambiguity = FEASIBILITY_TOLERANCE * self._dearest_split
        return (bound - self._allowance - ambiguity) * self._unit

    def _read(self, sparse: Any) -> Floats:
        """The values of a solution. Notes the dearest column that the best one uses in part."""
        values = np.zeros(len(self._cost))
        values[list(sparse.ids)] = list(sparse.values)
        if (cost := float(self._cost @ values)) < self._least_cost:
            is_split = np.abs(values - values.round()) > FEASIBILITY_TOLERANCE
            self._least_cost = cost
            self._dearest_split = float(np.abs(self._cost[is_split]).max(initial=0))
        return values


def _model_message(program: Program, cost: Floats) -> model_pb2.ModelProto:
    model = model_pb2.ModelProto()
    columns, rows, matrix = (
        model.variables,
        model.linear_constraints,
        model.linear_constraint_matrix,
    )
    objective, priced = model.objective.linear_coefficients, np.flatnonzero(cost)
    fields: list[tuple[Any, np.ndarray]] = [
        (columns.ids, np.arange(len(cost))),
        (columns.lower_bounds, program.lower),
        (columns.upper_bounds, program.upper),
        (columns.integers, program.is_integer),
        (objective.ids, priced),
        (objective.values, cost[priced]),
        (rows.ids, np.arange(len(program.row_lower))),
        (rows.lower_bounds, program.row_lower),
        (rows.upper_bounds, program.row_upper),
        (matrix.row_ids, program.entry_row),
        (matrix.column_ids, program.entry_column),
        (matrix.coefficients, program.entry_value),
    ]
    for field, array in fields:
        for start in range(0, len(array), _VALUES_PER_COPY):
            field.extend(array[start : start + _VALUES_PER_COPY].tolist())
    return model


def _usual_parameters(settings: Settings) -> parameters_pb2.SolveParametersProto:
    parameters = parameters_pb2.SolveParametersProto(
        threads=1, random_seed=settings.seed, relative_gap_tolerance=settings.gap
    )
    seconds = min(settings.seconds, _MOST_SECONDS)
    parameters.time_limit.FromTimedelta(datetime.timedelta(seconds=seconds))
    scip = parameters.gscip
    scip.silence_output = True
    # On these formulations general cuts cost far more time than they save.
    scip.separating = scip.OFF
    # That switches off OR-Tools' own separator too, from which all events at nodes come.
    scip.int_params["constraints/GScipSolverConstraintHandler/sepafreq"] = 1
    # Presolving can find hubs infeasible that have less room to spare than its tolerance.
    scip.presolve = scip.OFF
    # Quick-start steepest edge: the default pricing stalls on paths with capacities.
    scip.char_params["lp/pricing"] = "q"
    scip.bool_params["misc/catchctrlc"] = False
    scip.int_params["timing/clocktype"] = _WALL_CLOCK
    scip.real_params["numerics/feastol"] = FEASIBILITY_TOLERANCE
    scip.real_params["numerics/dualfeastol"] = _DUAL_TOLERANCE
    return parameters


def _silence_error_messages() -> None:
    """OR-Tools 9.15 makes SCIP print two harmless errors in any solve that can be interrupted.

    No parameter covers them, and redirecting stderr would swallow the caller's output too.
    Real errors still come back as exceptions. Some builds do not export the function.
    """
    with suppress(AttributeError, OSError):
        ctypes.CDLL(solver.__file__).SCIPmessageSetErrorPrinting(None, None)
