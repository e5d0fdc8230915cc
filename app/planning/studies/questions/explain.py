"""explain: what each hub is worth, and which hub sets come next."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from app.planning.requests.schemas import Hubs
from app.planning.studies.rows import (
    are_comparable,
    overflow_column,
    overflow_of,
    regret_of,
    row_of,
)
from app.planning.studies.schemas import Explain
from app.planning.studies.steps import (
    Look,
    Outcome,
    Outline,
    Step,
    for_lack_of,
    impossible,
    sign_of,
)
from app.planning.studies.table import StudyRow, StudyTable

_COLUMNS = ["case", "node", "rank", "status", "objective", "regret", "regret_share"]


def explain(question: Explain, outline: Outline, look: Look) -> StudyTable:
    model = outline.models[0]
    best, rules = look(Step("best")), model.hubs

    def against_best(outcome: Outcome, **fields: Any) -> StudyRow:
        return row_of(outcome, **fields, **regret_of(outcome, best, model))

    rows = []
    for hub in best.final_hubs or []:
        outcome = _best_within(_without(rules, hub), f"without {hub}", outline, look)
        rows.append(against_best(outcome, case="without", node=hub))
    for position, node in enumerate(question.force):
        changes = {"model.hubs": _with(rules, node).model_dump()}
        step = Step(f"with {node}", changes, place=f"$.question.force[{position}]")
        rows.append(against_best(look(step), case="with", node=node))
    count = question.next_best if rules.exactly is None else 0
    others = list(islice(_next_best(rules, best, outline, look), count))
    own_rank, *ranks = _ranks([best, *others], sign_of(model))
    for outcome, rank in zip(others, ranks, strict=True):
        rows.append(against_best(outcome, case="next_best", rank=rank))
    return StudyTable(
        columns=[*_COLUMNS, *overflow_column(model), "gap", "hubs"],
        rows=[against_best(best, case="best", rank=own_rank), *rows],
    )


def _ranks(listed: list[Outcome], sign: int) -> list[int | None]:
    """Without proofs a later set can beat an earlier one, or be no match for the first at all."""
    if all(outcome.status != "feasible" for outcome in listed):
        return list(range(1, len(listed) + 1))
    ranked = sorted(
        (sign * (outcome.objective or 0), place)
        for place, outcome in enumerate(listed)
        if are_comparable(outcome, listed[0])
    )
    rank_at = {place: rank for rank, (_, place) in enumerate(ranked, start=1)}
    return [rank_at.get(place) for place in range(len(listed))]


def _next_best(rules: Hubs, best: Outcome, outline: Outline, look: Look) -> Iterator[Outcome]:
    """Lawler's ranking (1972). The sets that are not listed yet are divided into parts that hub
    rules can describe. The next set is the best of any part, and that part is divided in turn."""
    sign, found, is_proved = sign_of(outline.models[0]), best, best.status == "optimal"
    parts: list[tuple[Hubs, Outcome]] = []

    def merit(part: tuple[Hubs, Outcome]) -> tuple[float, bool, float]:
        """A mean that leaves out the draws that overflow must not win by that."""
        _, one = part
        return overflow_of(one), not are_comparable(one, best), sign * (one.objective or 0)

    while (hubs := found.final_hubs) is not None:
        parts += [
            (part, _best_within(part, "next best", outline, look)) for part in _others(rules, hubs)
        ]
        if lacking := [one for _, one in parts if not one.has_ended or one.status is None]:
            yield for_lack_of(lacking[0], "A job behind this rank")
            return
        is_proved &= all(outcome.status in ("optimal", "infeasible") for _, outcome in parts)
        if not (parts := [part for part in parts if part[1].objective is not None]):
            unknown = Outcome("succeeded", status="unknown", reason="No other hub set was found.")
            yield impossible("No other hub set is allowed and fits.") if is_proved else unknown
            return
        parts.sort(key=merit)
        rules, found = parts.pop(0)
        yield found if is_proved else found._replace(status="feasible")


def _others(rules: Hubs, hubs: list[str]) -> Iterator[Hubs]:
    """Each other set that the rules allow lacks a first one of these hubs, or has them and more."""
    for hub in hubs:
        if hub not in rules.open:
            yield _without(rules, hub)
            rules = _with(rules, hub)
    yield rules.model_copy(update={"min": len(hubs) + 1})


def _without(rules: Hubs, node: str) -> Hubs:
    if rules.exactly is not None:
        return Hubs(exactly=_except(rules.exactly, node))
    return rules.model_copy(
        update={"open": _except(rules.open, node), "closed": [*rules.closed, node]}
    )


def _with(rules: Hubs, node: str) -> Hubs:
    if rules.exactly is not None:
        return Hubs(exactly=[*_except(rules.exactly, node), node])
    return rules.model_copy(
        update={"open": [*_except(rules.open, node), node], "closed": _except(rules.closed, node)}
    )


def _except(nodes: list[str], node: str) -> list[str]:
    return [other for other in nodes if other != node]


def _best_within(rules: Hubs, label: str, outline: Outline, look: Look) -> Outcome:
    nodes = outline.candidates if rules.exactly is None else rules.exactly
    allowed = len(set(nodes) - set(rules.closed))
    most = min(limit for limit in (allowed, rules.count, rules.max) if limit is not None)
    needs_one = outline.models[0].objective == "cost"
    if most < max(needs_one, rules.count or 0, rules.min or 0, len(rules.open)):
        return impossible("The hub rules allow no such set.")
    return look(Step(label, {"model.hubs": rules.model_dump()}))
