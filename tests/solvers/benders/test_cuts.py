"""Each paper's cuts, against every hub set of a small network."""

import highspy
import numpy as np
import pytest

from solvers import Budget, Hose, HubRules, Scenario
from solvers.allowed_hub_sets import rules_of
from solvers.benders.profit_duals import Subproblem
from solvers.benders.running import Benders
from solvers.benders.variants import variants_for
from solvers.formulations.added_rows import with_cuts
from solvers.linear_programme import compressed, new_programme
from solvers.search.monitor import Monitor
from solvers.solving import _model_of
from tests.helpers.networks import allowed_hub_sets
from tests.helpers.random_models import MODELS, best_routing, model_id, optimum_of, random_model
from tests.helpers.uncertain_models import UNCERTAIN_MODELS, random_uncertain, uncertain_optimum


def network_of(model, size=4):
    """Asymmetric, with all hub sets allowed, and capacities that bind."""
    make = random_model if model in MODELS else random_uncertain
    problem = make(7, "asymmetric", model, size)
    problem.hubs = HubRules(minimum=1)
    if problem.capacity is not None:
        need = max(future.demand.sum() for _, future in problem.futures)
        if isinstance(problem.uncertainty, Hose):
            need = problem.uncertainty.most_demand
        shares = [0.1, 0.2, 0, 0.15] if problem.revenue is not None else [0.6, 0.7, 0.5, np.inf]
        problem.capacity = need * np.resize(shares, size)
    return problem


CASES = [
    pytest.param(model, variant, id=f"{model_id(model)}-{variant}")
    for model in MODELS + UNCERTAIN_MODELS
    for variant in variants_for(network_of(model))
]


def least(program, columns, values):
    """The master's optimum and its solution, with these columns held at these values."""
    lower, upper, size = program.lower.copy(), program.upper.copy(), len(program.cost)
    lower[columns] = upper[columns] = values
    master, every = new_programme(tolerance=1e-9), np.arange(size, dtype=np.int32)
    for option, value in ("mip_rel_gap", 0.0), ("mip_feasibility_tolerance", 1e-9):
        master.setOptionValue(option, value)
    master.addVars(size, lower, upper)
    master.changeColsCost(size, every, program.cost)
    if (is_free := program.is_integer & (lower < upper)).any():
        master.changeColsIntegrality(size, every, is_free.astype(np.uint8))
    rows = len(program.row_lower)
    entries = compressed(rows, program.entry_row, program.entry_column, program.entry_value)
    master.addRows(rows, program.row_lower, program.row_upper, *entries)
    master.run()
    if master.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return np.inf, None
    solution = np.array(master.getSolution().col_value)
    return program.cost @ solution, solution


def decisions_of(problem, program):
    """The columns that are no estimates of cost."""
    if isinstance(problem.uncertainty, Budget):
        return np.arange(len(program.cost) - 1)
    return np.flatnonzero(program.is_integer | (program.cost == 0))


@pytest.mark.slow
@pytest.mark.parametrize(("model", "variant"), CASES)
def test_cuts_are_valid_everywhere_and_tight_where_made(model, variant):
    problem = network_of(model)
    rules, monitor = rules_of(problem), Monitor(problem, gap=1e-9)
    benders = Benders(variant, _model_of, seed=0, reuses_cuts=False)
    paper = benders.decomposition_of(problem, rules, monitor)
    bare = paper.build(lambda: None, monitor.cost)
    optimum = optimum_of if problem.uncertainty is None else uncertain_optimum
    decisions, made, known = decisions_of(problem, bare), [], []
    for hubs in allowed_hub_sets(problem):
        best, own = optimum(problem.on_hubs(hubs)), []
        is_open = np.isin(rules.candidates, hubs)
        if best == np.inf:
            continue
        known.append((paper.is_open, is_open, best))
        while True:
            estimate, values = least(with_cuts(bare, own), paper.is_open, is_open)
            # With the estimates at 0, no cut is held back as met already.
            values[np.setdiff1d(np.arange(len(values)), decisions)] = 0
            design, cuts = paper.examine(values, np.inf)
            own += (cuts := list(cuts))
            raised, _ = least(with_cuts(bare, cuts), decisions, values[decisions])
            if isinstance(problem.uncertainty, Hose) and problem.capacity is not None:
                # The design is the best on these hubs, whatever room the master has reserved.
                assert raised >= best * (1 - 1e-7)
            else:
                assert raised == pytest.approx(design.cost, rel=1e-7)
                known.append((decisions, values[decisions], design.cost))
            if estimate >= best - 1e-7 * abs(best):
                break
        made += own

    assert sum(np.count_nonzero(cuts.entry) for cuts in made) > len(known) > 5
    complete = with_cuts(bare, made)
    for columns, values, cost in known:
        assert least(complete, columns, values)[0] == pytest.approx(cost, rel=1e-7)


@pytest.mark.parametrize("by_matching", [False, True])
@pytest.mark.parametrize("capacity_on", ["collected", "throughput"])
def test_duals_of_one_demand_bound_the_profit_of_another(capacity_on, by_matching):
    problem = network_of(("multiple", capacity_on, "profit"), size=5)
    other = np.random.default_rng(0).random(problem.class_demand.shape) * problem.demand.mean()
    assert (other[problem.class_demand == 0] > 0).any()
    future = problem.in_scenario(Scenario(demand=other))
    subproblem = Subproblem(problem, rules_of(problem), for_any_demand=True)
    duals = subproblem.duals(
        np.array([1]), np.array([0.3]), np.array([3, 0, 4, 2]), by_matching, lambda: None
    )
    constant, by_hub = duals.cut(other, rules_of(future).capacity)
    for hubs in map(list, allowed_hub_sets(future)):
        earned = future.fixed_cost[hubs].sum() - best_routing(future, hubs)
        assert earned <= (constant + by_hub[hubs].sum()) * (1 + 1e-9)
