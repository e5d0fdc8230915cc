"""What makes networks like a carrier's quick, against enumeration and independent programmes."""

import itertools

import highspy
import numba
import numpy as np
import pytest

from benchmarks.carrier_cases import CASES, Case
from benchmarks.carrier_networks import carrier_network
from solvers import Budget, CostFactors, Deviations, HubRules, Problem, lanes, solve
from solvers.allowed_hub_sets import rules_of
from solvers.linear_programme import add_rows, new_programme, optimise
from solvers.multiple_allocation import spoke_bound
from solvers.multiple_allocation.conditions import conditions_of
from solvers.multiple_allocation.cuts import CutGenerator, Point
from solvers.multiple_allocation.dual_simplex import DenseProgramme
from solvers.robust.budget_evaluation import BudgetEvaluator
from solvers.robust.link_rises import risen_legs
from solvers.search import splitting
from solvers.search.model import HubLimits, HubSets
from solvers.search.monitor import Monitor
from solvers.search.region_counts import Counts
from solvers.search.rounding import gathered
from solvers.single_allocation.dear_transfers import DearTransfers
from solvers.thread_pool import ThreadPool
from solvers.transportation_problem import NO_MASS, solve_transport, transport_of_size
from tests.helpers.networks import DISTANCES, allocations_to, costs_of, random_problem
from tests.helpers.random_models import optimum_of


def least_cost(cost, lower, matrix, least):
    """Over `lower` ≤ x ≤ 1, by HiGHS. None if no x meets the rows."""
    programme = new_programme(tolerance=1e-9)
    programme.addVars(len(cost), lower, np.ones(len(cost)))
    programme.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
    add_rows(programme, least, matrix, np.full(len(least), highspy.kHighsInf))
    return None if (solved := optimise(programme)) is None else solved[0] @ cost


def transport_of(problem, hubs):
    legs = problem.legs.among(np.array(hubs))
    ends = np.divmod(np.arange(problem.size**2), problem.size)
    return legs.of_routes(*ends).min(axis=(1, 2)) @ problem.demand.ravel()


def test_the_dual_simplex_agrees_with_highs_from_any_basis():
    infeasible = 0
    for seed in range(60):
        random = np.random.default_rng(seed)
        matrix, least = random.integers(-2, 5, (7, 9)) * 1.0, random.integers(0, 9, 7) * 1.0
        cost, lower = random.integers(-3, 9, 9) * 1.0, 1.0 * (random.random(9) < 0.1)
        basis = random.random(16) < 0.5
        ours = DenseProgramme(cost, (lower, np.ones(9)), matrix, least, basis, 1000.0)
        reduced = cost - ours.multiplier @ matrix
        bound = ours.multiplier @ least + np.minimum(reduced, reduced * lower).sum()
        if (theirs := least_cost(cost, lower, matrix, least)) is None:
            infeasible += 1
            assert ours.solution is None
            assert bound >= 999
            continue
        assert ours.solution @ cost == pytest.approx(theirs, abs=1e-6) == bound
        member = 1.0 * (random.random(9) < 0.5)
        count = np.floor(member @ ours.solution)
        gains = ours.gains(member[None], np.array([count]))[0]
        for gain, row, limit in zip(gains, (-member, member), (-count, count + 1), strict=True):
            side = least_cost(cost, lower, np.vstack([matrix, row]), np.append(least, limit))
            assert gain > 900 if side is None else gain == pytest.approx(side - theirs, abs=1e-6)
    assert 0 < infeasible < 40


@pytest.mark.parametrize("shape", [(3, 20), (17, 16), (35, 33)], ids=str)
def test_a_transport_over_several_runs_of_lanes_is_optimal(shape):
    random, (sources, sinks) = np.random.default_rng(0), shape
    problem = transport_of_size(40)
    for _ in range(5):
        cost, supply, need = random.random(shape), *(random.dirichlet(np.ones(n)) for n in shape)
        problem.cost[:sources, :sinks] = cost
        problem.supply[:sources], problem.need[:sinks] = supply, need
        solve_transport(problem, sources, sinks, NO_MASS)
        flow = problem.flow[:sinks, :sources].T
        u, v = problem.source_price[:sources], problem.sink_price[:sinks]
        assert (u[:, None] + v <= cost + 1e-12).all()
        assert flow.sum(axis=0) == pytest.approx(need, abs=1e-8)
        assert np.vdot(flow, cost) == pytest.approx(u @ supply + v @ need, abs=1e-8)


@pytest.mark.parametrize("collection", [1, 2], ids=["folded", "both ways"])
def test_a_cut_over_several_tiles_holds_everywhere_and_is_tight_at_whole_hubs(collection):
    factors, nodes = CostFactors(collection=collection, transfer=0.5), np.arange(40)
    for seed in range(3):
        problem = Problem(
            **carrier_network(40, seed, {"allocation": "multiple", "factors": factors})
        )
        random = np.random.default_rng(seed)
        generator = CutGenerator(conditions_of(problem), nodes % 3, ThreadPool())
        assert (generator.data.market.demand != problem.demand).any() == (collection == 1)
        whole = 1.0 * np.isin(nodes, random.choice(40, 18, replace=False))
        for openness in (whole, whole * random.random(40) / 2):
            point = Point(nodes, np.argsort(-openness, kind="stable"), openness, np.ones(40))
            cuts = generator.cuts_at(point, generator.reach_over(nodes), np.zeros(40))[0]
            near = [np.flatnonzero((whole > 0) ^ (nodes == k)) for k in nodes]
            for hubs in [*near, *(random.choice(40, n, replace=False) for n in range(1, 30))]:
                claimed = cuts.constant.sum() - cuts.saving[:, hubs].sum()
                assert claimed <= transport_of(problem, hubs) * (1 + 1e-12)
            if openness is whole:
                claimed = cuts.constant.sum() - (cuts.saving @ whole).sum()
                assert claimed == pytest.approx(transport_of(problem, np.flatnonzero(whole)))


def test_the_flow_through_partly_open_hubs_is_the_cheapest():
    problem = Problem(**carrier_network(20, 0, {"allocation": "multiple"}))
    nodes, openness = np.arange(20), np.random.default_rng(0).random(20) / 3
    generator = CutGenerator(conditions_of(problem), 0 * nodes, ThreadPool())
    found = generator.unit_costs(Point(nodes, nodes, openness, np.ones(20)))
    in_role = np.vstack([np.kron(np.eye(20), np.ones(20)), np.kron(np.ones(20), np.eye(20))])
    rows, least = np.vstack([np.ones(400), -in_role]), np.concatenate([[1], -openness, -openness])
    for o, t in itertools.permutations(range(0, 20, 3), 2):
        routes = problem.legs.of_routes(np.array([o]), np.array([t])).ravel()
        assert found[o, t] == pytest.approx(
            least_cost(routes, np.zeros(400), rows, least), rel=1e-5
        )


def test_the_cut_from_the_spokes_holds_for_every_hub_set(monkeypatch):
    monkeypatch.setattr(spoke_bound, "_REGIONS", 3)
    every_set = [s for n in (1, 2, 3, 7) for s in itertools.combinations(range(7), n)]
    for seed, kind in itertools.product(range(5), DISTANCES):
        plain, random = random_problem(seed, kind, 7), np.random.default_rng(seed)
        given = {"factors": plain.factors, "handling_cost": seed % 2 * random.random(7)}
        problem = Problem(plain.demand, plain.distance, allocation="multiple", **given)
        block = np.arange(7) % 2
        separator = spoke_bound._separator_of(problem, rules_of(problem), block, ThreadPool())
        cuts = separator.cuts_at(random.random(7) / 2)
        for hubs in every_set:
            claimed = cuts.constant.sum() - cuts.saving[:, hubs].sum()
            assert claimed <= transport_of(problem, hubs) * (1 + 1e-12) + 1e-12


def test_rising_links_keep_within_the_budget_on_every_hub_set_of_a_branch():
    nodes, spent_most = np.arange(7), 0.0
    for seed in range(20):
        random, given = np.random.default_rng(seed), carrier_network(7, seed, {})
        budget = Budget(distance=Deviations(given["distance"], 1 + seed % 6))
        problem = Problem(**given, allocation="multiple", uncertainty=budget)
        evaluator = BudgetEvaluator(problem, budget, rules_of(problem), Monitor(problem, gap=0))
        forced, most = nodes < seed % 4, 3 + seed % 2
        point = Point(nodes, nodes, np.maximum(random.random(7), forced), np.ones(7))
        risen = risen_legs(evaluator.exposure, point, HubLimits(forced, 1, most, np.ones(7), 0.0))
        collect, transfer, distribute = (
            new / np.where(old, old, np.inf) - 1
            for new, old in zip(risen, problem.legs, strict=True)
        )
        for hubs in itertools.combinations(nodes, most):
            if set(hubs) >= set(nodes[forced]):
                is_hub = np.isin(nodes, hubs)
                uses = [
                    collect * is_hub,
                    transfer * np.outer(is_hub, is_hub),
                    (distribute * is_hub).T,
                ]
                rise = np.max(uses, axis=0).clip(min=0)
                assert rise.max() <= 1 + 1e-12
                spent_most = max(spent_most, rise.sum() / budget.distance.budget)
    assert spent_most == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("kind", DISTANCES)
def test_where_transfers_are_dear_each_hub_set_is_bounded_and_the_best_is_found(kind):
    sets = np.array(list(itertools.combinations(range(7), 3)), np.int32)
    for seed in range(4):
        plain, factors = random_problem(seed, kind, 7), CostFactors(transfer=(6, 100)[seed % 2])
        problem = Problem(plain.demand, plain.distance, hubs=HubRules.count(3), factors=factors)
        listed = HubSets(np.arange(7), sets, np.zeros(len(sets)))
        model = DearTransfers(problem, rules_of(problem), Monitor(problem, gap=0))
        model.screen(listed, np.inf, is_new=True)
        best = np.array([costs_of(problem, allocations_to(hubs, 7)).min() for hubs in sets])
        assert (listed.bound <= best).all()
        assert listed.bound.sum() >= 0.3 * best.sum()
        assert solve(problem).objective == pytest.approx(optimum_of(problem), rel=2e-6)


def test_rounding_gathers_one_hub_from_neighbours_that_share_it():
    place = np.array([0, 1, 2, 50, 51, 100, 101, 102.0])
    distance, openness = abs(place[:, None] - place), np.array([3, 4, 3, 0, 0, 4, 3, 3]) / 10
    assert np.flatnonzero(gathered(distance, np.arange(8), openness) > 0.5).tolist() == [1, 5]
    drawn = [
        gathered(distance, np.arange(8), openness, np.random.default_rng(s)) for s in range(30)
    ]
    assert len({tuple(one > 0.5) for one in drawn}) > 3
    assert all(one[:3].sum() == pytest.approx(1) == one[5:].sum() for one in drawn)


def test_a_count_decides_those_that_follow_from_it():
    counts = Counts.none(4).with_row(-np.array([1, 1, 1, 0.0]), -1).with_row(np.eye(4)[3], 1)
    members = np.array([[1, 1, 0, 0], [1, 1, 0, 0], [0, 0, 1, 1], [0, 0, 1, 1.0]])
    assert counts.decide(members, np.array([1, 0, 0, 1])).tolist() == [True, False, True, False]


@pytest.mark.slow
@pytest.mark.usefixtures("without_heuristics")
@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_branching_on_regions_leaves_the_optimum(monkeypatch, allocation):
    splits, split = [], splitting.Splitter._split_count
    monkeypatch.setattr(
        splitting.Splitter, "_split_count", lambda *given: splits.append(1) or split(*given)
    )
    for seed in range(3):
        problem = Case(allocation, 10, 4, ("full",)).problem(seed)
        ours, theirs = solve(problem), solve(problem, method="mip")
        assert ours.status == theirs.status == "optimal"
        assert ours.objective == pytest.approx(theirs.objective, rel=2e-6)
    assert splits


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.label)
def test_each_case_of_the_benchmark_agrees_with_mip_on_a_few_nodes(case):
    problem = case._replace(nodes=8, hubs=3).problem(seed=case.nodes)
    ours, theirs = solve(problem), solve(problem, method="mip")
    assert ours.status == theirs.status == "optimal"
    assert ours.objective == pytest.approx(theirs.objective, rel=2e-6)


def test_lanes_compile_to_what_they_do_in_python():
    def work(table, out):
        left, right = lanes.load(table, 0, 3), lanes.load(table, 1, 0)
        lanes.store(out, 0, 1, lanes.least(left, right) - 2 * lanes.most(left, 0.5) + right * left)
        lanes.store(out, 1, 0, lanes.where_below(left, right, np.inf, lanes.in_all_lanes(7.0)))
        bits = lanes.lanes_below(right, left)
        return bits, lanes.lowest_lane(bits), lanes.total(left), lanes.smallest(right)

    table, (plain, compiled) = (
        np.random.default_rng(0).integers(0, 9, (2, 19)) / 8,
        np.zeros((2, 2, 17)),
    )
    assert work(table, plain) == numba.njit(work)(table, compiled)
    assert np.array_equal(plain, compiled)


def test_a_node_beyond_all_reach_leaves_the_optimum_under_a_link_budget():
    for seed in range(3):
        given = carrier_network(9, seed, {"allocation": "multiple", "fixed_cost": None})
        given["demand"][0] = given["demand"][:, 0] = 0
        budget = Budget(distance=Deviations(1e-8 * given["distance"] / 2, 3))
        rules, objectives = HubRules(minimum=3, maximum=3, closed=[0]), []
        for remote in (1.0, 1e50):
            distance = 1e-8 * given["distance"]
            distance[0, 1:] = distance[1:, 0] = remote
            problem = Problem(**given | {"distance": distance}, hubs=rules, uncertainty=budget)
            objectives.append(solve(problem).objective)
        assert objectives[1] == pytest.approx(objectives[0], rel=2e-6)


@pytest.mark.parametrize(("method", "most"), [("auto", 400), ("heuristic", 0)])
def test_hub_sets_that_screening_leaves_are_not_all_searched(monkeypatch, method, most):
    searched, search = [], DearTransfers.solve
    monkeypatch.setattr(DearTransfers, "solve", lambda *given: searched.append(1) or search(*given))
    random = np.random.default_rng(0)
    place = random.random((14, 2))
    distance = np.linalg.norm(place[:, None] - place, axis=2)
    rules = {"hubs": HubRules.count(4), "factors": CostFactors(transfer=5.1)}
    assert solve(Problem(random.random((14, 14)), distance, **rules), method=method).objective
    assert len(searched) <= most


@pytest.mark.filterwarnings("error")
def test_hubs_without_room_do_not_upset_the_order_of_the_nodes():
    given = carrier_network(6, 0, {"allocation": "multiple", "capacity_on": "throughput"})
    problem = Problem(**given | {"capacity": [0, 0, 0, 1e6, 1e6, 1e6]})
    assert solve(problem).objective == pytest.approx(optimum_of(problem), rel=2e-6)
