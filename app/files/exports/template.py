"""A workbook to fill in, which imports as it is."""

from app.files.writers.spreadsheets import workbook_of

_INSTRUCTIONS = (
    "How to fill this in",
    "Replace the example rows. Their positions are real, and all other figures are modelled.",
    "nodes: a row for each place. Only id is required.",
    "    lat and lon are in degrees. Head them x and y for positions on a plane.",
    "    fixed_cost is what a hub costs there. Without any, say how many hubs you want.",
    "    capacity is the most that a hub there can collect. Blank is unlimited.",
    "    candidate is no where a hub cannot be.",
    "demand: a row for each pair that sends something. A matrix with the ids as labels also works.",
    "    For several futures, add the columns scenario and probability.",
    "distance: leave it empty for straight lines in km. Else list every pair, at least one way.",
    "cost factors: the cost of one unit over one unit of distance, to, between and from the hubs.",
)


def template() -> bytes:
    nodes = [
        ("id", "name", "lat", "lon", "fixed_cost", "capacity", "candidate"),
        ("PAR", "Paris", 48.86, 2.35, 40_000, None, "yes"),
        ("LYS", "Lyon", 45.76, 4.84, 30_000, 400, "yes"),
        ("MRS", "Marseille", 43.3, 5.37, 30_000, None, "yes"),
        ("LIL", "Lille", 50.63, 3.06, None, None, "no"),
    ]
    demand = [
        ("origin", "destination", "demand"),
        *[("PAR", "LYS", 120), ("PAR", "MRS", 90), ("LYS", "PAR", 100), ("LYS", "MRS", 60)],
        *[("MRS", "LIL", 30), ("LIL", "PAR", 80), ("LIL", "LYS", 25)],
    ]
    factors = [("factor", "value"), ("collection", 1), ("transfer", 0.75), ("distribution", 1)]
    return workbook_of(
        {
            "instructions": [(line,) for line in _INSTRUCTIONS],
            "nodes": nodes,
            "demand": demand,
            "distance": [("origin", "destination", "distance")],
            "cost factors": factors,
        }
    )
