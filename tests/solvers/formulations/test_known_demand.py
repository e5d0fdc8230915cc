"""The compact formulations, on SCIP and CP-SAT, against brute force."""

import itertools
import math
import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest

from solvers import CostFactors, HubRules, Problem, solve
from solvers.allowed_hub_sets import rules_of
from solvers.formulations.interfaces import Finding
from solvers.formulations.path import PathFormulation
from solvers.formulations.running import formulation_of, solve_formulation
from solvers.formulations.single_allocation import FlowFormulation
from solvers.formulations.size_limits import VARIABLE_LIMITS, too_large
from solvers.formulations.solver_thread import solver_lingers
from solvers.search.monitor import Monitor, Stopped
from tests.helpers.networks import DISTANCES, random_distance
from tests.helpers.random_models import MODELS, cost_of, model_id, optimum_of, random_model

CASES = [
    pytest.param(method, model, id=f"{method}-{model_id(model)}")
    for method, model in itertools.product(["mip", "cp_sat"], MODELS)
    if method == "mip" or model[0] == "single"
]
FORMULATIONS = [("mip", "single"), ("mip", "multiple"), ("cp_sat", "single")]
LINE = [[0, 1, 3], [1, 0, 2], [3, 2, 0]]


def assert_valid(problem, solution, optimum):
    """The network costs what is claimed, and the bound does not pass the optimum."""
    sign = 1 if problem.revenue is None else -1
    if solution.hubs is not None:
        assert cost_of(problem, solution) == pytest.approx(sign * solution.objective, 1e-9, 0)
    assert sign * solution.bound <= optimum + 1e-9 * abs(optimum)


def assert_solves(problem, method):
    optimum, reports = optimum_of(problem), []
    solution = solve(problem, method=method, on_progress=reports.append)
    assert solution.status == ("infeasible" if optimum == math.inf else "optimal")
    if optimum < math.inf:
        assert cost_of(problem, solution) == pytest.approx(optimum, rel=1e-6, abs=0)
        for report in [*reports, solution]:
            assert_valid(problem, report, optimum)
    return solution


def dense_problem(size, allocation="single", kind="non_metric", **options):
    random = np.random.default_rng(size)
    demand, distance = random.random((size, size)), random_distance(random, kind, size)
    options.setdefault("hubs", HubRules.count(3))
    return Problem(demand, distance, allocation=allocation, **options)


@pytest.mark.slow
@pytest.mark.parametrize("kind", DISTANCES)
@pytest.mark.parametrize(("method", "model"), CASES)
def test_agrees_with_brute_force(method, model, kind):
    for seed in range(10):
        assert_solves(random_model(seed, kind, model), method)


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1e-6, 1e9])
@pytest.mark.parametrize(("method", "model"), CASES)
def test_the_unit_of_cost_does_not_matter(method, model, scale):
    for seed, kind in enumerate(DISTANCES, 20):
        assert_solves(random_model(seed, kind, model, size=5, scale=scale), method)


@pytest.mark.parametrize("scale", [1e-6, 1e9])
@pytest.mark.parametrize(("method", "allocation"), FORMULATIONS)
def test_the_unit_of_demand_does_not_matter(method, allocation, scale):
    plain = dense_problem(6, allocation, capacity=np.full(6, 7.0))
    scaled = Problem(
        plain.demand * scale,
        plain.distance,
        hubs=plain.hubs,
        allocation=allocation,
        capacity=plain.capacity * scale,
    )
    solution = solve(scaled, method=method)
    assert solution.status == "optimal"
    assert cost_of(scaled, solution) == pytest.approx(optimum_of(plain) * scale, rel=1e-6, abs=0)


@pytest.mark.parametrize(("method", "allocation"), FORMULATIONS)
def test_a_route_takes_no_third_hub(method, allocation):
    distance = [[0, 1, 10], [1, 0, 1], [10, 1, 0]]
    problem = Problem(
        [[0, 0, 1], [0, 0, 0], [0, 0, 0]],
        distance,
        factors=CostFactors(collection=20, transfer=1, distribution=20),
        hubs=HubRules.count(3),
        allocation=allocation,
    )
    assert assert_solves(problem, method).objective == 10


@pytest.mark.parametrize(("method", "allocation"), FORMULATIONS)
def test_exactly_full_hubs_are_feasible(method, allocation):
    problem = Problem(
        np.diag([0.1, 0.2, 0.7]),
        LINE,
        hubs=HubRules.exactly([0, 2]),
        allocation=allocation,
        capacity=[0.3, 0, 0.7],
    )
    assert assert_solves(problem, method).status == "optimal"


@pytest.mark.parametrize("method", ["mip", "cp_sat"])
@pytest.mark.parametrize(("far_capacity", "status"), [(10, "optimal"), (1.9, "infeasible")])
def test_an_overload_too_small_for_the_solver_is_refused(method, far_capacity, status):
    position = np.array([0, 1, 2, 50])
    problem = Problem(
        np.eye(4),
        abs(position[:, None] - position),
        hubs=HubRules.exactly([0, 3]),
        capacity=[3 * (1 - 3e-10), 0, 0, far_capacity],
    )
    assert assert_solves(problem, method).status == status


@pytest.mark.parametrize("method", ["mip", "cp_sat"])
def test_nodes_that_cannot_be_packed_are_infeasible(method):
    problem = Problem(2 * np.eye(5), 1 - np.eye(5), hubs=HubRules.count(2), capacity=[5.5] * 5)
    assert "cannot be packed" in assert_solves(problem, method).reason


@pytest.mark.parametrize("seed", [214, 1053, 1072])
def test_exactly_full_hubs_beside_forbidden_links_do_not_mislead_scip(seed):
    model = ("multiple", "throughput", "cost")
    assert_solves(random_model(seed, "forbidden_links", model, scale=1e-6), "mip")


def test_a_network_that_only_breaks_even_is_proved():
    problem = Problem([[2]], [[0]], fixed_cost=[6], revenue=[[3]], allocation="multiple")
    assert assert_solves(problem, "mip").objective == 0


def test_shares_are_cleaned_of_the_solvers_tolerance():
    problem = Problem(
        [[1, 0], [0, 0]],
        1 - np.eye(2),
        allocation="multiple",
        capacity=[0.5, 1],
        revenue=np.full((2, 2), 9),
    )
    formulation = PathFormulation(problem, rules_of(problem))
    values = np.full(len(formulation.build(lambda: None, math.inf).cost), 1e-6)
    values[[0, 2]] = 1, 0.5 + 1e-6
    routes = formulation.design(values).routes()
    assert (routes.first_hub.tolist(), routes.second_hub.tolist()) == ([0], [0])
    assert routes.share == pytest.approx([0.5], rel=1e-9)


@pytest.mark.parametrize(("method", "allocation"), FORMULATIONS)
def test_a_seed_gives_the_same_network_among_ties(method, allocation):
    problem = Problem(np.ones((6, 6)), 1 - np.eye(6), hubs=HubRules.count(2), allocation=allocation)
    first, second = (solve(problem, method=method, seed=2**40) for _ in range(2))
    assert np.array_equal(first.hubs, second.hubs)
    assert np.array_equal(first.allocation, second.allocation)


@pytest.mark.parametrize(("method", "allocation"), FORMULATIONS)
def test_a_stop_before_the_start_leaves_no_network(method, allocation):
    solution = solve(dense_problem(6, allocation), method=method, time_limit=0)
    assert (solution.status, solution.stopped_by) == ("unknown", "time_limit")


@pytest.mark.slow
@pytest.mark.parametrize(("method", "allocation"), FORMULATIONS)
def test_a_cancel_keeps_the_network_so_far(method, allocation):
    problem = dense_problem(15, allocation, hubs=HubRules.count(5), capacity=np.full(15, 25.0))
    reports = []
    solution = solve(
        problem, method=method, on_progress=reports.append, canceled=lambda: bool(reports)
    )
    assert (solution.status, solution.stopped_by) == ("feasible", "canceled")
    assert solution.objective <= reports[0].objective
    assert_valid(problem, solution, solution.objective)


class ScriptedEngine:
    """Reports all nodes at hub 0 with the given bound, then ignores interrupts until released."""

    def __init__(self, bound):
        self.bound, self.released = bound, threading.Event()

    def run(self, report):
        self.thread = threading.current_thread()
        report(Finding(self.bound, np.tile([1.0, 0, 0], 3)))
        self.released.wait(30)

    def interrupt(self):
        pass


@pytest.mark.parametrize(("bound", "kept"), [(5, 5), (25, 0), (math.inf, 0)])
def test_a_stuck_solver_is_left_behind_and_a_refuted_bound_is_dropped(bound, kept):
    problem, engine = Problem(np.ones((3, 3)), LINE), ScriptedEngine(bound)
    monitor = Monitor(problem, gap=1e-6, canceled=lambda: monitor.best is not None)
    with pytest.raises(Stopped):
        solve_formulation(
            FlowFormulation(problem, rules_of(problem)), lambda *_: engine, monitor, 0
        )
    assert engine.thread.is_alive()
    assert solver_lingers()
    engine.released.set()
    engine.thread.join()
    assert (monitor.cost, monitor.bound) == (24, kept)


@pytest.mark.parametrize(
    ("method", "allocation", "size", "sentence"),
    [
        ("mip", "single", 100, "flow formulation would have 1,010,000 variables, .* 650,000"),
        ("mip", "multiple", 50, "path formulation would have up to 3,187,550 .* 700,000"),
        ("cp_sat", "single", 50, "pair formulation would have 3,065,000 .* 1,000,000"),
    ],
)
def test_a_model_that_is_too_large_is_refused(method, allocation, size, sentence):
    problem = dense_problem(size, allocation)
    with pytest.raises(ValueError, match=sentence):
        solve(problem, method=method)
    assert too_large(problem, "auto") is None
    few_candidates = replace(problem.hubs, closed=range(10, size))
    assert too_large(dense_problem(size, allocation, hubs=few_candidates), method) is None


@pytest.mark.parametrize(("method", "model"), CASES)
def test_the_estimate_of_size_is_never_too_low(method, model, monkeypatch):
    for seed, kind in enumerate(DISTANCES):
        problem = random_model(seed, kind, model, size=6)
        formulation = formulation_of(problem, rules_of(problem), method)
        variables = len(formulation.build(lambda: None, math.inf).cost)
        for name in VARIABLE_LIMITS:
            monkeypatch.setitem(VARIABLE_LIMITS, name, variables - 1)
        assert too_large(problem, method) is not None


def test_cp_sat_refuses_multiple_allocation():
    with pytest.raises(ValueError, match="needs single allocation"):
        solve(dense_problem(4, "multiple"), method="cp_sat")


def output_of(script):
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "imports", ["highspy, solvers.formulations.running", "solvers.formulations.running, highspy"]
)
def test_either_order_of_imports_solves_in_silence_and_leaves_sigint_alone(imports):
    script = f"""
import {imports}
from signal import SIGINT, raise_signal, signal
from solvers import HubRules, Problem, solve

lp = highspy.Highs()
lp.silent()
lp.minimize(lp.addVariable(lb=2))
assert lp.getObjectiveValue() == 2
caught = []
signal(SIGINT, lambda *_: caught.append(True))
problem = Problem([[1] * 3] * 3, {LINE}, hubs=HubRules.count(2))
for method in ("mip", "cp_sat"):
    caught.clear()
    solution = solve(problem, method=method, on_progress=lambda _: raise_signal(SIGINT))
    assert solution.status == "optimal" and caught
"""
    assert output_of(script) == ""


def test_sizes_load_no_solver():
    script = (
        "import sys, solvers.formulations.size_limits; print({'numba', 'ortools'} & {*sys.modules})"
    )
    assert output_of(script) == "set()\n"
