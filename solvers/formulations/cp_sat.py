"""CP-SAT, on a programme of binary columns that is rounded down to a relaxation in integers."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from solvers.arrays import Floats, Indices
from solvers.formulations.interfaces import Finding, Settings
from solvers.formulations.program import Program

# No cost exceeds the span, so those of 2**20 columns add up within CP-SAT's limit of 2**62.
_UNITS_PER_SPAN = 2**40
# Rows with fractions are multiplied by this. As a power of 2 it adds no error of its own.
_UNITS_PER_ROW = 2**30
# Covers the floating-point error in the costs, before they are rounded.
_ROUNDING_ERROR = 1e-13
# Enough to finish the first linear programme, which often settles the whole problem.
_ROOT_ITERATIONS = 100_000
# A packing that is harder than this is better left to the full search.
_FIRST_LOOK_CONFLICTS = 1_000
# Copying into the model holds the interpreter's lock, which the thread that watches needs too.
_VARIABLES_PER_COPY = 20_000


class CpSat:
    """Rounds costs, and the coefficients of ≤ rows, down. Other rows must be whole numbers.

    No column is negative, so every solution stays feasible and none gets dearer: bounds and
    proofs of infeasibility hold for the programme as given. Its solutions need checking.
    """

    def __init__(self, program: Program, settings: Settings) -> None:
        self._program = program
        self._unit = settings.span / _UNITS_PER_SPAN
        self._is_interrupted = False
        self._solvers = [_first_look(settings), _full_search(settings)]

    def interrupt(self) -> None:
        self._is_interrupted = True
        for solver in self._solvers:
            solver.stop_search()

    def run(self, report: Callable[[Finding], None]) -> None:
        def on_bound(bound: float) -> None:
            report(Finding(self._safe(bound)))
            # An interrupt is lost if it comes just before a solve begins.
            if self._is_interrupted:
                self.interrupt()

        model = self._model()
        for solver in self._solvers:
            if model is None or self._is_interrupted:
                return
            solver.best_bound_callback = on_bound
            status = solver.solve(model, _SolutionListener(report))
            if status == cp_model.MODEL_INVALID:
                raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
            if status == cp_model.INFEASIBLE:
                report(Finding(math.inf))
                return
            if status != cp_model.UNKNOWN:
                report(Finding(self._safe(solver.best_objective_bound)))

    def _safe(self, bound: float) -> float:
        return bound * self._unit * (1 - _ROUNDING_ERROR)

    def _model(self) -> cp_model.CpModel | None:
        """None if interrupted."""
        program, model = self._program, cp_model.CpModel()
        # This message has no other way to take many variables at once.
        domains = np.array([f"variables {{ domain: [{ends}] }}" for ends in ("0,0", "0,1", "1,1")])
        kind = (program.lower + program.upper).astype(np.int64)
        for block in np.array_split(kind, 1 + len(kind) // _VARIABLES_PER_COPY):
            if self._is_interrupted:
                return None
            model.proto.merge_text_format("".join(domains.astype(object)[block]))
        cost = np.floor(np.minimum(program.cost / self._unit, _UNITS_PER_SPAN)).astype(np.int64)
        model.proto.objective.vars.extend(list(range(len(cost))))
        model.proto.objective.coeffs.extend(cost.tolist())

        values, lower, upper = _whole_rows(program)
        starts = np.searchsorted(program.entry_row, np.arange(len(lower) + 1))
        for row, (start, end) in enumerate(pairwise(starts.tolist())):
            if self._is_interrupted:
                return None
            linear = model.proto.constraints.add().linear
            linear.vars.extend(program.entry_column[start:end].tolist())
            linear.coeffs.extend(values[start:end].tolist())
            linear.domain.extend([int(lower[row]), int(upper[row])])
        return model


class _SolutionListener(cp_model.CpSolverSolutionCallback):
    def __init__(self, report: Callable[[Finding], None]) -> None:
        super().__init__()
        self._report = report

    def on_solution_callback(self) -> None:
        self._report(Finding(-math.inf, np.array(list(self.response_proto.solution), float)))


def _first_look(settings: Settings) -> cp_model.CpSolver:
    """Looks for any network, since the full search finds none before its first linear programme."""
    solver = _plain_solver(settings)
    solver.parameters.linearization_level = 0
    solver.parameters.stop_after_first_solution = True
    solver.parameters.max_number_of_conflicts = _FIRST_LOOK_CONFLICTS
    return solver


def _full_search(settings: Settings) -> cp_model.CpSolver:
    """The strength of the formulation is its linear relaxation, so all of it is used at once."""
    solver = _plain_solver(settings)
    solver.parameters.linearization_level = 2
    solver.parameters.add_lp_constraints_lazily = False
    solver.parameters.root_lp_iterations = _ROOT_ITERATIONS
    solver.parameters.relative_gap_limit = settings.gap
    return solver


def _plain_solver(settings: Settings) -> cp_model.CpSolver:
    """Without a time limit, which CP-SAT may end short of. It heeds an interrupt just as soon."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = settings.seed
    solver.parameters.catch_sigint_signal = False
    # These steps find little here, and take longer than the whole solve does without them.
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    return solver


def _whole_rows(program: Program) -> tuple[Indices, Floats, Floats]:
    """The entries and both sides of the rows, as whole numbers."""
    scale = np.ones(len(program.row_lower))
    scale[program.entry_row[program.entry_value % 1 != 0]] = _UNITS_PER_ROW
    if np.isfinite(program.row_lower[scale > 1]).any() or not program.is_integer.all():
        raise ValueError("CP-SAT needs binary columns, and fractions only in ≤ rows")
    values = np.floor(program.entry_value * scale[program.entry_row])
    reach = np.bincount(program.entry_row, np.abs(values), len(scale))
    lower, upper = np.ceil(program.row_lower), np.floor(program.row_upper * scale)
    # A missing side becomes one that the row cannot pass.
    lower = np.where(np.isfinite(lower), lower, np.minimum(-reach, upper))
    upper = np.where(np.isfinite(upper), upper, np.maximum(reach, lower))
    return values.astype(np.int64), lower, upper
