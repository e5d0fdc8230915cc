"""Choices outside the solvers' table of models are refused, never ignored."""

from collections.abc import Sequence
from typing import Any

from app.planning.input.faults import Faults, quote
from app.planning.networks.network import Network
from app.planning.requests.schemas import Assignments, Model, Plan, Solver
from solvers.benders.variants import COVERED
from solvers.support import Supported, nearest_row, rows_with

MISMATCH = "unsupported_combination"


def refuse_unsupported(plan: Plan, capacity: str, faults: Faults) -> None:
    """`capacity` is the model's, with its default filled in."""
    if not (faults.at("model", "allocation") or faults.at("model", "objective")):
        _refuse_mismatches(plan.model, faults.at("model"))
        _refuse_mismatched_uncertainty(plan.model, capacity, faults.at("model"))
        if (row := _row_of(plan.model)) is None:
            return
        if not faults.at("solver", "method"):
            _refuse_mismatched_method(plan.solver, row, faults.at("solver", "method"))
        if not faults.at("solver", "method"):
            _refuse_mismatched_variant(plan.solver, row, faults.at("solver", "variant"))


def refuse_rules_beyond_benders(plan: Plan, network: Network | None, faults: Faults) -> None:
    """`faults` is at the method."""
    if plan.solver.method != "benders" or faults or (row := _row_of(plan.model)) is None:
        return
    used = {
        "handling costs": network is not None and network.handling_cost.any(),
        "assignments": plan.model.assignments not in (None, Assignments()),
    }
    if rules := [rule for rule, is_used in used.items() if is_used]:
        message = f"benders runs the published models, which have no {' or '.join(rules)}."
        others = [method for method in row.methods if method != "benders"]
        faults.add(MISMATCH, message, f"Use {one_of(others)}.")


def _refuse_mismatches(model: Model, faults: Faults) -> None:
    at_classes = faults.at("demand_classes")
    if not rows_with(allocation=model.allocation, objective=model.objective):
        message, remedy = "Profit needs multiple allocation.", 'Set allocation to "multiple".'
        faults.at("objective").add(MISMATCH, message, remedy)
    if not rows_with(allocation=model.allocation, capacity=model.capacity):
        message = "Capacity on throughput needs multiple allocation."
        remedy = 'Set capacity to "collected", or allocation to "multiple".'
        faults.at("capacity").add(MISMATCH, message, remedy)
    if model.objective == "cost" and model.demand_classes is not None:
        message = "Classes of demand are for the objective profit."
        at_classes.add(MISMATCH, message, 'Set objective to "profit", or leave them out.')
    if model.objective == "profit" and model.demand_classes is None and not at_classes:
        remedy = 'Add one, such as [{"name": "all", "revenue": {"per_distance": 5}}].'
        at_classes.add("missing_field", "Profit needs classes of demand, with revenues.", remedy)


def _refuse_mismatched_uncertainty(model: Model, capacity: str, faults: Faults) -> None:
    sent = _uncertainty_sent(model)
    kind = sent.get("type")
    if rows := rows_with(uncertainty=kind_of_uncertainty(model)):
        given = {"allocation": model.allocation, "objective": model.objective, "capacity": capacity}
        needs = {
            "allocation": [row.allocation for row in rows],
            "objective": [row.objective for row in rows],
            "capacity": [capacity for row in rows for capacity in row.capacities],
        }
        if wrong := [axis for axis in given if given[axis] not in needs[axis]]:
            has = " and ".join(f"{axis} {quote(given[axis])}" for axis in wrong)
            nearest = " and ".join(f"{axis} to {quote(needs[axis][0])}" for axis in wrong)
            message = f"The uncertainty {quote(kind)} does not work with {has}."
            remedy = f'Set {nearest}, or keep the model and use "scenarios" or "sampled".'
            faults.at("uncertainty").add(MISMATCH, message, remedy)
    is_fixed = kind in ("scenarios", "sampled") and sent.get("allocation") == "fixed"
    if is_fixed and model.allocation == "multiple":
        message = "Only a single allocation can be fixed; multiple routes follow the scenario."
        remedy = 'Set it to "variable", or the model\'s allocation to "single".'
        faults.at("uncertainty", "allocation").add(MISMATCH, message, remedy)


def _refuse_mismatched_method(solver: Solver, row: Supported, faults: Faults) -> None:
    messages = {
        "cp_sat": "cp_sat solves single allocation without uncertainty only.",
        "mip": "mip has no compact formulation for both budgets at once, or for sampling.",
        "benders": f"benders covers only {COVERED}.",
    }
    if solver.method not in row.methods:
        faults.add(MISMATCH, messages[solver.method], f"Use {one_of(row.methods)}.")


def _refuse_mismatched_variant(solver: Solver, row: Supported, faults: Faults) -> None:
    method, variant, variants = solver.method, solver.variant, row.variants
    if variant is None:
        return
    if method != "benders":
        other_way = f', or set method to "benders" and use {one_of(variants)}' if variants else ""
        message = f"A variant is for the method benders, not for {method}."
        faults.add(MISMATCH, message, f"Leave it out{other_way}.")
    elif variant not in variants:
        message = f"benders has no variant {quote(variant)} for this model."
        faults.add(MISMATCH, message, f"Use {one_of(variants)}.")


def benders_variants(model: Model) -> tuple[str, ...]:
    """The default comes first."""
    row = _row_of(model)
    return () if row is None else row.variants


def _row_of(model: Model) -> Supported | None:
    """A model that is refused has its method judged by the model that the refusal suggests."""
    return nearest_row(model.allocation, model.objective, kind_of_uncertainty(model))


def kind_of_uncertainty(model: Model) -> str:
    sent = _uncertainty_sent(model)
    has_both = sent.get("demand") is not None and sent.get("distance") is not None
    if sent.get("type") == "budget" and has_both:
        return "both budgets"
    if not sent:
        return "none"
    # These two name rows of the table, but are no types.
    return "unknown" if (kind := str(sent.get("type"))) in ("none", "both budgets") else kind


def _uncertainty_sent(model: Model) -> dict[str, Any]:
    """It is read apart from the model, and may have faults of its own."""
    sent: object = model.uncertainty
    return sent if isinstance(sent, dict) else {}


def one_of(choices: Sequence[object]) -> str:
    *others, last = map(quote, choices)
    return f"{', '.join(others)} or {last}" if others else last
