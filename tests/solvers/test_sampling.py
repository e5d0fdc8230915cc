"""Sample average approximation, on distributions whose true optimum is known."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from solvers import HubRules, Problem, Sampled, Scenario, Scenarios, solve, solving
from solvers.search.monitor import Stopped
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
