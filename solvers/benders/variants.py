"""The variant that a problem gets. Loads no solver, so the API can ask."""

from solvers.problem import Problem
from solvers.support import rows_with
from solvers.uncertainty import kind_of

COVERED = (
    "single allocation without uncertainty or with scenarios, hose, a budget on both demand and "
    "links, and profit"
)


def variants_for(problem: Problem) -> tuple[str, ...]:
    """The default comes first. Empty where `benders` does not apply."""
    kind = kind_of(problem.uncertainty)
    [row] = rows_with(allocation=problem.allocation, objective=problem.objective, uncertainty=kind)
    return row.variants


def chosen_variant(problem: Problem, variant: str | None) -> str:
    """The one asked for, or else the default. Raises ValueError if it does not apply."""
    variants = variants_for(problem)
    if not variants:
        raise ValueError(f"benders covers {COVERED}; auto and heuristic cover every model")
    if problem.has_carrier_rules:
        raise ValueError(
            "benders takes no handling costs or assignments, nor a carrier's other rules; auto does"
        )
    if variant is not None and variant not in variants:
        raise ValueError(f"variant must be one of {variants} for this model, not {variant!r}")
    return variant or variants[0]
