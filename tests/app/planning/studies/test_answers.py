"""What studies find: against brute force, plain solves and published tables."""

import json

import numpy as np
import pytest

from app.planning.requests.problem import problem_of
from app.planning.requests.reading import read_request
from app.service.settings import Settings
from benchmarks.published import data_folder, published_rows
from tests.helpers.checkout import ROOT
from tests.helpers.commands import hubloc
from tests.helpers.networks import allowed_hub_sets, profit_request, small_request, with_capacities
from tests.helpers.random_models import optimum_of
from tests.helpers.studies import (
    NORMAL,
    PROFIT,
    random_request,
    result_of,
    sweep_of,
    table_of,
    words_in_chart,
)


def objective_of(request):
    return result_of(request)["objective"]


def all_costs(request):
    """Of each allowed hub set that fits, by brute force; less revenue."""
    problem = problem_of(read_request(request, Settings(), None))
    costs = {
        tuple(map(str, hubs)): optimum_of(problem.on_hubs(hubs))
        for hubs in allowed_hub_sets(problem)
    }
    return {hubs: cost for hubs, cost in costs.items() if cost < np.inf}


@pytest.mark.slow
@pytest.mark.parametrize(
    "model",
    [
        {},
        {"hubs": {"count": 2}},
        {"hubs": {"min": 2, "max": 3, "closed": ["4"]}, "allocation": "multiple"},
        {"hubs": {"open": ["1"]}, "capacity": "none"},
        {"hubs": {"count": 5}},
        PROFIT,
    ],
    ids=str,
)
@pytest.mark.parametrize("seed", range(2))
def test_explain_agrees_with_brute_force(seed, model):
    base = random_request(seed, **model)
    rows = table_of(base, type="explain", force=["0", "4"], next_best=8)["rows"]
    sign, costs, rules = -1 if model is PROFIT else 1, all_costs(base), model.get("hubs", {})
    ranked = [row for row in rows if row["rank"] and row["hubs"] is not None]
    assert [sign * row["objective"] for row in ranked] == pytest.approx(sorted(costs.values())[:9])
    assert [costs[tuple(row["hubs"])] for row in ranked] == pytest.approx(
        sorted(costs.values())[:9]
    )
    assert len({tuple(row["hubs"]) for row in ranked}) == len(ranked)
    assert [row["node"] for row in rows if row["case"] == "without"] == rows[0]["hubs"]
    for row in (row for row in rows if row["node"]):
        # A rule on the node itself gives way.
        freed = {k: [n for n in rules.get(k, []) if n != row["node"]] for k in ("open", "closed")}
        others = all_costs(base | {"model": model | {"hubs": rules | freed}})
        fitting = [
            c for hubs, c in others.items() if (row["node"] in hubs) == (row["case"] == "with")
        ]
        assert row["status"] == ("optimal" if fitting else "infeasible")
        if fitting:
            assert row["regret"] == pytest.approx(min(fitting) - min(costs.values()), abs=1e-7)


def test_explain_takes_hubs_from_a_given_set_and_adds_to_it():
    rows = table_of(small_request(hubs={"exactly": ["B"]}), type="explain", force=["C"])["rows"]
    assert [(row["status"], row["hubs"]) for row in rows] == [
        ("optimal", ["B"]),
        ("infeasible", None),
        ("optimal", ["B", "C"]),
    ]


@pytest.mark.parametrize("allocation", ["single", "multiple"])
def test_simulate_agrees_with_brute_force_on_every_draw(allocation):
    base, laws = random_request(0, allocation=allocation), {"demand": NORMAL, "distance": NORMAL}
    total = np.sum(base["instance"]["demand"])
    with_capacities(base, *[total * (0.53 if allocation == "single" else 0.51)] * 5)
    designs = [{"name": "two", "hubs": ["0", "3"]}, {"name": "one", "hubs": ["2"]}]
    two, one = table_of(base, type="simulate", designs=designs, draws=40, seed=3, **laws)["rows"]

    sampled = {"allocation": allocation, "uncertainty": {"type": "sampled", "seed": 3, **laws}}
    request = read_request(base | {"model": sampled}, Settings(), None)
    problem = problem_of(request).on_hubs([0, 3])
    costs = np.array(
        [optimum_of(problem.in_scenario(request.drawer(2**41 + k))) for k in range(40)]
    )
    fitting = costs[costs < np.inf]
    assert 0 < len(fitting) < 40
    figures = ["draws", "overflow_share", "objective", "standard_deviation", "percentile_95"]
    assert [two[name] for name in figures] == pytest.approx(
        [40, 1 - len(fitting) / 40, fitting.mean(), fitting.std(ddof=1), np.quantile(fitting, 0.95)]
    )
    assert (one["objective"], one["overflow_share"]) == (None, 1)


def test_simulate_runs_the_best_hubs_where_none_are_given():
    [row] = table_of(small_request(), type="simulate", demand=NORMAL | {"cv": 0}, draws=3)["rows"]
    assert (row["hubs"], row["median"], row["standard_deviation"]) == (["B"], 43, 0)


def test_compare_gives_the_regret_of_each_design_under_each_model():
    peak = {"type": "scenarios", "scenarios": [{"probability": 1, "demand": 2}]}
    models = [{"name": "usual"}, {"name": "peak", "model": {"uncertainty": peak}}]
    base, today = with_capacities(small_request(), 40, 20, 1), {"name": "today", "hubs": ["C"]}
    rows = table_of(base, type="compare", models=models, designs=[today])["rows"]
    # A alone costs 100 + 44. At the peak it costs 100 + 88, and A with B 110 + 2 × 30.25.
    assert [(row["design"], row["hubs"], row["objective"], row["regret"]) for row in rows] == [
        ("usual", ["B"], 43, 0),
        ("usual", ["B"], None, None),
        ("peak", ["A", "B"], 140.25, 97.25),
        ("peak", ["A", "B"], 170.5, 0),
        *[("today", ["C"], None, None)] * 2,
    ]
    assert {row["status"] for row in rows if row["objective"] is None} == {"infeasible"}
    assert rows[3]["price_of_robustness"] == pytest.approx(97.25 / 43)


def test_under_profit_regret_is_the_profit_lost():
    rows = table_of(profit_request(), type="compare", designs=[{"name": "none", "hubs": []}])[
        "rows"
    ]
    assert (rows[1]["objective"], rows[1]["regret"], rows[1]["regret_share"]) == (0, 54.75, 1)


def budget(**demand):
    return {"allocation": "multiple", "uncertainty": {"type": "budget", "demand": demand}}


def generated(count, cv):
    draws = {"count": count, "demand": NORMAL | {"cv": cv}}
    return {"uncertainty": {"type": "scenarios", "generate": draws}}


def sampled(size):
    sizes = {"sample_size": size, "replications": 2, "evaluation_size": 5}
    return {"uncertainty": {"type": "sampled", "demand": NORMAL, **sizes}}


@pytest.mark.parametrize(
    ("before", "point", "after"),
    [
        (
            {"hubs": {"max": 1}},
            {"hub_count": 2, "transfer": 0.1},
            {"hubs": {"count": 2}, "cost_factors": {"transfer": 0.1}},
        ),
        (
            budget(deviation=1, budget_share=1),
            {"budget": 2, "deviation": 3},
            budget(deviation=3, budget=2),
        ),
        (generated(2, 0.1), {"scenario_count": 3, "cv": 0.5}, generated(3, 0.5)),
        (sampled(1), {"sample_size": 3}, sampled(3)),
        ({}, {"model.hubs.min": 3}, {"hubs": {"min": 3}}),
    ],
)
def test_a_point_of_a_sweep_is_the_request_with_those_settings(before, point, after):
    vary = [{"setting": setting, "values": [value]} for setting, value in point.items()]
    [row] = table_of(small_request(**before), type="sweep", vary=vary)["rows"]
    assert (row["point"], row["objective"]) == (point, objective_of(small_request(**after)))


@pytest.mark.parametrize(
    "uncertainty",
    [
        {"type": "hose", "bounds": {"A": 30}},
        {"type": "budget", "demand": {"deviation": [[0, 5, 1]] * 3, "budget": 2}},
        {"type": "scenarios", "scenarios": [{"probability": 1, "demand": [[0, 5, 1]] * 3}]},
    ],
)
def test_the_scale_on_demand_reaches_every_table_of_demand(uncertainty):
    base = small_request(allocation="multiple", hubs={"exactly": ["B"]}, uncertainty=uncertainty)
    vary = [
        {"setting": "demand_scale", "values": [1, 3]},
        {"setting": "fixed_cost_scale", "values": [0, 2]},
    ]
    table, carrying = table_of(base, type="sweep", vary=vary), objective_of(base) - 10
    expected = [carrying, carrying + 20, 3 * carrying, 3 * carrying + 20]
    assert [row["objective"] for row in table["rows"]] == pytest.approx(expected)
    assert table["hub_counts"] == [{"hub": "B", "count": 4, "share": 1}]


def test_a_swept_number_multiplies_a_table_and_replaces_a_number():
    rise = [[0, 5, 0], [0, 0, 0], [0, 0, 0]]
    base = small_request(**budget(deviation=rise, budget_share=1))
    for setting in ("deviation", "model.uncertainty.demand.deviation"):
        rows = sweep_of(base, (setting, 0, 1, 2), ("demand_scale", 1, 3))["rows"]
        # A unit from A to B costs 1.
        assert [row["objective"] for row in rows] == [43, 109, 48, 124, 53, 139]

    def on_both(multiple):
        both = small_request(**budget(deviation=(multiple * np.array(rise)).tolist(), budget=1))
        both["model"]["uncertainty"]["distance"] = {"deviation": multiple, "budget": 1}
        return both

    [row] = sweep_of(on_both(1), ("deviation", 0.5))["rows"]
    assert row["objective"] == objective_of(on_both(0.5))
    listed = {"type": "scenarios", "scenarios": [{"probability": 1, "demand": rise}]}
    base = small_request(uncertainty=listed)
    [row] = sweep_of(base, ("model.uncertainty.scenarios.0.demand", 2))["rows"]
    assert row["objective"] == 10 + 2 * 5


def test_a_sweep_over_methods_and_variants_tabulates_their_work():
    base = small_request() | {"solver": {"method": "benders", "variant": "per_node"}}
    table = sweep_of(base, ("solver.method", "auto", "mip", "benders"))
    assert [row["benders"] and row["benders"]["variant"] for row in table["rows"]] == [
        None,
        None,
        "per_node",
    ]
    assert ({row["objective"] for row in table["rows"]}, table["warnings"]) == ({43}, [])
    assert {"seconds", "benders"} <= set(table["columns"])
    assert f"{table['rows'][1]['seconds']:.3g} s" in words_in_chart("sweep", table)

    variants = ["aggregated", "per_ordered_pair"]
    rows = sweep_of(small_request(), ("solver.variant", *variants), ("hub_count", 2))["rows"]
    for row, variant in zip(rows, variants, strict=True):
        solver = {"solver": {"method": "benders", "variant": variant}}
        assert row["point"] == {"solver.variant": variant, "hub_count": 2}
        assert row["benders"] == result_of(small_request(hubs={"count": 2}) | solver)["benders"]


def test_a_sweep_can_vary_a_choice_of_the_model():
    table = sweep_of(small_request(hubs={"count": 1}), ("model.fixed_costs", "true", "false"))
    assert [row["objective"] for row in table["rows"]] == [43, 33]
    assert {"true", "43", "false", "33"} <= set(words_in_chart("sweep", table))


def test_the_command_takes_the_options_of_solve(tmp_path):
    (tmp_path / "nodes.csv").write_text("id,x,y\nA,0,0\nB,1,0\nC,3,0\n")
    (tmp_path / "sheet.csv").write_text("from,to,n\nA,B,2\nA,C,4\nB,A,3\nC,A,2\nC,B,5\n")
    given = [*sorted(tmp_path.iterdir()), "--json", "--hubs", 2, "--role", "n=demand"]
    given += ["--distance-scale", 3, "--fixed-cost", 7, "--allocation", "multiple"]
    given += ["--collection", 2, "--method", "mip"]
    [row] = json.loads(hubloc("study", *given, "--vary", "transfer=0.1").stdout)["rows"]
    solved = json.loads(hubloc("solve", *given, "--transfer", 0.1).stdout)
    assert (row["objective"], row["hubs"]) == (solved["objective"], solved["hubs"])

    whole = {"base": small_request(), "question": {"type": "explain", "next_best": 0}}
    run = hubloc("study", "-", "--json", "--hubs", 3, "--method", "benders", document=whole)
    best = json.loads(run.stdout)["rows"][0]
    assert (best["hubs"], best["benders"]["variant"]) == (["A", "B", "C"], "per_pair")
    assert "for data files" in hubloc("study", "-", "--decimal", "comma", document=whole).stderr


def test_the_command_prints_a_table_and_writes_files(tmp_path):
    base, files = (
        with_capacities(small_request(), 9, 20, 9),
        [tmp_path / "a.csv", tmp_path / "a.svg"],
    )
    options = ["--vary", "capacity_scale=0.1,1", "--export", files[0], "--export", files[1]]
    run = hubloc("study", "-", *options, document=base)
    assert [line.split() for line in run.stdout.splitlines()[2:4]] == [
        ["0.1", "infeasible"],
        ["1", "optimal", "43.00", "B"],
    ]
    assert files[0].read_text().splitlines()[2].startswith("1.0,optimal,43.0,")
    assert "A cross marks" in files[1].read_text()
    assert "needs one question" in hubloc("study", "-", document=base).stderr


def test_the_example_study_prints_its_numbers_whole():
    example = ROOT / "examples" / "study.json"
    *_, last = json.loads(hubloc("study", example, "--json").stdout)["rows"]
    assert f"{last['objective']:,.2f}" in hubloc("study", example).stdout


def published(kinds):
    """The base of a 25-node hose study, and its published rows by scale and given hubs."""
    if data_folder() is None:
        pytest.skip("HUBLOC_BENCHMARK_DATA is not set")
    rows = {
        (row["hose_scale"], row["given_hubs"]): row
        for row in published_rows()
        if (row["instance"], row["self_demand"]) == ("ap25", "dropped")
        and row["fixed_cost"] + row["capacity"] == kinds
    }
    base = with_capacities(rows["", ""].request(), *rows["", ""].network().capacity)
    return base | {"model": {"allocation": "multiple", "uncertainty": {"type": "hose"}}}, rows


@pytest.mark.slow
def test_a_sweep_gives_merakli_and_yamans_table_4():
    base, rows = published("LL")
    vary = [{"setting": "hose_scale", "values": [0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6]}]
    for found in table_of(base, type="sweep", vary=vary)["rows"]:
        row = rows[f"{found['point']['hose_scale']:g}", ""]
        assert row.agrees_with(found["objective"])
        assert found["hubs"] == row["hubs"].split()


@pytest.mark.slow
@pytest.mark.parametrize("kinds", ["LL", "LT"])
def test_a_compare_gives_merakli_and_yamans_table_6(kinds):
    base, rows = published(kinds)
    models = [{"name": "", "model": {"uncertainty": None}}]
    for scale in ("1", "1.2", "1.4", "1.6"):
        # A search with no published optimum to hold it against would only take time.
        hubs = {} if (scale, "") in rows else {"exactly": rows["", ""]["hubs"].split()}
        hose = {"type": "hose", "scale": float(scale)}
        models.append({"name": scale, "model": {"uncertainty": hose, "hubs": hubs}})
    table = table_of(base, type="compare", models=models)["rows"]
    for own in table:
        if own["design"] == own["model"] and (own["model"], "") in rows:
            assert rows[own["model"], ""].agrees_with(own["objective"])
    nominal, *under_hoses = table[:5]
    assert rows["", ""].agrees_with(nominal["objective"])
    for found in under_hoses:
        assert rows[found["model"], " ".join(nominal["hubs"])].agrees_with(found["objective"])
        assert found["status"] == ("infeasible" if found["objective"] is None else "optimal")
    assert under_hoses[-1]["status"] == "infeasible"
