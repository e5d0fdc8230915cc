"""Sample average approximation, on distributions whose true optimum is known."""

import threading
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from solvers import HubRules, Problem, Sampled, Scenario, Scenarios, Solution, solve, solving
from solvers.sampling import sampler
from solvers.sampling.runs import Totals, run_of
from solvers.sampling.side_by_side import side_by_side
from solvers.search import monitor as monitors
from solvers.search.model import Design
from solvers.search.monitor import Monitor, Stopped
from tests.helpers.judging import problems
from tests.helpers.networks import random_problem
from tests.helpers.random_models import MODELS, cost_of, model_id, optimum_of
from tests.helpers.uncertain_models import uncertain_optimum


def one_of(listed, seed, **sizes):
    """Draws from a list of equally likely scenarios."""

    def draw(number):
        return listed[np.random.default_rng([seed, number]).integers(len(listed))]

    return Sampled(draw, **({"sample_size": 3, "replications": 3, "evaluation_size": 8} | sizes))


def futures_of(plain, count):
    factors = np.random.default_rng(0).uniform(0, 2, (count, plain.size, plain.size))
    return [Scenario(demand=plain.class_demand * one, probability=1 / count) for one in factors]


def small_network(**options):
    plain = random_problem(3, "euclidean", size=5)
    return Problem(plain.demand, plain.distance, hubs=HubRules.count(2), **options)


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["cost", "profit"])
def test_the_limits_cover_the_true_optimum_at_their_stated_rate(objective):
    plain = small_network()
    if objective == "profit":
        plain = small_network(allocation="multiple", revenue=3 * plain.distance)
    listed, runs, confidence = futures_of(plain, 12), 200, 0.8
    truth = plain.under(Scenarios(listed))
    best, held, widths = plain.objective_of(uncertain_optimum(truth)), np.zeros(3), []

    @cache
    def true_mean(hubs):
        return plain.objective_of(uncertain_optimum(truth.on_hubs(hubs)))

    for seed in range(runs):
        solution = solve(plain.under(one_of(listed, seed, confidence=confidence)))
        own = true_mean(tuple(solution.hubs.tolist()))
        lower, upper = solution.estimate.lower, solution.estimate.upper
        gap = abs(own - best) / max(own, best)
        held += [
            lower <= min(own, best) and max(own, best) <= upper,
            solution.estimate.gap_interval[0] <= gap <= solution.estimate.gap_interval[1],
            lower <= solution.objective <= upper,
        ]
        widths.append((upper - lower) / best)
    assert (held >= [confidence * runs, confidence * runs, runs]).all()
    assert np.median(widths) < 0.4


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS, ids=model_id)
def test_without_spread_the_estimate_is_the_plain_optimum(model):
    for plain in problems(model, [500], size=5):
        solution = solve(plain.under(one_of([Scenario()], 0)), gap=1e-8)
        if (best := optimum_of(plain)) == np.inf:
            assert (solution.status, solution.hubs) == ("unknown", None)
            assert solution.reason.startswith("No replication was feasible")
            continue
        expected = pytest.approx(plain.objective_of(best), rel=1e-7, abs=1e-9)
        assert solution.status == "feasible"
        assert [solution.objective, solution.estimate.lower, solution.bound] == [expected] * 3
        assert plain.objective_of(cost_of(plain, solution)) == expected


def test_the_evaluation_is_on_fresh_draws_each_at_its_optimum():
    plain = small_network(allocation="multiple", capacity=[1e3, 8, 8, 8, 8])
    sampled, drawn = one_of(futures_of(plain, 12), 0), []

    def draw(number):
        drawn.append(number)
        return sampled.draw(number)

    solution = solve(plain.under(replace(sampled, draw=draw)), gap=1e-8)
    fresh = range(solution.estimate.first_draw, solution.estimate.first_draw + 8)
    assert [drawn.count(number) for number in fresh] == [1] * 8
    assert drawn[-8:] == list(fresh)
    on_hubs = plain.on_hubs(solution.hubs.tolist())
    costs = [optimum_of(on_hubs.in_scenario(sampled.draw(number))) for number in fresh]
    assert solution.estimate.objectives == pytest.approx(costs, rel=1e-7)
    assert solution.objective == pytest.approx(np.mean(costs), rel=1e-7)


def test_the_mean_of_the_replications_is_of_their_optima_whatever_the_gap():
    plain = small_network()
    sampled = one_of(futures_of(plain, 12), 0)
    samples = [
        [replace(sampled.draw(3 * r + s), probability=1 / 3) for s in range(3)] for r in range(3)
    ]
    mean = np.mean([uncertain_optimum(plain.under(Scenarios(sample))) for sample in samples])
    assert solve(plain.under(sampled)).estimate.replication_mean == pytest.approx(mean, rel=1e-6)
    loose = solve(plain.under(sampled), gap=0.9).estimate.replication_mean
    assert loose >= mean * (1 - 1e-9)


def test_a_replication_that_is_cut_short_leaves_limits_but_no_mean_of_optima(monkeypatch):
    plain, search = small_network(), solving._search

    def cut_short(problem, rules, monitor, start, **options):
        whole = monitor.for_part(problem)
        search(problem, rules, whole, start, **options)
        monitor.offer(whole.best)
        monitor.raise_bound(whole.cost / 2)
        raise Stopped("time_limit")

    solving.prepare(plain)
    monkeypatch.setattr(solving, "_search", cut_short)
    solution = solve(plain.under(one_of([Scenario()], 0)))
    assert (solution.estimate.replications, solution.estimate.replication_mean) == (3, None)
    assert solution.bound == pytest.approx(optimum_of(plain) / 2)


def test_the_same_seed_gives_the_same_answer():
    plain = small_network()
    listed = futures_of(plain, 12)
    first, again, other = (solve(plain.under(one_of(listed, seed))) for seed in (1, 1, 2))
    assert (first.objective, first.bound) == (again.objective, again.bound)
    assert first.objective != other.objective


def test_progress_comes_with_each_replication():
    plain, reports = small_network(), []
    solve(plain.under(one_of(futures_of(plain, 12), 0, replications=4)), on_progress=reports.append)
    assert [report.estimate.replications for report in reports[:4]] == [1, 2, 3, 4]
    assert [report.bound is None for report in reports[:2]] == [True, False]


def test_a_cancel_leaves_an_estimate_once_a_replication_has_hubs():
    plain, polls, sizes = small_network(), [], set()
    problem = plain.under(one_of(futures_of(plain, 12), 0))
    solve(problem, canceled=lambda: polls.append(None))
    for allowed in np.linspace(len(polls) // 10, len(polls) - 1, 12).astype(int):
        answers = iter([False] * allowed)
        solution = solve(problem, canceled=lambda answers=answers: next(answers, True))
        estimate, on_hubs = solution.estimate, plain.on_hubs(solution.hubs.tolist())
        assert (solution.status, solution.stopped_by) == ("feasible", "canceled")
        numbers = estimate.first_draw + np.arange(len(estimate.objectives))
        costs = [optimum_of(on_hubs.in_scenario(problem.uncertainty.draw(n))) for n in numbers]
        assert solution.objective == pytest.approx(np.mean(costs), rel=2e-6)
        sizes.add(estimate.replications)
    assert len(sizes) > 2


def test_draws_that_do_not_fit_are_counted_and_leave_no_limits():
    total = small_network().demand.sum()
    plain = small_network(allocation="multiple", capacity=np.full(5, total))
    listed = [*[Scenario()] * 9, Scenario(demand=3 * plain.demand)]
    sampled = one_of(listed, 0, sample_size=2, evaluation_size=50)
    solution = solve(plain.under(sampled))
    estimate = solution.estimate
    misfits = [sampled.draw(estimate.first_draw + n) is listed[-1] for n in range(50)]
    assert estimate.misfit_share == pytest.approx(np.mean(misfits))
    assert estimate.misfit_share > 0
    assert np.isnan(estimate.objectives).tolist() == misfits
    assert solution.objective == pytest.approx(optimum_of(plain), rel=2e-6)
    assert {estimate.lower, estimate.upper, estimate.gap_interval, solution.bound} == {None}


def test_hubs_that_always_fit_beat_cheaper_ones_that_may_not():
    usual, line = np.ones((2, 2)), [[0, 1], [1, 0]]
    plain = Problem(usual, line, fixed_cost=[0, 50], capacity=[4, 99], allocation="multiple")
    listed = [Scenario(), Scenario(), Scenario(demand=2 * usual)]
    reports, sampled = [], one_of(listed, 0, sample_size=1, replications=12, evaluation_size=20)
    solution = solve(plain.under(sampled), on_progress=reports.append)
    assert reports[11].hubs.tolist() == [0]
    assert 1 in solution.hubs
    assert solution.estimate.misfit_share == 0


@pytest.mark.parametrize("model", [one for one in MODELS if "multiple" in one], ids=model_id)
def test_stacked_draws_each_cost_their_optimum_and_add_up_as_their_routes_do(model):
    for seed, plain in enumerate(problems(model, range(510, 514), size=5)):
        random = np.random.default_rng(seed)
        plain.handling_cost = random.random(plain.size) * plain.distance.mean() * (seed % 2)
        hubs = np.sort(random.permutation(plain.size)[: 1 + seed % 5])
        swing = random.uniform(0, 2, (4, 1, 5, 5)) * np.reshape([1, 0, 0.2, 3], (4, 1, 1, 1))
        demands = plain.class_demand * swing
        runs = solving._on_demands(plain, hubs, demands, Monitor(plain, gap=1e-6))
        totals = Totals.zero(plain)
        for draw, (demand, cost) in enumerate(zip(demands, runs.costs, strict=True)):
            future = plain.on_hubs(hubs.tolist()).in_scenario(Scenario(demand=demand))
            assert cost == pytest.approx(optimum_of(future), rel=1e-7, abs=1e-9)
            if cost < np.inf:
                routes = runs.outcome(draw).routes
                network = Solution(status="feasible", hubs=hubs, routes=routes, seconds=0)
                assert cost_of(future, network) == pytest.approx(cost, rel=1e-7, abs=1e-9)
                design = Design(cost, hubs, routes=lambda routes=routes: routes)
                totals = totals.plus(run_of(future, design).totals)
        assert np.hstack(runs.totals) == pytest.approx(np.hstack(totals), rel=1e-9, abs=1e-9)


def tight_network():
    plain = random_problem(3, "euclidean", size=7)
    capacity = np.full(7, plain.demand.sum() / 3)
    options = {"allocation": "multiple", "capacity": capacity, "revenue": 3 * plain.distance}
    return Problem(plain.demand, plain.distance, hubs=HubRules.count(2), **options)


def test_draws_of_demand_and_of_distance_keep_their_order():
    plain = tight_network()
    listed = [*futures_of(plain, 4), Scenario(distance=plain.distance / 2)]
    sampled = one_of(listed, 0, evaluation_size=40)
    solution = solve(plain.under(sampled))
    on_hubs = plain.on_hubs(solution.hubs.tolist())
    profit = {one: -optimum_of(on_hubs.in_scenario(one)) for one in listed}
    drawn = [sampled.draw(solution.estimate.first_draw + number) for number in range(40)]
    assert listed[-1] in drawn
    assert solution.estimate.objectives == pytest.approx([profit[one] for one in drawn], rel=1e-7)


@pytest.mark.parametrize(
    ("demand", "fault"), [(-np.ones((7, 7)), "not negative"), (np.ones((1, 7)), "has shape")]
)
@pytest.mark.usefixtures("many_cores")
def test_a_bad_draw_in_the_evaluation_is_refused(demand, fault):
    def draw(number):
        return Scenario(demand=demand if number == sampler._FIRST_FRESH_DRAW + 20 else None)

    with pytest.raises(ValueError, match=fault):
        solve(tight_network().under(Sampled(draw, 2, 2, 40)), threads=2)


@pytest.fixture
def many_cores(monkeypatch):
    monkeypatch.setattr(monitors, "usable_threads", lambda wanted: wanted)


@pytest.mark.parametrize("network", [small_network, tight_network])
@pytest.mark.usefixtures("many_cores")
def test_threads_change_no_result_and_call_no_code_of_the_user(network):
    plain, callers, answers = network(), set(), []
    sampled = one_of(futures_of(plain, 12), 0, sample_size=1, replications=12, evaluation_size=70)

    def note_caller(*_):
        callers.add(threading.get_ident())

    def draw(number):
        note_caller()
        return sampled.draw(number)

    for threads in (1, 2, 3):
        problem = plain.under(replace(sampled, draw=draw))
        solution = solve(problem, threads=threads, canceled=note_caller, on_progress=note_caller)
        estimate = solution.estimate
        figures = (solution.hubs, estimate.objectives, estimate.leg_costs, estimate.class_revenue)
        answers.append(np.hstack([*figures, estimate.lower, estimate.upper]).tolist())
    assert answers[0] == answers[1] == answers[2]
    assert callers == {threading.get_ident()}


@pytest.mark.parametrize("last_draw", [15, sampler._FIRST_FRESH_DRAW + 150])
@pytest.mark.usefixtures("many_cores")
def test_a_cancel_on_threads_ends_them_and_keeps_only_whole_draws(last_draw):
    plain, drawn = tight_network(), set()
    listed = futures_of(plain, 4)
    sampled = one_of(listed, 0, replications=10, evaluation_size=10_000)

    def draw(number):
        drawn.add(number)
        return sampled.draw(number)

    problem = plain.under(replace(sampled, draw=draw))
    solution = solve(problem, threads=2, canceled=lambda: last_draw in drawn)
    estimate, on_hubs = solution.estimate, plain.on_hubs(solution.hubs.tolist())
    profit = {one: -optimum_of(on_hubs.in_scenario(one)) for one in listed}
    numbers = estimate.first_draw + np.arange(len(estimate.objectives))
    assert estimate.objectives == pytest.approx([profit[sampled.draw(n)] for n in numbers])
    assert (solution.stopped_by, last_draw + 1 in drawn) == ("canceled", False)
    assert not any(thread.name.startswith("sampling") for thread in threading.enumerate())


def test_a_cancel_reaches_the_parts_that_run_on_other_threads():
    plain, caller, is_running = small_network(), threading.get_ident(), threading.Event()

    def work(_, monitor):
        while not monitor.should_stop():
            if threading.get_ident() != caller:
                is_running.set()
        return monitor.stop_reason()

    monitor = Monitor(plain, gap=1e-6, canceled=is_running.is_set)
    results = side_by_side(work, range(99), plain, monitor, threads=2)
    assert next(results) == "canceled"
    with pytest.raises(Stopped):
        next(results)
