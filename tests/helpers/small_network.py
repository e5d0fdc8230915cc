"""One network of five towns, and its tables in any wording."""

from tests.helpers.table_files import delimited

TOWNS = ["Aston", "Brill", "Crewe", "Derry", "Ely"]
POSITIONS = [(52.51, -1.88), (51.82, -1.05), (53.09, -2.44), (54.99, -7.31), (52.39, 0.26)]
DEMAND = [
    [0, 37, 112, 8, 64],
    [5, 0, 240, 19, 0],
    [81, 13, 0, 150, 46],
    [29, 0, 7, 0, 93],
    [174, 58, 3, 21, 0],
]
DISTANCE = [
    [0, 121, 94, 602, 188],
    [121, 0, 209, 715, 137],
    [94, 209, 0, 519, 251],
    [602, 715, 519, 0, 763],
    [188, 137, 251, 763, 0],
]
PAIRS = [(i, j) for i in range(5) for j in range(5) if DEMAND[i][j]]


def lanes(header, pattern, towns=TOWNS):
    """A line for each flow, from its ends o and d, their positions, q, km and its number k."""
    lines = [
        pattern.format(
            o=towns[i], d=towns[j], q=DEMAND[i][j], km=DISTANCE[i][j], k=k, n=70_001 + 3 * k,
            op=POSITIONS[i], dp=POSITIONS[j], r=k * 7 % 5 + 1, oz=41_233 + 907 * i,
        )
        for k, (i, j) in enumerate(PAIRS, 1)
    ]  # fmt: skip
    return "\n".join([header, *lines] if header else lines) + "\n"


def places(header="id,lat,lon", pattern="{t},{lat},{lon}", towns=TOWNS, extra=None):
    """A line for each town t, from its position, its number k and its entry e in `extra`."""
    rows = zip(towns, POSITIONS, extra or towns, strict=True)
    lines = [
        pattern.format(t=town, lat=lat, lon=lon, k=k, e=entry, west=abs(lon), side="EW"[lon < 0])
        for k, (town, (lat, lon), entry) in enumerate(rows, 1)
    ]
    return "\n".join([header, *lines] if header else lines) + "\n"


def matrix(table, corner="", towns=TOWNS):
    return [[corner, *towns], *([town, *row] for town, row in zip(towns, table, strict=True))]


def turned(table):
    return [list(row) for row in zip(*table, strict=True)]


NODES, LANES = places(), lanes("origin,destination,demand", "{o},{d},{q}")
FILES = {"nodes.csv": NODES, "demand.csv": LANES}


def as_csv(rows):
    return rows if isinstance(rows, str | bytes) else delimited(rows)


def flows_of(network, towns=TOWNS):
    order = [network.index[town] for town in towns]
    return network.demand[order][:, order].tolist()


def positions_of(network, towns=TOWNS):
    nodes = [network.nodes[network.index[town]] for town in towns]
    return [(round(node.lat, 2), round(node.lon, 2)) for node in nodes]
