"""A network as GeoJSON: a point for each node, and a line for each link."""

import json
import math
from typing import Any

from app.files.exports.baseline_sheets import changes_of
from app.files.exports.result_sheets import Answer, node_figures, units_of
from app.planning.input.faults import ConflictError
from app.planning.networks.network import Network

Position = tuple[float, float]


def positions_of(network: Network) -> tuple[str, list[Position]]:
    """Their kind, and the position of each node."""
    for kind, axes in (("lon/lat", ("lon", "lat")), ("x/y", ("x", "y"))):
        positions = [(getattr(node, axes[0]), getattr(node, axes[1])) for node in network.nodes]
        if all(None not in position for position in positions):
            return kind, positions
    message = "GeoJSON needs the position of every node."
    remedy = "Give the nodes lat and lon, or use svg, which lays them out from their distances."
    raise ConflictError.because("missing_position", message, remedy)


def geojson_of(answer: Answer) -> bytes:
    network, result = answer.request.network, answer.result
    kind, positions = positions_of(network)
    hubs, loads = set(result.hubs or []), {one.hub: one for one in result.hub_loads or []}
    figures = node_figures(network)
    if result.baseline is not None:
        figures["change"] = changes_of(result.baseline)
    if network.has_sizes:
        figures["size"] = result.sizes or {}
    features = []
    for node, position in zip(network.nodes, positions, strict=True):
        load = loads.get(node.id)
        properties = {
            "kind": "hub" if node.id in hubs else "node",
            "id": node.id,
            "name": node.name,
            "hub": (result.allocation or {}).get(node.id),
            "load": load and load.load,
            "capacity": load and load.capacity,
            **{field: by_node.get(node.id) for field, by_node in figures.items()},
        }
        features.append(_feature({"type": "Point", "coordinates": position}, properties))
    for link in result.links or []:
        start, end = (positions[network.index[node]] for node in (link.origin, link.destination))
        line = _line_on_the_globe(start, end) if kind == "lon/lat" else _line(start, end)
        features.append(_feature(line, {"kind": "link"} | link.model_dump()))
    collection = {"type": "FeatureCollection", "name": answer.title, "positions": kind}
    about = {"units": units_of(network)} | result.model_dump(include={"summary", "baseline"})
    about = {member: value for member, value in about.items() if value}
    return json.dumps(collection | about | {"features": features}).encode()


def _feature(geometry: dict[str, Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _line(start: Position, end: Position) -> dict[str, Any]:
    return {"type": "LineString", "coordinates": [start, end]}


def _line_on_the_globe(start: Position, end: Position) -> dict[str, Any]:
    """The short way round. RFC 7946 cuts a line in two where it crosses the 180th meridian."""
    if abs(start[0] - end[0]) <= 180:
        return _line(start, end)
    edge = math.copysign(180, start[0])
    # An end on the meridian itself lies on both sides of it.
    if start[0] == edge:
        return _line((-edge, start[1]), end)
    if end[0] == -edge:
        return _line(start, (edge, end[1]))
    share = (edge - start[0]) / (end[0] + 2 * edge - start[0])
    lat = start[1] + share * (end[1] - start[1])
    return {"type": "MultiLineString", "coordinates": [[start, (edge, lat)], [(-edge, lat), end]]}
