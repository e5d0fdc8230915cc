"""The method `benders`, through `solve`."""

import numpy as np
import pytest

from benchmarks.published import DATA_VARIABLE, data_folder, row_labelled
from solvers import Budget, Deviations, Hose, HubRules, Problem, Sampled, Scenario, Scenarios, solve
from solvers.benders import cut_reuse, loop, size_limits
from solvers.benders.variants import variants_for
from tests.helpers.judging import solve_and_check
from tests.helpers.networks import DISTANCES, random_distance
from tests.helpers.random_models import MODELS, model_id, random_model
from tests.helpers.uncertain_models import UNCERTAIN_MODELS, random_uncertain


def random_of(model, seed, kind, **options):
    return (random_model if model in MODELS else random_uncertain)(seed, kind, model, **options)


def network(size, kind="euclidean", **options):
    random = np.random.default_rng(0)
    return Problem(random.random((size, size)), random_distance(random, kind, size), **options)


def for_profit(size, kind="euclidean"):
    return network(
        size,
        kind,
        allocation="multiple",
        revenue=np.ones((size, size)),
        fixed_cost=np.linspace(0.01, 0.04, size) * size**2,
        capacity=np.full(size, 0.12 * size**2),
        capacity_on="throughput",
    )


def sampled(problem, *, with_distances=False):
    def draw(number):
        demand, distance = np.random.default_rng(number).uniform(
            0.9, 1.1, (2, *problem.demand.shape)
        )
        return Scenario(
            demand=problem.class_demand * demand,
            distance=problem.distance * distance if with_distances else None,
        )

    return problem.under(Sampled(draw, sample_size=2, replications=3, evaluation_size=3))


COVERED = [m for m in MODELS + UNCERTAIN_MODELS if variants_for(random_of(m, 0, "ties"))]


@pytest.mark.slow
@pytest.mark.parametrize("model", COVERED, ids=model_id)
def test_every_variant_agrees_with_auto_and_with_brute_force(model):
    statuses = set()
    for seed, kind in enumerate(DISTANCES, start=6):
        problem = random_of(model, seed, kind, size=4, scale=[1, 1e-6, 1e9][seed % 3])
        auto = solve(problem)
        for variant in variants_for(problem):
            solution = solve_and_check(problem, method="benders", variant=variant)
            assert (solution.status, solution.benders.variant) == (auto.status, variant)
            if auto.status == "optimal":
                assert solution.objective == pytest.approx(auto.objective, rel=2e-6, abs=0)
        statuses.add(auto.status)
    assert "optimal" in statuses


@pytest.mark.slow
@pytest.mark.skipif(data_folder() is None, reason=f"{DATA_VARIABLE} does not name the public data")
@pytest.mark.parametrize(
    "label", ["ap10 p=3", "ap10 f=L c=T", "cab25 a=0.2 p=2", "hose ap25 f=T c=L s=1 at=9 23"]
)
def test_proves_the_published_optimum(label):
    row = row_labelled(label)
    for variant in variants_for(problem := row.problem())[: 1 if row["hose_scale"] else None]:
        solution = solve(problem, method="benders", variant=variant)
        assert solution.status == "optimal"
        assert row.agrees_with(solution.objective), (variant, solution.objective)


@pytest.mark.skipif(data_folder() is None, reason=f"{DATA_VARIABLE} does not name the public data")
@pytest.mark.parametrize("label", ["ap10 p=3", "ap10 f=L c=T"])
def test_scenarios_that_are_all_nominal_have_the_published_optimum(label):
    row = row_labelled(label)
    problem = row.problem().under(Scenarios([Scenario(probability=0.5)] * 2))
    for variant in variants_for(problem):
        solution = solve(problem, method="benders", variant=variant)
        assert solution.status == "optimal"
        assert row.agrees_with(solution.objective), (variant, solution.objective)


@pytest.mark.slow
@pytest.mark.skipif(data_folder() is None, reason=f"{DATA_VARIABLE} does not name the public data")
def test_a_revenue_that_pays_for_any_route_leaves_the_published_least_cost():
    row, revenue = row_labelled("multiple ap10 p=3"), 1000
    problem = row.problem()
    problem.revenue = np.full(problem.class_demand.shape, float(revenue))
    for variant in variants_for(problem):
        solution = solve(problem, method="benders", variant=variant, gap=1e-8)
        assert solution.status == "optimal"
        assert row.agrees_with(revenue * problem.demand.sum() - solution.objective), variant


def test_a_solution_that_its_cuts_miss_is_solved_outright(monkeypatch):
    monkeypatch.setattr(loop, "_VIOLATION", np.inf)
    plain = network(4, hubs=HubRules.count(2), allocation="multiple")
    for problem in (
        network(4, hubs=HubRules.count(2)),
        plain.under(Hose(plain.traffic)),
        for_profit(4),
    ):
        assert solve_and_check(problem, method="benders").status == "optimal"


@pytest.mark.slow
@pytest.mark.parametrize("variant", ["knapsack", "matching", "pareto"])
def test_hubs_are_eliminated_and_the_counts_repeat(variant):
    problem, reports = for_profit(9), []
    solution = solve(problem, method="benders", variant=variant, on_progress=reports.append)
    assert solution.objective == pytest.approx(solve(problem).objective, rel=2e-6)
    assert 0 < solution.benders.eliminated_hubs <= problem.size - len(solution.hubs)
    assert 0 < solution.benders.cuts <= solution.benders.iterations
    assert [report.benders.cuts for report in reports] == sorted(r.benders.cuts for r in reports)
    assert solve(problem, method="benders", variant=variant).benders == solution.benders


@pytest.mark.slow
@pytest.mark.parametrize("variant", ["knapsack", "pareto"])
@pytest.mark.parametrize("with_distances", [False, True])
def test_samples_reach_the_optima_of_auto(with_distances, variant):
    problem = sampled(for_profit(6), with_distances=with_distances)
    auto, benders = solve(problem), solve(problem, method="benders", variant=variant)
    assert benders.estimate.replication_mean == pytest.approx(auto.estimate.replication_mean, 2e-6)
    assert (benders.status, benders.hubs.tolist()) == ("feasible", auto.hubs.tolist())


@pytest.mark.slow
@pytest.mark.parametrize("variant", ["knapsack", "matching", "pareto"])
def test_cuts_of_the_first_sample_save_iterations(variant, monkeypatch):
    problem, options = sampled(for_profit(6)), {"method": "benders", "variant": variant}
    with_reuse = solve(problem, **options).benders.iterations
    monkeypatch.setattr(cut_reuse, "_MOST_BYTES", 0)
    assert with_reuse < solve(problem, **options).benders.iterations


def hard_problems():
    """No variant proves these while a test waits."""
    plain = network(14, "non_metric", hubs=HubRules.count(5), allocation="multiple")
    rises = Deviations(plain.demand, 20), Deviations(plain.distance, 20)
    tight = network(25, "non_metric", allocation="multiple", capacity=np.full(25, 70))
    tight.hubs = plain.hubs
    return {
        "single": network(25, "non_metric", hubs=plain.hubs),
        "hose": tight.under(Hose(tight.traffic)),
        "budget": plain.under(Budget(demand=rises[0], distance=rises[1])),
        "profit": for_profit(30, "non_metric"),
    }


@pytest.mark.parametrize("name", hard_problems())
def test_a_stop_keeps_the_best_network(name):
    problem, reports = hard_problems()[name], []
    solution = solve(
        problem, method="benders", on_progress=reports.append, canceled=lambda: len(reports) > 1
    )
    assert (solution.status, solution.stopped_by) == ("feasible", "canceled")
    assert solve(problem, method="benders", time_limit=0.05).stopped_by == "time_limit"


def test_a_budget_of_0_leaves_the_model_covered():
    plain = network(3, hubs=HubRules.count(2), allocation="multiple")
    budget = Budget(demand=Deviations(plain.demand, 0), distance=Deviations(plain.distance, 1))
    assert solve_and_check(plain.under(budget), method="benders").status == "optimal"


@pytest.mark.parametrize(
    ("allocation", "options", "complaint"),
    [
        ("multiple", {"method": "benders"}, "auto and heuristic cover every model"),
        ("single", {"method": "benders", "variant": "knapsack"}, "per_pair.*per_node.*aggregated"),
        ("single", {"variant": "per_pair"}, "for the method benders"),
        ("single", {"threads": 0}, "threads must be at least 1"),
    ],
)
def test_a_wrong_choice_is_refused(allocation, options, complaint):
    with pytest.raises(ValueError, match=complaint):
        solve(network(3, allocation=allocation), **options)


def test_a_master_that_is_too_large_is_refused():
    problem = network(250)
    with pytest.raises(ValueError, match=r"15,562,500 coefficients .* the limit is"):
        solve(problem, method="benders")
    assert size_limits.master_too_large(problem, "aggregated") is None
