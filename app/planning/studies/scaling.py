"""A request with all of its demand, costs or capacities scaled, or one of its matrices."""

from collections.abc import Mapping
from dataclasses import replace

from app.planning.input.faults import BadInputError
from app.planning.input.fields import LARGEST_NUMBER
from app.planning.networks.network import Network
from app.planning.networks.schemas import Node, Size
from app.planning.requests.request import Request
from app.planning.requests.uncertainty import Hose, deviation_matrix_name

# Each with what the base must have for it.
SCALES = {
    "demand_scale": None,
    "fixed_cost_scale": "fixed costs",
    "capacity_scale": "capacities",
    "handling_cost_scale": "handling costs",
}


def scales_something(setting: str, request: Request) -> bool:
    if setting == "capacity_scale":
        has_one = any(site.capacity is not None for site in _sites(request.network.nodes))
        return has_one and request.model.capacity != "none"
    if setting == "handling_cost_scale":
        return bool(request.network.handling_cost.any())
    return setting == "demand_scale" or request.has_fixed_costs


def scaled_network(network: Network, scales: Mapping[str, float]) -> Network:
    nodes = [node.model_copy(deep=node.sizes is not None) for node in network.nodes]
    for field in ("fixed_cost", "capacity", "handling_cost"):
        for site in _sites(nodes):
            if (amount := getattr(site, field, None)) is not None:
                setattr(site, field, _checked(amount * scales.get(f"{field}_scale", 1)))
    demand = network.demand * scales.get("demand_scale", 1)
    _checked(demand.max())
    return replace(network, nodes=nodes, demand=demand)


def with_model_scaled(request: Request, scales: Mapping[str, float]) -> Request:
    """Demand also stands in classes, scenarios, absolute deviations and the bounds of a hose. A
    matrix may also have a scale of its own, by its name."""
    matrices, model, scale = dict(request.matrices), request.model, scales.get("demand_scale", 1)
    for name, matrix in matrices.items():
        is_demand = name.endswith(".demand") or name == deviation_matrix_name("demand")
        if (multiple := scales.get(name, 1) * (scale if is_demand else 1)) != 1:
            _checked(multiple * matrix.max())
            matrices[name] = multiple * matrix
    if isinstance(hose := model.uncertainty, Hose):
        bounds = {node: _checked(scale * bound) for node, bound in hose.bounds.items()}
        model = model.model_copy(update={"uncertainty": hose.model_copy(update={"bounds": bounds})})
    return replace(request, model=model, matrices=matrices)


def _sites(nodes: list[Node]) -> list[Node | Size]:
    """All that can have a fixed cost and a capacity."""
    return [*nodes, *(size for node in nodes for size in node.sizes or [])]


def _checked(amount: float) -> float:
    if amount > LARGEST_NUMBER:
        message = f"An amount would be {amount:g}, and the largest is {LARGEST_NUMBER:g}."
        raise BadInputError.because("out_of_range", message, "Use a smaller scale.")
    return amount
