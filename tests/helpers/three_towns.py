"""Three towns on a line, with units, handling costs and a network of today.

|                                       | fixed | collection | transfer | distribution | handling |
| today: B uses A, and C is a hub too   | 200   | 3          | 16.5     | 7            | 38       |
| the best: all use B                   | 10    | 20         | 0        | 13           | 48       |

That comes to 264.5 and 91. Of the 16 parcels, 11 pass both of today's hubs.
"""


def three_towns(names=("Aston", "Brill", "Crewe"), money="EUR", **model):
    fields = ("id", "name", "x", "fixed_cost", "handling_cost", "current_hub")
    rows = zip("ABC", names, (0, 1, 3), (100, 10, 100), (1, 3, 2), "AAC", strict=True)
    instance = {
        "units": {"demand": "parcels", "distance": "km", "money": money},
        "nodes": [dict(zip(fields, row, strict=True), y=0) for row in rows],
        "demand": [[0, 2, 4], [3, 0, 0], [2, 5, 0]],
        "cost_factors": {"transfer": 0.5},
    }
    return {"instance": instance, "model": model}
