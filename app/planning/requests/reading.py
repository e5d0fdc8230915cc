"""From a request as it was sent to one that can be solved."""

from collections.abc import Callable
from typing import Any

from app.planning.input.faults import Faults, NotFoundError
from app.planning.input.validation import read
from app.planning.limits import Limits
from app.planning.networks.network import Network
from app.planning.networks.reading import read_network
from app.planning.requests import hub_rules
from app.planning.requests.additions import refuse_clashing_additions
from app.planning.requests.assignments import check_assignments
from app.planning.requests.classes import read_classes
from app.planning.requests.combinations import (
    benders_variants,
    refuse_rules_beyond_benders,
    refuse_unsupported,
)
from app.planning.requests.notify import read_notify
from app.planning.requests.problem import problem_of
from app.planning.requests.promise import read_promise
from app.planning.requests.request import Request, factors_of
from app.planning.requests.schemas import (
    FactorOverrides,
    FilledClass,
    FilledModel,
    JobRequest,
    Model,
    Solver,
)
from app.planning.requests.uncertainty import FilledUncertainty
from app.planning.requests.uncertainty_reading import Context, read_uncertainty
from solvers.benders.size_limits import master_too_large
from solvers.formulations.size_limits import too_large


def read_request(
    document: object,
    limits: Limits,
    stored_network: Callable[[str], Network],
    *,
    is_draft: bool = False,
) -> Request:
    """Check a request and fill in its defaults. Raises BadInputError with every fault.

    A draft is not solved, so it needs no limit on its hubs yet.
    """
    faults = Faults()
    sent = read(JobRequest, document, faults)
    if sent is None:
        raise faults.refusal()
    network = _network_of(sent.instance, limits, stored_network, faults.at("instance"))
    limit_is_unreadable = _limit_may_be_among(faults)
    capacity = "none" if faults.at("model", "capacity") else _capacity_of(sent.model, network)
    refuse_clashing_additions(sent, network, capacity, faults)
    refuse_unsupported(sent, capacity, faults)
    refuse_rules_beyond_benders(sent, network, faults.at("solver", "method"))
    solver = _within_time_limit(sent.solver, limits, faults.at("solver", "time_limit"))
    if solver.method == "benders" and solver.variant is None:
        default = next(iter(benders_variants(sent.model)), None)
        solver = solver.model_copy(update={"variant": default})
    notify = read_notify(sent.notify, limits.webhook_hosts, faults.at("notify"))
    at_hubs = faults.at("model", "hubs")
    hub_rules.check_rules_alone(sent.model, at_hubs)
    check_assignments(sent.model.assignments, network, faults.at("model", "assignments"))
    at_classes = faults.at("model", "demand_classes")
    classes, matrices = (
        ([], {})
        if network is None
        else read_classes(sent.model.demand_classes or [], network, limits, at_classes)
    )
    context = Context(sent.model, network, matrices, limits)
    uncertainty = read_uncertainty(
        sent.model.uncertainty, context, faults.at("model", "uncertainty")
    )
    promise, promise_matrix = read_promise(
        sent.model.max_transit_time, network, faults.at("model", "max_transit_time")
    )
    if network is None:
        raise faults.refusal()

    request = Request(
        name=sent.name,
        instance_id=sent.instance if isinstance(sent.instance, str) else None,
        network=network,
        model=_filled(sent.model, network, classes, uncertainty, promise),
        matrices=matrices | promise_matrix,
        solver=solver,
        priority=sent.priority,
        notify=notify,
    )
    hub_rules.check_rules_on_network(request, at_hubs)
    if not (limit_is_unreadable or is_draft):
        hub_rules.check_hubs_are_limited(request, at_hubs)
    if not faults:
        _refuse_large_formulation(request, faults.at("solver", "method"))
    if faults:
        raise faults.refusal()
    return request


def _network_of(
    instance: object, limits: Limits, stored_network: Callable[[str], Network], faults: Faults
) -> Network | None:
    if not isinstance(instance, str):
        return read_network(instance, limits, faults)
    try:
        return stored_network(instance)
    except NotFoundError as missing:
        faults.add("unknown_instance", str(missing), missing.faults[0].remedy)
        return None


def _capacity_of(model: Model, network: Network | None) -> str:
    return model.capacity or ("collected" if network and network.has_capacities else "none")


def _filled(
    model: Model,
    network: Network,
    classes: list[FilledClass],
    uncertainty: FilledUncertainty | None,
    max_transit_time: float | None,
) -> FilledModel:
    defaults: dict[str, Any] = {
        "capacity": _capacity_of(model, network),
        "cost_factors": FactorOverrides(**factors_of(network, model.cost_factors).model_dump()),
        "demand_classes": classes or None,
        "uncertainty": uncertainty,
        "max_transit_time": max_transit_time,
    }
    return FilledModel.model_construct(**dict(model) | defaults)


def _within_time_limit(solver: Solver, limits: Limits, faults: Faults) -> Solver:
    longest = limits.max_job_seconds
    if solver.time_limit > longest and "time_limit" in solver.model_fields_set:
        message = f"{solver.time_limit:g} s is past the limit of {longest:g} s for a job."
        faults.add("limit_exceeded", message, "Ask for less, or raise HUBLOC_MAX_JOB_SECONDS.")
    return solver.model_copy(update={"time_limit": min(solver.time_limit, longest)})


def _refuse_large_formulation(request: Request, faults: Faults) -> None:
    method, variant = request.solver.method, request.solver.variant
    if method in ("auto", "heuristic"):
        return
    outline = problem_of(request, in_outline=True)
    if message := master_too_large(outline, variant) if variant else too_large(outline, method):
        faults.add("limit_exceeded", message, 'Use "auto", which has no such limit.')


def _limit_may_be_among(faults: Faults) -> bool:
    """Whether a field that could not be read may have held the fixed costs or the hub count."""
    return any(
        fault.code == "unknown_field"
        or {"hubs", "fixed_cost", "sizes"} & set(place)
        or place == ("model",)
        for place, fault in faults
    )
