"""Which variants cover which model. Loads no solver, so the API can ask."""

from solvers.problem import Problem
from solvers.uncertainty import Budget

COVERED = (
    "single allocation without uncertainty or with scenarios, hose, a budget on both demand and "
    "links, and profit"
)


def variants_for(problem: Problem) -> tuple[str, ...]:
    """The default comes first. Empty where `benders` does not apply."""
    given = problem.uncertainty
    kind = None if given is None else type(given).__name__.lower()
    if isinstance(given, Budget) and given.was_on_both:
        kind = "both budgets"
    objective = "cost" if problem.revenue is None else "profit"
    return variants_of_model(problem.allocation, objective, kind)


def variants_of_model(allocation: str, objective: str, uncertainty: str | None) -> tuple[str, ...]:
    """The same by name, for a request that is no problem yet."""
    match allocation, objective, uncertainty:
        case _, "profit", _:
            return ("knapsack", "matching", "pareto")
        case "single", _, None:
            return ("per_pair", "per_node", "aggregated", "per_ordered_pair")
        case "single", _, "scenarios":
            return ("per_node", "l_shaped")
        case _, _, "hose":
            return ("per_pair", "aggregated")
        case _, _, "both budgets":
            return ("worst_case",)
    return ()


def chosen_variant(problem: Problem, variant: str | None) -> str:
    """The one asked for, or else the default. Raises ValueError if it does not apply."""
    variants = variants_for(problem)
    if not variants:
        raise ValueError(f"benders covers {COVERED}; auto and heuristic cover every model")
    if variant is not None and variant not in variants:
        raise ValueError(f"variant must be one of {variants} for this model, not {variant!r}")
    return variant or variants[0]
