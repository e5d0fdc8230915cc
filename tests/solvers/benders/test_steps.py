"""Each variant makes every kind of cut that docs/benders.md lists for it."""

import re
from collections import Counter

import numpy as np
import pytest

from solvers import Budget, Deviations, Hose, HubRules, Problem, Scenario, Scenarios, solve
from solvers.benders.l_shaped import LShaped
from solvers.benders.loop import Loop
from solvers.benders.pareto import pareto_prices
from solvers.benders.variants import variants_for
from tests.helpers.checkout import ROOT
from tests.helpers.networks import random_distance
from tests.helpers.uncertain_models import _minimiser

PAGE = ROOT / "docs" / "benders.md"
PLACES = ("whole solutions", "the root", "deeper nodes")


def network(size, **options):
    random = np.random.default_rng(1)
    distance = random_distance(random, "non_metric", size)
    return Problem(random.random((size, size)), distance, hubs=HubRules.count(3), **options)


def in_scenarios(plain):
    multiples = np.random.default_rng(0).uniform(0.5, 1.5, (2, *plain.demand.shape))
    listed = [Scenario(demand=plain.demand * one, probability=0.5) for one in multiples]
    return plain.under(Scenarios(listed))


def problems():
    """By the model's name on the page."""
    plain = network(7, allocation="multiple")
    rises = Budget(demand=Deviations(plain.demand, 2), distance=Deviations(3 * plain.distance, 2))
    return {
        "single allocation": network(7),
        "single allocation, scenarios": in_scenarios(network(7)),
        "hose": plain.under(Hose(plain.traffic)),
        "budgets on demand and links": plain.under(rises),
        "profit": network(7, allocation="multiple", revenue=np.ones((7, 7))),
    }


def documented_places(model, variant):
    [places] = re.findall(rf"^\| {model} \| `{variant}`.*\| (.*) \|$", PAGE.read_text(), re.M)
    return set(places.split(", "))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "variant"),
    [(model, one) for model, problem in problems().items() for one in variants_for(problem)],
)
def test_cuts_are_added_where_the_page_says_and_nowhere_else(model, variant, monkeypatch):
    added, at_solution, at_node = Counter(), Loop.at_solution, Loop.at_node

    def noted(cuts, place):
        added[place] += sum(len(block.lower) for block in cuts)
        return cuts

    def at_fraction(loop, values, node):
        cuts, is_whole = at_node(loop, values, node), np.isclose(values, values.round())
        if is_whole[loop._program.is_integer].all():
            return noted(cuts, PLACES[0])
        return noted(cuts, PLACES[2 if node else 1])

    monkeypatch.setattr(Loop, "at_solution", lambda *call: noted(at_solution(*call), PLACES[0]))
    monkeypatch.setattr(Loop, "at_node", at_fraction)
    solution = solve(problem := problems()[model], method="benders", variant=variant)
    assert solution.status == "optimal"
    assert solution.objective == pytest.approx(solve(problem).objective, rel=2e-6)
    assert set(+added) == documented_places(model, variant)
    assert added.total() == solution.benders.cuts


def test_the_root_takes_one_round_of_cuts_after_another(monkeypatch):
    nodes, at_node = [], Loop.at_node

    def noted(loop, values, node):
        nodes.append(node)
        return at_node(loop, values, node)

    monkeypatch.setattr(Loop, "at_node", noted)
    solve(in_scenarios(network(7)), method="benders")
    assert nodes[:3] == [0, 0, 0]


def test_l_shaped_adds_integer_subgradient_and_feasibility_cuts(monkeypatch):
    added, kind_of, violated = set(), {}, Loop._violated

    def tag(name):
        make = getattr(LShaped, name)

        def tagged(*call):
            made = make(*call)
            blocks = [made] if name == "_feasibility_cut" else list(made)
            kind_of.update({id(block): (name, block) for block in blocks})
            return made if name == "_feasibility_cut" else blocks

        monkeypatch.setattr(LShaped, name, tagged)

    def noted(loop, blocks, values):
        blocks = list(blocks)
        added.update(kind_of[id(one)][0] for one in blocks if one.shortfall(values).max() > 1e-6)
        return violated(loop, blocks, values)

    kinds = {"_integer_cuts", "_subgradient_cuts", "_feasibility_cut"}
    for kind in kinds:
        tag(kind)
    monkeypatch.setattr(Loop, "_violated", noted)
    problem = in_scenarios(network(7))
    # Most sets of three hubs have room enough in all, but few can pack the nodes whole.
    shares = np.random.default_rng(4).uniform(0.3, 0.45, 7)
    problem.capacity = shares * max(one.demand.sum() for _, one in problem.futures)
    solution = solve(problem, method="benders", variant="l_shaped")
    assert solution.objective == pytest.approx(solve(problem).objective, rel=2e-6)
    assert added == kinds


@pytest.mark.parametrize("seed", range(5))
def test_no_tight_cut_is_lower_at_the_core_point_than_the_pareto_one(seed):
    random, is_open = np.random.default_rng(seed), np.array([True, False, True, False, False])
    margins, core = random.uniform(-1, 1, (6, 5, 5)), random.uniform(0.05, 0.95, 5)
    uses = np.maximum(np.eye(5)[:, None], np.eye(5)).reshape(25, 5)
    rows = np.column_stack([np.ones(26), np.vstack([uses, is_open])])
    prices = np.column_stack(pareto_prices(margins, is_open, core))
    for margin, found in zip(margins, prices, strict=True):
        best, at_core = margin[is_open][:, is_open].max(initial=0), np.append(1, core)
        lower, upper = np.append(margin, best), np.append(np.full(25, np.inf), best)
        assert (rows @ found >= lower - 1e-12).all()
        assert rows[-1] @ found == pytest.approx(best, abs=1e-9)
        assert at_core @ found == pytest.approx(at_core @ _minimiser(at_core, rows, lower, upper))
