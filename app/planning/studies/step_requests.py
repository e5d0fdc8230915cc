"""The one way from a step to a request."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from app.planning.input.faults import BadInputError, Fault, quote
from app.planning.limits import Limits
from app.planning.networks.network import Network
from app.planning.requests.reading import read_request
from app.planning.requests.request import Request
from app.planning.requests.size import size_of
from app.planning.requests.uncertainty import QUANTITIES
from app.planning.studies.scaling import SCALES, scaled_network, with_model_scaled
from app.planning.studies.single_scenario import in_one_future
from app.planning.studies.sizes import in_sizes
from app.planning.studies.steps import Step

_LONGEST_NAME = 200
# Reading and storing a listed scenario or a class takes as long as so many numbers of a table.
_NUMBERS_PER_ENTRY = 250


class _NetworkChange(NamedTuple):
    """Steps that agree in this share one copy of the network."""

    scales: frozenset[tuple[str, float]]
    sizes: frozenset[tuple[str, str]]
    sizes_are_settled: bool


@dataclass(frozen=True, eq=False)
class StepRequests:
    """`plans` has, as they were sent, the base's model and solver, and then each compared model."""

    name: str | None
    network: Network
    plans: list[dict[str, Any]]
    limits: Limits

    def requests(self, steps: Sequence[Step]) -> Iterator[tuple[Step, Request]]:
        """Raises BadInputError: at once if they are too large, else with the faults of them all."""
        self._require_room_for(steps)
        faults: dict[tuple[str | None, str], Fault] = {}
        for step in steps:
            try:
                request = self.request(step)
            except BadInputError as refusal:
                for fault in (_in_the_study(fault, step) for fault in refusal.faults):
                    faults.setdefault((fault.path, fault.code), fault)
                # Past the limit on faults, every further step would take as long to say the same.
                if refusal.faults[-1].code == "more_faults":
                    break
                continue
            if not faults:
                yield step, request
        if faults:
            raise BadInputError(*faults.values())

    def request(self, step: Step) -> Request:
        request = (
            self._read(step) if step.future is None else in_one_future(self._base, step.future)
        )
        name = f"{self.name}: {step.label}" if self.name else step.label
        return replace(request, name=name[-_LONGEST_NAME:], instance_id=None)

    def _plan_of(self, step: Step) -> dict[str, Any]:
        plan = self.plans[0]
        if step.model:
            plan = plan | {"model": plan.get("model", {}) | self.plans[step.model]}
        for path, value in step.changes.items():
            plan = _changed(plan, path.split("."), value)
        return plan

    def _read(self, step: Step) -> Request:
        plan, network = self._plan_of(step), self._network_of(step)
        request = read_request(plan | {"instance": "study"}, self.limits, lambda _: network)
        return with_model_scaled(request, step.scales) if step.scales else request

    @cached_property
    def _base(self) -> Request:
        return self._read(Step("base"))

    @cached_property
    def _copies(self) -> dict[_NetworkChange, Network]:
        return {}

    def _network_of(self, step: Step) -> Network:
        if not any(change := self._change_of(step)):
            return self.network
        if change not in self._copies:
            network = scaled_network(self.network, step.scales)
            are_settled = change.sizes_are_settled
            self._copies[change] = in_sizes(network, step.sizes or {}, are_settled=are_settled)
        return self._copies[change]

    def _change_of(self, step: Step) -> _NetworkChange:
        return _NetworkChange(
            frozenset((name, by) for name in SCALES if (by := step.scales.get(name, 1)) != 1),
            frozenset((step.sizes or {}).items()),
            step.sizes_are_settled and self.network.has_sizes,
        )

    def _require_room_for(self, steps: Sequence[Step]) -> None:
        cells, most = self.network.demand.size, self.limits.max_numbers
        copies = set(filter(any, map(self._change_of, steps)))
        numbers = (len(QUANTITIES) + (self.network.duration is not None)) * cells * len(copies)
        for step in steps:
            # A step that cannot be made says so in its turn.
            with suppress(BadInputError):
                entries, tables = self._size_of(step)
                numbers += _NUMBERS_PER_ENTRY * entries + cells * tables
            if numbers > most:
                message = (
                    f"The {len(steps):,} jobs would hold more than {most:,} numbers together. Each "
                    f"table and scaled copy of one counts as {cells:,}, and each listed scenario "
                    f"or class as {_NUMBERS_PER_ENTRY}."
                )
                remedy = "Ask for fewer at once, or raise HUBLOC_MAX_NUMBERS."
                raise BadInputError.because("limit_exceeded", message, remedy, "$.question")

    def _size_of(self, step: Step) -> tuple[int, int]:
        """The entries and the tables that its job stores."""
        if step.future is not None:
            return self._size_of_one_future
        size = size_of(self._plan_of(step).get("model"))
        return size.entries, size.stored_tables

    @cached_property
    def _size_of_one_future(self) -> tuple[int, int]:
        request = in_one_future(self._base, 0)
        return 1 + len(request.model.demand_classes or []), max(len(request.matrices), 1)


def _changed(document: Any, path: list[str], value: object) -> Any:
    """A copy, which shares all that is off the path."""
    if not path:
        return value
    step, *rest = path
    if isinstance(document, list) and step.isdigit() and int(step) < len(document):
        at = int(step)
        return [*document[:at], _changed(document[at], rest, value), *document[at + 1 :]]
    if document is not None and not isinstance(document, dict):
        message = f"There is no {quote(step)} in {quote(document)}."
        raise BadInputError.because("unknown_field", message, "Check the path of the setting.")
    fields = document or {}
    return fields | {step: _changed(fields.get(step), rest, value)}


def _in_the_study(fault: Fault, step: Step) -> Fault:
    path = fault.path or ""
    moved = (
        origin + path.removeprefix(start)
        for start, origin in step.origins.items()
        if f"{path}.".startswith((f"{start}.", f"{start}["))
    )
    message = f"For {quote(step.label)}: {fault.message}"
    return fault.model_copy(update={"path": next(moved, step.place), "message": message})
