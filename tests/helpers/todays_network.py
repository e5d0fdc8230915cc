"""The three nodes of `small_request`, with handling costs and a network of today."""

import copy

from tests.helpers.networks import small_request

TODAY = {"A": "A", "B": "A", "C": "C"}
PINS = {node: [hub] for node, hub in TODAY.items()}


def todays_request(**model):
    request = small_request(**copy.deepcopy(model))
    instance = request["instance"]
    for node, cost in zip(instance["nodes"], (1, 0.5, 2), strict=True):
        node |= {"handling_cost": cost, "current_hub": TODAY[node["id"]]}
    instance["nodes"][1]["name"] = "Bern"
    instance["units"] = {"demand": "parcels", "distance": "km", "money": "EUR"}
    return request
