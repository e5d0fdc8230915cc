"""The nominal demand and distance, and the scenarios around them."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.files.readers.cells.numbers import Numbers
from app.files.readers.evidence.table_names import names_a_scenario, scenario_in
from app.files.readers.evidence.words import key_of
from app.files.readers.findings import Findings
from app.files.readers.network.node_lookup import NodeLookup
from app.files.readers.network.pairs import (
    Entries,
    by_scenario,
    count_repeats,
    demand_of,
    distance_of,
    entries_of,
)
from app.files.readers.network.periods import periods_of
from app.files.readers.options import SCENARIO_ROLES, ImportOptions, Role
from app.files.readers.tables.table import Table
from app.planning.input.faults import BadInputError, TooLargeError, quote, some_of
from app.planning.limits import Limits
from solvers.arrays import Floats

# As for probabilities in a request.
_WRITTEN_ROUNDING = 1.001e-4
# Below this share of filled cells, a list of pairs is shorter than a matrix.
_SPARSE = 0.1


@dataclass
class Futures:
    """`scenarios` are as a request lists them."""

    demand: Floats
    distance: Floats | None
    scenarios: list[dict[str, Any]]


class PairTables:
    def __init__(
        self,
        tables: list[Table],
        lookup: NodeLookup,
        numbers: Numbers,
        options: ImportOptions,
        findings: Findings,
    ) -> None:
        self._ids, self._options, self._findings = lookup.ids, options, findings
        self._names: dict[str, str] = {}
        # By role, and then by scenario. The nominal table has None.
        self._entries: dict[Role, dict[str | None, Entries]] = defaultdict(dict)
        self._chances: dict[str, float] = {}
        self._chance_table = next((one for one in tables if one.role == "probability"), None)
        for table in tables:
            if table.role in SCENARIO_ROLES:
                self._add_table(entries_of(table, lookup, numbers, findings))
        if options.scenarios_by:
            self._names = dict(sorted(self._names.items()))
        if self._chance_table:
            self._read_chances(self._chance_table, numbers)

    @property
    def has_distances(self) -> bool:
        return bool(self._entries["distance"])

    def futures(self, limits: Limits, without_distances: Mapping[Table, str]) -> Futures:
        """`without_distances` says for each table of distances how to do without it."""
        self._check_size(limits)
        chances, options = self._probabilities(), self._options

        def demand_in(entries: Entries) -> Floats:
            demand = demand_of(entries, len(self._ids))
            if options.drop_self_demand:
                np.fill_diagonal(demand, 0)
            return demand

        def distance_in(entries: Entries) -> Floats:
            otherwise = without_distances.get(entries.table, "")
            return distance_of(entries, self._ids, otherwise, self._findings)

        demand = self._nominal("demand", demand_in, chances)
        distance = self._nominal("distance", distance_in, chances) if self.has_distances else None
        self._findings.stop_on_faults()
        total = (float(demand.sum()) or 1.0) if options.normalise_demand else 1.0
        scenarios = []
        for key, name in self._names.items():
            scenario: dict[str, Any] = {"name": name[:200], "probability": chances[key]}
            if entries := self._entries["demand"].get(key):
                scenario["demand"] = self._shortest(demand_in(entries) / total)
            if entries := self._entries["distance"].get(key):
                scenario["distance"] = distance_in(entries).tolist()
            scenarios.append(scenario)
        return Futures(demand / total, distance, scenarios)

    def _add_table(self, whole: Entries) -> None:
        table, options, repeats = whole.table, self._options, 0
        labels = table.keys.get("scenario")
        if options.scenarios_by and table.role == "demand":
            dates = table.keys["date"]
            labels = periods_of(dates, options.scenarios_by, options.date_order, self._findings)
        for name, entries in by_scenario(whole, labels, self._findings):
            self._add(name, entries)
            if table.role == "demand" and table.layout == "list" and not table.counts_rows:
                repeats += count_repeats(entries, len(self._ids))
        if repeats:
            self._findings.warn(f"{table}: {repeats:,} rows repeat a pair, and are added to it.")

    def _add(self, name: str | None, entries: Entries) -> None:
        key, table = name and _key(name), entries.table
        rival = self._entries[table.role].get(key)
        # The proposal leaves several demands of one kind only if they are to be added up.
        is_alike = rival and ("scenario" in table.keys) == ("scenario" in rival.table.keys)
        if rival and is_alike and table.role == "demand":
            entries = rival.followed_by(entries)
        elif rival:
            message = f"The {table.role} of {quote(name or 'nominal')} is also in {rival.table}."
            remedy = "Leave one out with the option role."
            self._findings.add(table.values.fault(0, "ambiguous_role", message, remedy, "role"))
        self._entries[table.role][key] = entries
        if name and key:
            self._names.setdefault(key, name)

    def _read_chances(self, table: Table, numbers: Numbers) -> None:
        values = numbers.read(table.values, "probability").ravel().tolist()
        names = table.keys["scenario"].texts if "scenario" in table.keys else []
        keys = {name: _key(name) for name in set(names)}
        for at, (name, value) in enumerate(zip(names, values, strict=False)):
            if math.isnan(value):
                continue
            if keys[name] not in self._names:
                message = f"No table holds the scenario {quote(name)}."
                remedy = f"The scenarios are: {some_of(list(self._names.values())) or 'none'}."
                self._findings.add(table.values.fault(at, "missing_table", message, remedy))
            elif (earlier := self._chances.setdefault(keys[name], value)) != value:
                message = f"The probability of {quote(name)} is given as {earlier:g} and {value:g}."
                self._findings.add(table.values.fault(at, "invalid_value", message, "Keep one."))

    def _probabilities(self) -> dict[str, float]:
        names, table = self._names, self._chance_table
        if not names:
            return {}
        if table is None and self._options.scenarios_by:
            return dict.fromkeys(names, 1 / len(names))
        if table is None:
            self._findings.warn(
                f"No probabilities are given, so these scenarios are equally likely: "
                f"{some_of(list(names.values()))}."
            )
            return dict.fromkeys(names, 1 / len(names))
        total = math.fsum(self._chances.values())
        if lacking := [name for key, name in names.items() if key not in self._chances]:
            message = f"These scenarios have no probability: {some_of(lacking)}."
        elif min(abs(total - 1), abs(total / 100 - 1)) > _WRITTEN_ROUNDING:
            message = f"The probabilities add up to {total:.10g}."
        else:
            return {key: self._chances[key] / total for key in names}
        remedy = "Give each scenario one, so that they add up to 1, or to 100%."
        raise BadInputError(table.values.fault(0, "out_of_range", message, remedy))

    def _nominal(
        self, role: Role, matrix_of: Callable[[Entries], Floats], chances: dict[str, float]
    ) -> Floats:
        tables = self._entries[role]
        if None in tables:
            return matrix_of(tables[None])
        if not tables:
            return np.zeros((len(self._ids), len(self._ids)))
        if lacking := [name for key, name in self._names.items() if key not in tables]:
            message = f"There is no nominal {role}, and none for {some_of(lacking)}."
            source = next(iter(tables.values())).table.source
            raise source.refusal("missing_table", message, f"Add a table of the nominal {role}.")
        count = len(chances)
        self._findings.warn(
            f"No nominal {role} is given, so it is the mean of the {count:,} scenarios."
        )
        mean = np.zeros((len(self._ids), len(self._ids)))
        for key, chance in chances.items():
            mean += chance * matrix_of(tables[key])
        return mean

    def _check_size(self, limits: Limits) -> None:
        numbers = sum(map(len, self._entries.values())) * len(self._ids) ** 2
        for count, limit, noun in (
            (len(self._names), limits.max_scenarios, "scenarios"),
            (numbers, limits.max_numbers, "numbers"),
        ):
            if self._names and count > limit:
                message = f"The tables make {count:,} {noun}, and the limit is {limit:,}."
                remedy = f"Use fewer scenarios, or raise HUBLOC_MAX_{noun.upper()}."
                raise TooLargeError.because("limit_exceeded", message, remedy)

    def _shortest(self, demand: Floats) -> list[Any]:
        if np.count_nonzero(demand) >= _SPARSE * demand.size:
            return list(demand.tolist())
        return [
            {"origin": self._ids[i], "destination": self._ids[j], "amount": float(demand[i, j])}
            for i, j in np.argwhere(demand).tolist()
        ]


def _key(name: str) -> str:
    """The sheet `Scenario 1` is the scenario `1`."""
    return key_of(scenario_in(name) if names_a_scenario(name) else name)
