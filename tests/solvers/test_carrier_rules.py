"""Handling costs and assignments, in every model and by every method, against brute force."""

from collections import Counter

import numpy as np
import pytest

from solvers import (
    Assignments,
    Hose,
    HubRules,
    Problem,
    Sampled,
    Scenario,
    Scenarios,
    coverage,
    solve,
)
from solvers.multiple_allocation import spoke_bound, warm_start
from solvers.search import tree
from solvers.support import rows_with
from solvers.uncertainty import kind_of
from tests.helpers.carrier_rules import RULE_SETS, RULES, with_rules
from tests.helpers.judging import problems, solve_and_check
from tests.helpers.random_models import MODELS, model_id, optimum_of
from tests.helpers.uncertain_models import UNCERTAIN_MODELS, uncertain_optimum

pytestmark = pytest.mark.usefixtures("report_every_bound")
every_model = pytest.mark.parametrize("model", MODELS + UNCERTAIN_MODELS, ids=model_id)


def ruled_problems(model, seeds, rules, **options):
    """Capacities are widened, or most would be infeasible with any rules."""
    for number, plain in enumerate(problems(model, seeds, **options)):
        problem = with_rules(plain, seeds[0] * 100 + number, rules)
        if problem.capacity is not None and number % 3:
            problem.capacity = 2 * problem.capacity
        yield problem


def statuses_of(listed, **options):
    return Counter(solve_and_check(problem, **options).status for problem in listed)


@pytest.mark.parametrize("rules", RULE_SETS, ids="+".join)
@every_model
def test_each_rule_alone_and_all_together(model, rules):
    statuses = statuses_of(ruled_problems(model, range(602, 606), rules), gap=1e-8)
    assert "optimal" in statuses
    assert statuses.keys() <= {"optimal", "infeasible"}


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1e-6, 1e9])
@every_model
@pytest.mark.usefixtures("without_heuristics")
def test_the_tree_alone_finds_the_optimum_or_shows_that_there_is_none(model, scale):
    listed = ruled_problems(model, range(610, 613), RULES, size=5, scale=scale)
    expected = {"optimal"} if "profit" in model else {"optimal", "infeasible"}
    assert statuses_of(listed, gap=1e-8).keys() == expected


def methods_for(model):
    [problem, *_] = problems(model, [0])
    kind = kind_of(problem.uncertainty)
    [row] = rows_with(allocation=problem.allocation, objective=problem.objective, uncertainty=kind)
    return [method for method in row.methods if method not in ("auto", "benders")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "method"),
    [(model, method) for model in MODELS + UNCERTAIN_MODELS for method in methods_for(model)],
    ids=lambda one: one if isinstance(one, str) else model_id(one),
)
def test_the_other_methods_agree(model, method):
    listed = [
        one for rules in RULE_SETS for one in ruled_problems(model, [620, 622], rules, size=4)
    ]
    proofs = {"optimal", "infeasible"} | ({"feasible"} if method == "heuristic" else set())
    assert {"optimal"} <= statuses_of(listed, method=method).keys() <= proofs


@pytest.mark.slow
@every_model
def test_a_cancel_at_any_moment_leaves_a_valid_state(model):
    for polls, problem in enumerate(ruled_problems(model, range(630, 632), RULES, size=5)):
        answers = iter([False] * polls)
        solution = solve_and_check(problem, canceled=lambda answers=answers: next(answers, True))
        assert (solution.stopped_by == "canceled") == (solution.status in ("feasible", "unknown"))


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS[2:], ids=model_id)
def test_the_shortcuts_of_large_networks_leave_the_optimum(monkeypatch, model):
    for name, value in ("_LEAST_NODES", 1), ("_MOST_HUBS", 3), ("_PAIRS_PER_HUB", 1):
        monkeypatch.setattr(warm_start, name, value)
    monkeypatch.setattr(spoke_bound, "_LEAST_NODES", 1)
    statuses = statuses_of(ruled_problems(model, range(640, 644), RULES, size=6), gap=1e-8)
    assert {"optimal"} <= statuses.keys() <= {"optimal", "infeasible"}


@pytest.mark.parametrize("model", MODELS, ids=model_id)
def test_sampling_without_spread_gives_the_plain_optimum(model):
    same = Sampled(lambda _: Scenario(), sample_size=2, replications=2, evaluation_size=3)
    for plain in ruled_problems(model, [650], RULES, size=4):
        solution, best = solve(plain.under(same), gap=1e-8), optimum_of(plain)
        if best < np.inf:
            assert solution.objective == pytest.approx(plain.objective_of(best), rel=1e-7, abs=1e-9)
            parts = solution.estimate.leg_costs.sum() + solution.estimate.handling_cost
            cost = parts + plain.fixed_cost[solution.hubs].sum()
            assert cost - solution.estimate.class_revenue.sum() == pytest.approx(best, abs=1e-6)
        else:
            has_no_hub = optimum_of(plain.without_capacities()) == np.inf
            assert solution.status == ("infeasible" if has_no_hub else "unknown")


@pytest.mark.parametrize("model", MODELS[:2], ids=model_id)
def test_a_fixed_allocation_under_sampling_is_the_best_for_all_draws(model):
    """Each replication has every future once, and so is the true problem."""
    found = 0
    for plain in ruled_problems(model, range(660, 664), RULES, size=4):
        swings = np.random.default_rng(0).uniform(0.2, 1.8, (4, 4, 4))
        listed = [Scenario(demand=plain.demand * swing, probability=1 / 4) for swing in swings]
        sizes = {"sample_size": 4, "replications": 2, "evaluation_size": 4}
        sampled = Sampled(lambda n, listed=listed: listed[n % 4], **sizes, fixed_allocation=True)
        solution = solve(plain.under(sampled), gap=1e-8)
        best = uncertain_optimum(plain.under(Scenarios(listed, fixed_allocation=True)))
        assert (solution.objective is None) == (best == np.inf)
        if solution.objective is not None:
            assert solution.objective == pytest.approx(best, rel=1e-7)
            for outcome in solution.estimate.outcomes.values():
                assert np.array_equal(outcome.allocation, solution.allocation)
            found += 1
    assert found > 1


# Four towns on a road, at 0, 100, 400 and 450 km. Each sends 1 to each other one.
ROAD = np.abs(np.subtract.outer(*[[0.0, 100, 400, 450]] * 2))
BREST, RENNES, LYON, NICE = range(4)


def on_the_road(hubs=None, demand=None, distance=ROAD, **options):
    rules = {name: options.pop(name) for name in vars(Assignments()) if name in options}
    return Problem(
        1 - np.eye(4) if demand is None else demand,
        distance,
        fixed_cost=np.full(4, 1000),
        hubs=hubs,
        assignments=Assignments(**rules),
        names=["Brest", "Rennes", "Lyon", "Nice"],
        distance_unit="km",
        **options,
    )


@pytest.mark.parametrize("method", ["auto", "heuristic", "mip"])
@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (
            on_the_road(HubRules(closed=[BREST]), max_distance=60),
            "No candidate lies within 60 km of Brest; the nearest is Rennes, at 100.",
        ),
        (
            on_the_road(HubRules.exactly([LYON]), max_distance=250, allocation="multiple"),
            "No given hub lies within 250 km of Brest; the nearest is Lyon, at 400. "
            "Nor is there a hub for Rennes.",
        ),
        (
            on_the_road(allowed={BREST: [LYON, NICE]}, max_distance=350),
            "No candidate that Brest may use lies within 350 km of Brest; "
            "the nearest is Lyon, at 400.",
        ),
        (
            on_the_road(HubRules(closed=[LYON]), allowed={NICE: [LYON]}),
            "Nice may use only Lyon, which is not among the nodes that may be hubs.",
        ),
        (
            on_the_road(HubRules.exactly([LYON, NICE]), forbidden={BREST: [LYON, NICE]}),
            "Every given hub is forbidden for Brest: Lyon and Nice.",
        ),
        (
            on_the_road(HubRules(open=[NICE]), allowed={NICE: [LYON]}),
            "Nice must be a hub, and so use itself under single allocation, "
            "but its list of allowed hubs rules that out.",
        ),
        (
            on_the_road(HubRules.count(4), forbidden={NICE: [NICE]}),
            "The rules need 4 of the nodes as hubs, but 3 of the 4 candidates can be. "
            "A hub uses itself, and Nice may not.",
        ),
        (
            on_the_road(HubRules(maximum=2), max_distance=60),
            "Serving every node within 60 km takes at least 3 hubs, but the rules allow 2. "
            "Brest, Rennes and Lyon each need a different hub.",
        ),
        (
            on_the_road(
                HubRules(maximum=3), max_distance=100, capacity=[5] * 4, allocation="multiple"
            ),
            "Serving every node within 100 km, and within the capacities, takes at least 4 hubs, "
            "but the rules allow 3.",
        ),
        (
            on_the_road(max_distance=60, forbidden={BREST: [BREST]}),
            "No candidate that Brest may use lies within 60 km of Brest; "
            "the nearest is Rennes, at 100.",
        ),
        (
            on_the_road(allowed={BREST: [RENNES], RENNES: [LYON]}),
            "Only Rennes could serve Brest under the lists of allowed hubs, but cannot be a hub: "
            "a hub must be allowed to use itself.",
        ),
        (
            on_the_road(allowed={BREST: [RENNES]}, capacity=[9, 5, 9, 9]),
            "Brest sends 3 and cannot be a hub, but the hubs that can serve it under the lists of "
            "allowed hubs (Rennes) have room for 2 at most beside their own outflow.",
        ),
        (
            on_the_road(
                allowed={BREST: [RENNES]},
                capacity=[9, 5, 9, 9],
                allocation="multiple",
                uncertainty=Hose(np.full(4, 6.0)),
            ),
            "The hubs that can serve Brest under the lists of allowed hubs hold 5 (Rennes), "
            "but these nodes can send 6.",
        ),
        (
            on_the_road(max_distance=100, capacity=[2, 3, 9, 9], allocation="multiple"),
            "The hubs that can serve Brest and Rennes within 100 km hold 5 (Brest and Rennes), "
            "but these nodes send 6.",
        ),
    ],
)
def test_an_obstacle_is_named_with_its_numbers(problem, reason, method):
    solution = solve(problem, method=method)
    assert (solution.status, solution.reason) == ("infeasible", reason)


@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_only_a_leg_that_carries_flow_must_be_short(allocation):
    """Brest is 10 km from Lyon on the way there, and 400 km on the way back."""
    one_way, sends = ROAD.copy(), np.zeros((4, 4))
    one_way[BREST, LYON], sends[BREST, NICE] = 10, 1
    options = {"distance": one_way, "max_distance": 50, "allocation": allocation}
    assert solve(on_the_road(HubRules.exactly([LYON]), sends, **options)).objective == 1060
    reason = solve(on_the_road(HubRules.exactly([LYON]), sends.T, **options)).reason
    assert reason == "No given hub lies within 50 km of Brest; the nearest is Lyon, at 400."


def test_what_fits_no_hubs_is_shown_without_going_through_their_sets(monkeypatch):
    """With the minimum cuts switched off, only a routing shows that hub 0 is too small."""
    size, explored, explore = 30, [], tree.Search._explore
    monkeypatch.setattr(tree.Search, "_explore", lambda *given: explored.append(explore(*given)))
    monkeypatch.setattr(coverage, "_MOST_SCENARIOS", 0)
    demand, capacity = 1 - np.eye(size), np.append(size - 1.001, np.full(size - 1, 3 * size))
    rules = {"assignments": Assignments(allowed={0: [0]}), "capacity": capacity}
    problem = Problem(demand, demand, fixed_cost=np.ones(size), allocation="multiple", **rules)
    assert (solve(problem).status, len(explored)) == ("infeasible", 1)


def test_a_node_that_is_missing_from_a_sample_still_gets_a_hub():
    rarely_brest = np.outer(*[[0, 1, 1, 1]] * 2) * (1 - np.eye(4))
    sampled = Sampled(lambda _: Scenario(demand=rarely_brest), 2, 2, 3)
    assert BREST in solve(on_the_road(max_distance=60, uncertainty=sampled)).hubs


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"allowed": {4: [0]}}, r"name \[4\]"),
        ({"forbidden": {0: [-1]}}, r"name \[-1\]"),
        ({"allowed": {0: []}}, "empty list"),
        ({"allowed": {0: [1, 2]}, "forbidden": {0: [2]}}, "both allowed and forbidden"),
        ({"max_distance": -1}, "0 or more"),
        ({"max_distance": np.nan}, "0 or more"),
        ({"handling_cost": [0, 0, -1, 0]}, "not negative"),
        ({"allocation": "multiple", "uncertainty": Sampled(None, fixed_allocation=True)}, "single"),
    ],
)
def test_rules_that_make_no_sense_are_refused(options, complaint):
    with pytest.raises(ValueError, match=complaint):
        on_the_road(**options)


@pytest.mark.parametrize("options", [{"max_distance": 100}, {"handling_cost": np.ones(4)}])
def test_benders_keeps_to_the_published_models(options):
    with pytest.raises(ValueError, match="benders takes no handling costs or assignments"):
        solve(on_the_road(**options), method="benders")
