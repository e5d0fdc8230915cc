"""Which allocation, objective, capacity, uncertainty and method go together.

`Problem` and the request checks follow this table. Tests hold the methods, the docs and the page
to it. It loads no solver, so the API can ask.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple


class Supported(NamedTuple):
    """One model, with each of its `capacities`. Of its Benders `variants` the default is first.

    `budget` is on demand or on distances, and `both budgets` on the two at once.
    """

    allocation: str
    objective: str
    capacities: tuple[str, ...]
    uncertainty: str
    formulations: tuple[str, ...] = ()
    variants: tuple[str, ...] = ()

    @property
    def methods(self) -> tuple[str, ...]:
        return ("auto", "heuristic", *self.formulations, *(["benders"] if self.variants else []))


# A refusal suggests the first capacity.
_COLLECTED = ("collected", "none")
_ANY = ("collected", "throughput", "none")
_SINGLE_CUTS = ("per_pair", "per_node", "aggregated", "per_ordered_pair")
_PROFIT_CUTS = ("knapsack", "matching", "pareto")

SUPPORTED = (
    Supported("single", "cost", _COLLECTED, "none", ("mip", "cp_sat"), _SINGLE_CUTS),
    Supported("single", "cost", _COLLECTED, "scenarios", ("mip",), ("per_node", "l_shaped")),
    Supported("single", "cost", _COLLECTED, "sampled"),
    Supported("multiple", "cost", _ANY, "none", ("mip",)),
    Supported("multiple", "cost", _ANY, "scenarios", ("mip",)),
    Supported("multiple", "cost", _ANY, "sampled"),
    Supported("multiple", "cost", _COLLECTED, "hose", ("mip",), ("per_pair", "aggregated")),
    Supported("multiple", "cost", ("none",), "budget", ("mip",)),
    Supported("multiple", "cost", ("none",), "both budgets", (), ("worst_case",)),
    Supported("multiple", "profit", _ANY, "none", ("mip",), _PROFIT_CUTS),
    Supported("multiple", "profit", _ANY, "scenarios", ("mip",), _PROFIT_CUTS),
    Supported("multiple", "profit", _ANY, "sampled", (), _PROFIT_CUTS),
)


class Addition(NamedTuple):
    """A carrier's rule that only some models take. `scenarios` may change the demand alone."""

    allocations: tuple[str, ...]
    uncertainties: tuple[str, ...]


class Clash(NamedTuple):
    """An addition does not work with this `choice` on this `axis`."""

    addition: str
    axis: str
    choice: str


_MOST_MODELS = Addition(("single", "multiple"), ("none", "scenarios"))
ADDITIONS = {
    "max_transit_time": _MOST_MODELS,
    "direct": _MOST_MODELS,
    "sizes": _MOST_MODELS,
    "vehicles": Addition(("single",), ("none",)),
}
METHODS_FOR_ADDITIONS = ("auto", "heuristic", "mip")
SCENARIOS_OF_DISTANCE = "scenarios of distance"


def clashes(
    additions: Collection[str], allocation: str, uncertainty: str, has_capacities: bool
) -> Iterator[Clash]:
    """`uncertainty` is that of a row, or `SCENARIOS_OF_DISTANCE` where any of them changes it.

    >>> list(clashes(["direct", "sizes"], "single", "none", has_capacities=True))
    [Clash(addition='direct', axis='addition', choice='sizes')]
    """
    for name in additions:
        if allocation not in ADDITIONS[name].allocations:
            yield Clash(name, "allocation", f"{allocation} allocation")
        if uncertainty not in ADDITIONS[name].uncertainties:
            yield Clash(name, "uncertainty", uncertainty)
    if "direct" in additions and "vehicles" in additions:
        yield Clash("direct", "addition", "vehicles")
    if "direct" in additions and allocation == "single":
        if "sizes" in additions:
            yield Clash("direct", "addition", "sizes")
        elif has_capacities:
            yield Clash("direct", "capacity", "capacities under single allocation")


def rows_with(
    *,
    allocation: str | None = None,
    objective: str | None = None,
    capacity: str | None = None,
    uncertainty: str | None = None,
) -> list[Supported]:
    """The rows that allow these choices. Empty if they do not go together.

    >>> rows_with(allocation="single", objective="profit")
    []
    """
    return [
        row
        for row in SUPPORTED
        if allocation in (None, row.allocation)
        and objective in (None, row.objective)
        and capacity in (None, *row.capacities)
        and uncertainty in (None, row.uncertainty)
    ]


def nearest_row(allocation: str, objective: str, uncertainty: str) -> Supported | None:
    """The model's own row, or else the one that keeps its uncertainty and then its objective.

    None for an unknown uncertainty.
    """
    return max(
        rows_with(uncertainty=uncertainty),
        key=lambda row: (row.objective == objective, row.allocation == allocation),
        default=None,
    )
