"""explain: what each hub is worth, and which hub sets come next."""

import math
from collections.abc import Iterator
from typing import Any

from app.requests.schemas import Hubs
from app.studies.replies import StudyRow, StudyTable
from app.studies.schemas import Explain
from app.studies.steps import Look, Outcome, Outline, Step, impossible, regret_of

_COLUMNS = ["case", "node", "rank", "status", "objective", "regret", "regret_share", "gap", "hubs"]


def explain(question: Explain, outline: Outline, look: Look) -> StudyTable:
    model = outline.models[0]
    best, rules = look(Step("best")), model.hubs

    def row_of(outcome: Outcome, **fields: Any) -> StudyRow:
        return outcome.as_row(**fields, **regret_of(outcome, best, model))

    rows = [row_of(best, case="best", rank=1)]
    for hub in best.final_hubs or []:
        outcome = _best_within(_without(rules, hub), f"without {hub}", outline, look)
        rows.append(row_of(outcome, case="without", node=hub))
    for position, node in enumerate(question.force):
        changes = {"model.hubs": _with(rules, node).model_dump()}
        step = Step(f"with {node}", changes, place=f"$.question.force[{position}]")
        rows.append(row_of(look(step), case="with", node=node))
    if rules.exactly is None:
        ranks = range(2, question.next_best + 2)
        for rank, outcome in zip(ranks, _next_best(rules, best, outline, look), strict=False):
            rows.append(row_of(outcome, case="next_best", rank=rank))
    return StudyTable(columns=_COLUMNS, rows=rows)


def _next_best(rules: Hubs, found: Outcome, outline: Outline, look: Look) -> Iterator[Outcome]:
    """Lawler's ranking (1972). The sets that are not listed yet are divided into parts that hub
    rules can describe. The next set is the best of any part, and that part is divided in turn."""
    sign = -1 if outline.models[0].objective == "profit" else 1
    parts: list[tuple[Hubs, Outcome]] = []
    is_proved = found.status == "optimal"
    while (hubs := found.final_hubs) is not None:
        parts += [
            (part, _best_within(part, "next best", outline, look)) for part in _others(rules, hubs)
        ]
        if lacking := [one.state for _, one in parts if not one.has_ended or one.status is None]:
            yield Outcome(lacking[0])
            return
        is_proved &= all(outcome.status in ("optimal", "infeasible") for _, outcome in parts)
        costs = [math.inf if one.objective is None else sign * one.objective for _, one in parts]
        if min(costs, default=math.inf) == math.inf:
            unknown = Outcome("succeeded", status="unknown", reason="No other hub set was found.")
            yield impossible("No other hub set is allowed and fits.") if is_proved else unknown
            return
        rules, found = parts.pop(costs.index(min(costs)))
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
