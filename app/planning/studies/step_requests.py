"""The one way from a step to a request."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from app.planning.input.faults import BadInputError, Fault, quote
from app.planning.limits import Limits
from app.planning.networks.network import Network
from app.planning.requests.reading import read_request
from app.planning.requests.request import Request
from app.planning.studies.scaling import SCALES, scaled_network, with_model_scaled
from app.planning.studies.single_scenario import in_one_future
from app.planning.studies.steps import Step

_LONGEST_NAME = 200


@dataclass(frozen=True, eq=False)
class StepRequests:
    """`plans` has, as they were sent, the base's model and solver, and then each compared model."""

    name: str | None
    network: Network
    plans: list[dict[str, Any]]
    limits: Limits

    def requests(self, steps: Iterable[Step]) -> Iterator[tuple[Step, Request]]:
        """Raises BadInputError at the end, with the faults of all steps."""
        faults: dict[tuple[str | None, str], Fault] = {}
        numbers = 0
        for step in steps:
            known = len(self._scaled)
            try:
                request = self.request(step)
            except BadInputError as refusal:
                for fault in (_in_the_study(fault, step) for fault in refusal.faults):
                    faults.setdefault((fault.path, fault.code), fault)
                continue
            numbers += sum(matrix.size for matrix in request.matrices.values())
            numbers += 2 * request.network.demand.size * (len(self._scaled) - known)
            self._require_room_for(numbers)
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

    def _read(self, step: Step) -> Request:
        plan = self.plans[0]
        if step.model:
            plan = plan | {"model": plan.get("model", {}) | self.plans[step.model]}
        for path, value in step.changes.items():
            plan = _changed(plan, path.split("."), value)
        network = self._network_of(step)
        request = read_request(plan | {"instance": "study"}, self.limits, lambda _: network)
        return with_model_scaled(request, step.scales) if step.scales else request

    @cached_property
    def _base(self) -> Request:
        return self._read(Step("base"))

    @cached_property
    def _scaled(self) -> dict[frozenset[tuple[str, float]], Network]:
        return {}

    def _network_of(self, step: Step) -> Network:
        scales = frozenset((name, by) for name in SCALES if (by := step.scales.get(name, 1)) != 1)
        if not scales:
            return self.network
        if scales not in self._scaled:
            self._scaled[scales] = scaled_network(self.network, step.scales)
        return self._scaled[scales]

    def _require_room_for(self, numbers: int) -> None:
        if numbers > (most := self.limits.max_numbers):
            message = f"The jobs would hold more than {most:,} numbers together."
            remedy = "Ask for fewer at once, or raise HUBLOC_MAX_NUMBERS."
            raise BadInputError.because("limit_exceeded", message, remedy, "$.question")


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
