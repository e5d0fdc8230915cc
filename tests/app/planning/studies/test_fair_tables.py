"""A table compares only what is comparable, and says what its jobs said."""

import csv

import pytest

from app.planning.requests.schemas import FilledModel
from app.planning.results.schemas import Sampling
from app.planning.studies.questions import answer
from app.planning.studies.schemas import Explain, Sweep
from app.planning.studies.steps import Outcome, Outline
from tests.helpers.commands import hubloc
from tests.helpers.networks import profit_request, small_request, with_capacities
from tests.helpers.studies import NORMAL, drawn, result_of, sweep_of, table_of, words_in_chart


def sampled(size, **law):
    sizes = {"sample_size": size, "replications": 2, "evaluation_size": 60}
    return {"type": "sampled", "demand": NORMAL | law, **sizes}


def tight(*capacities, **model):
    """The demand is 16, which B alone just holds. Beside it, A is all but free."""
    request = with_capacities(small_request(allocation="multiple", **model), *capacities)
    request["instance"]["nodes"][0]["fixed_cost"] = 12
    return request


def compared(base, uncertainty, **more):
    models = [{"name": "nominal"}, {"name": "random", "model": {"uncertainty": uncertainty}}]
    return table_of(base, type="compare", models=models, **more)


def test_a_design_that_overflows_has_no_regret_though_its_mean_is_lower():
    roomy = [{"name": "roomy", "hubs": ["A", "B", "C"]}]
    table = compared(tight(15, 16.5, 15), sampled(10), designs=roomy)
    _, overflowing, _, best, _, other = table["rows"]
    assert overflowing["objective"] < best["objective"]
    assert 0.2 < overflowing["overflow_share"] < 0.8
    assert (overflowing["regret"], overflowing["regret_share"]) == (None, None)
    assert (best["overflow_share"], other["overflow_share"], best["regret"]) == (0, 0, 0)
    assert other["regret"] == other["objective"] - best["objective"]
    assert table["warnings"][0].startswith('For "nominal under random": Some draws overflow')
    share = f"{100 * overflowing['overflow_share']:.3g}"
    assert f"estimated, {share}% overflow" in words_in_chart("compare", table)


def test_no_price_of_robustness_is_paid_in_a_first_model_that_overflows():
    models = [{"name": "random", "model": {"uncertainty": sampled(10)}}, {"name": "nominal"}]
    rows = table_of(tight(15, 16.5, 15), type="compare", models=models)["rows"]
    assert [row["price_of_robustness"] for row in rows] == [0, 0, None, None]


def test_a_sweep_shows_the_overflow_that_makes_its_cost_fall():
    base = tight(15, 16.5, 15, hubs={"exactly": ["B"]}, uncertainty=sampled(1))
    table = sweep_of(base, ("cv", 0, 0.4), ("demand_scale", 1, 50))
    sure, hopeless, risky, _ = table["rows"]
    assert risky["objective"] < sure["objective"]
    assert "overflow_share" in table["columns"]
    assert (sure["overflow_share"], hopeless["overflow_share"], sure["warnings"]) == (0, 1, [])
    assert risky["overflow_share"] == risky["sampling"]["misfit_share"] > 0.2
    assert "compare the overflow first" in risky["warnings"][0]
    words = words_in_chart("sweep", table)
    assert {f"{100 * risky['overflow_share']:.3g}% overflow", "100% overflow"} <= set(words)
    lines = [path.get("d") for path in drawn("sweep", table).findall(".//{*}path[@fill='none']")]
    assert [line.count("M") + line.count("L") for line in lines] == [1, 0]


def test_explain_gives_no_rank_or_regret_against_a_best_network_that_overflows():
    base = tight(
        15, 16.5, 15, hubs={"max": 1}, uncertainty=sampled(1, cv=0.2) | {"replications": 6}
    )
    table = table_of(base, type="explain", force=["A"], next_best=1)
    assert "overflow_share" in table["columns"]
    assert all(row["overflow_share"] > 0 for row in table["rows"])
    assert {row[name] for row in table["rows"] for name in ("rank", "regret")} == {None}
    words = " ".join(words_in_chart("explain", table))
    assert words.count("% overflow") == len(table["rows"]) == 4


def estimate(hubs, mean, overflow=0.0, draws=60, first_draw=7):
    limits = dict.fromkeys(["lower", "upper", "gap_interval", "replication_mean"])
    sampling = Sampling(
        **limits,
        confidence=0.95,
        replications=2,
        evaluations=draws,
        misfit_share=overflow,
        first_draw=first_draw,
    )
    figures = {"objective": mean, "hubs": hubs, "seconds": 1, "sampling": sampling}
    return Outcome("succeeded", status="feasible", **figures)


def explained(by_closed_nodes):
    """For one hub among four nodes, with these outcomes in place of jobs."""
    model = FilledModel(hubs={"count": 1})
    outline = Outline(question=Explain(type="explain"), models=[model], candidates=list("ABCD"))
    outcomes = {}
    while steps := answer(outline, outcomes)[1]:
        for step in steps:
            closed = step.changes.get("model.hubs", {}).get("closed", [])
            outcomes[step.key] = by_closed_nodes[len(closed)]
    rows = answer(outline, outcomes)[0].rows
    return [(row.hubs, row.rank, row.regret) for row in rows if row.case != "without"]


@pytest.mark.parametrize("unlike", [{"overflow": 0.1}, {"draws": 12}, {"first_draw": 0}])
def test_ranks_go_by_the_means_that_are_over_the_same_draws(unlike):
    found = [
        estimate(["A"], 50),
        estimate(["B"], 9, **unlike),
        estimate(["C"], 45),
        estimate(["D"], 70),
    ]
    assert explained(found) == [(["A"], 2, 0), (["B"], None, None), (["C"], 1, -5), (["D"], 3, 20)]


def test_a_sweep_joins_no_point_whose_job_was_stopped_and_shows_its_draws():
    question = Sweep(type="sweep", vary=[{"setting": "transfer", "values": [0.1, 0.2]}])
    outline = Outline(question=question, models=[FilledModel()], candidates=["A"])
    found = estimate(["A"], 50), estimate(["A"], 40, draws=3)._replace(stopped_by="time_limit")
    outcomes = {step.key: one for step, one in zip(answer(outline, {})[1], found, strict=True)}
    table = answer(outline, outcomes)[0].model_dump()
    assert "draws" in table["columns"]
    [warning] = table["warnings"]
    assert warning.startswith('For "transfer 0.2": The job was stopped early')
    assert "L" not in drawn("sweep", table).find(".//{*}path[@fill='none']").get("d")


def test_a_model_without_a_network_gives_a_reason_and_no_overflow():
    table = compared(tight(1, 16.5, 1, hubs={"count": 1}), sampled(40))
    _, tried, *empty = table["rows"]
    assert 0 < tried["overflow_share"] < 1
    assert [(row["status"], row["overflow_share"]) for row in empty] == [("unknown", None)] * 2
    assert all("No replication was feasible" in row["reason"] for row in empty)
    assert words_in_chart("compare", table).count("no network") == 2


def test_a_row_has_the_warnings_and_figures_of_its_job(tmp_path):
    base = profit_request(uncertainty=sampled(2))
    table = sweep_of(base, ("cv", 0.1, 1))
    row, result = table["rows"][1], result_of(profit_request(uncertainty=sampled(2, cv=1)))
    assert row["warnings"] == result["warnings"] != []
    assert table["warnings"] == [f'For "cv 1": {result["warnings"][0]}']
    assert (row["classes"], row["bound"]) == (result["classes"], result["bound"])
    assert row["sampling"].items() <= result["sampling"].items()
    assert row["sampling"]["lower"] < row["objective"] < row["sampling"]["upper"]
    assert row["seconds"] > 0

    run = hubloc("study", "-", "--vary", "cv=1", "--export", tmp_path / "a.csv", document=base)
    assert "Warning: Negative draws" in run.stdout
    [line] = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    assert float(line["served_standard"]) == row["classes"][1]["served_share"]
    assert (float(line["lower"]), line["warnings"]) == (row["sampling"]["lower"], *row["warnings"])


def test_a_simulation_keeps_the_warnings_of_the_job_that_chose_its_hubs():
    base = small_request(fixed_costs=False, hubs={"max": 3})
    [row] = table_of(base, type="simulate", demand=NORMAL | {"cv": 0.1}, draws=3)["rows"]
    assert row["warnings"][0].startswith("Every candidate is a hub")


def test_a_sweep_warns_of_a_setting_that_has_no_effect():
    hose = {"type": "hose", "bounds": {"A": 20, "B": 20, "C": 20}}
    base = small_request(allocation="multiple", uncertainty=hose)
    table = sweep_of(base, ("hose_scale", 0.5, 1), ("collection", 1, 2))
    idle = "hose_scale has no effect: each of its values gives the same hubs and objective."
    assert [one for one in table["warnings"] if one.endswith("objective.")] == [idle]
    assert all(idle in row["warnings"] for row in table["rows"])
    assert "every node has a bound of its own" in table["warnings"][0]
    del hose["bounds"]["C"]
    assert sweep_of(base, ("hose_scale", 1, 1.5))["warnings"] == []
    assert sweep_of(base, ("hose_scale", 1))["warnings"] == []


def test_charts_mark_what_is_not_proved():
    base = small_request()
    sweep, explain = sweep_of(base, ("hub_count", 1, 2)), table_of(base, type="explain")
    for kind, table in ("sweep", sweep), ("explain", explain), ("compare", compared(base, None)):
        assert "not proved" not in " ".join(words_in_chart(kind, table))
        table["rows"][1]["status"] = "feasible"
        assert "not proved" in " ".join(words_in_chart(kind, table))
    points = drawn("sweep", sweep).findall(".//{*}circle")
    assert [point.get("fill") for point in points] == [None, "#fff"]


def test_a_regret_of_more_than_any_share_has_none():
    nodes = [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 1, "y": 0, "fixed_cost": 1e20}]
    instance = {"nodes": nodes, "demand": [[0, 1e-295], [0, 0]]}
    base = {"instance": instance, "model": {"hubs": {"count": 1}}}
    _, without = table_of(base, type="explain", next_best=0)["rows"]
    assert (without["regret"], without["regret_share"]) == (1e20, None)
