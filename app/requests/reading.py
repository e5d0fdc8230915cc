"""From a request as it was sent to one that can be solved."""

from collections.abc import Callable
from dataclasses import replace

from app.input.faults import Faults, NotFoundError
from app.input.validation import read
from app.instances.network import Network
from app.instances.reading import read_network
from app.requests import hub_rules
from app.requests.request import Request
from app.requests.schemas import FactorOverrides, JobRequest, Solver
from app.requests.support import refuse_unsupported
from app.settings import Settings


def read_request(
    document: object, settings: Settings, stored_network: Callable[[str], Network]
) -> Request:
    """Check a request and fill in its defaults. Raises BadInputError with every fault."""
    faults = Faults()
    sent = read(JobRequest, document, faults)
    if sent is None:
        raise faults.refusal()

    network = None
    instance_id = sent.instance if isinstance(sent.instance, str) else None
    if instance_id is None:
        network = read_network(sent.instance, settings, faults.at("instance"))
    else:
        try:
            network = stored_network(instance_id)
        except NotFoundError as missing:
            faults.at("instance").add("unknown_instance", str(missing), missing.faults[0].remedy)

    limit_is_unreadable = _limit_may_be_among(faults)
    has_capacities = network is not None and any(n.capacity is not None for n in network.nodes)
    refuse_unsupported(sent, has_capacities, faults)
    solver = _within_time_limit(sent.solver, settings, faults.at("solver", "time_limit"))
    at_hubs = faults.at("model", "hubs")
    hub_rules.check_rules_alone(sent.model.hubs, at_hubs)
    if network is None:
        raise faults.refusal()

    request = Request(
        name=sent.name, instance_id=instance_id, network=network, model=sent.model, solver=solver
    )
    hub_rules.check_rules_on_network(request, at_hubs)
    if not limit_is_unreadable:
        hub_rules.check_hubs_are_limited(request, at_hubs)
    if faults:
        raise faults.refusal()
    factors = FactorOverrides(**request.factors.model_dump())
    model = sent.model.model_copy(update={"capacity": "none", "cost_factors": factors})
    return replace(request, model=model)


def _within_time_limit(solver: Solver, settings: Settings, faults: Faults) -> Solver:
    longest = settings.max_job_seconds
    if solver.time_limit > longest and "time_limit" in solver.model_fields_set:
        message = f"{solver.time_limit:g} s is past the limit of {longest:g} s for a job."
        faults.add("limit_exceeded", message, "Ask for less, or raise HUBLOC_MAX_JOB_SECONDS.")
    return solver.model_copy(update={"time_limit": min(solver.time_limit, longest)})


def _limit_may_be_among(faults: Faults) -> bool:
    """Whether a field that could not be read may have held the fixed costs or the hub count."""
    return any(
        fault.code == "unknown_field" or {"hubs", "fixed_cost"} & set(place) or place == ("model",)
        for place, fault in faults
    )
