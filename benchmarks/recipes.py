"""Seeded problems on the AP data, for the models whose published values rest on unknown draws."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.planning.requests.draws import ScenarioDrawer
from app.planning.requests.uncertainty import Distribution
from benchmarks.published import Row, profit_rows
from solvers import Budget, CostFactors, Deviations, Problem, Sampled, Scenario, Scenarios
from solvers.arrays import Floats

_SCENARIOS = 5
# Capacities in five scenarios on 200 nodes are solved to this gap only.
_HARD_GAP = "0.005"


@dataclass(frozen=True)
class BudgetRow(Row):
    """After Zetina, Contreras, Cordeau and Nikbakhsh: deviations uniform up to Ω times nominal."""

    def problem(self) -> Problem:
        plain, random = super().problem(), np.random.default_rng(0)
        plain.factors = CostFactors(transfer=float(self["transfer"]))

        def deviations(nominal: Floats) -> Deviations:
            amount = random.uniform(0, float(self["omega"]) * nominal)
            budget = round(float(self["budget_share"]) * np.count_nonzero(amount), 9)
            return Deviations(amount, math.ceil(budget))

        demand, links = deviations(plain.demand), deviations(plain.distance)
        return plain.under(
            Budget(
                demand=None if self["kind"] == "links" else demand,
                distance=None if self["kind"] == "demand" else links,
            )
        )


@dataclass(frozen=True)
class ScenarioRow(Row):
    """After Rostami and others: five Poisson scenarios, in which nodes vary by up to a half."""

    def problem(self) -> Problem:
        plain, law = super().problem(), Distribution(distribution="poisson", node_spread=0.5)
        draw = ScenarioDrawer(plain.class_demand, plain.distance, law, None, seed=0)
        listed = [
            Scenario(demand=draw(s).demand, probability=1 / _SCENARIOS) for s in range(_SCENARIOS)
        ]
        return plain.under(Scenarios(listed, fixed_allocation=self["kind"] == "fixed"))


@dataclass(frozen=True)
class SampledRow(Row):
    """After Taherkhani, Alumur and Hosseini: 60 replications of 50 normal draws, then 10,000."""

    def problem(self) -> Problem:
        plain, law = super().problem(), Distribution(distribution="normal", cv=0.5)
        draw = ScenarioDrawer(plain.class_demand, plain.distance, law, None, seed=0)
        return plain.under(Sampled(draw, sample_size=50, replications=60, evaluation_size=10_000))


def uncertain_rows() -> list[Row]:
    sampled = (
        SampledRow(row.columns | {"kind": "sampled"}) for row in profit_rows() if row.size <= 50
    )
    return [*budget_rows(50), *scenario_rows(50, 200), *sampled]


def budget_rows(size: int) -> Iterator[Row]:
    network = {"instance": f"ap{size}", "allocation": "multiple", "fixed_cost": "L"}
    for kind, transfer, omega, share in itertools.product(
        ("demand", "links", "both"), ("0.2", "0.5", "0.8"), ("0.5", "1"), ("0.05", "0.15")
    ):
        yield BudgetRow(
            network | {"kind": kind, "transfer": transfer, "omega": omega, "budget_share": share}
        )


def scenario_rows(*sizes: int) -> Iterator[Row]:
    for kind, size in itertools.product(("scenarios", "fixed"), sizes):
        network = {"instance": f"ap{size}", "allocation": "single", "kind": kind}
        for count in "2345":
            yield ScenarioRow(network | {"hub_count": count})
        for costs, capacities in itertools.product("LT", ("", "L", "T")):
            gap = _HARD_GAP if capacities and size == 200 else ""
            yield ScenarioRow(network | {"fixed_cost": costs, "capacity": capacities, "gap": gap})
