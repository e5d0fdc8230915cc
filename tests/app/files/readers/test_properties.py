"""Random networks in random layouts, whole and damaged."""

import random
from collections import Counter

import pytest

from app.planning.input.faults import RefusalError
from app.planning.networks.reading import read_instance
from app.service.settings import Settings
from tests.helpers.table_files import WORKBOOKS, delimited, read

ID_KINDS = [
    [str(number) for number in range(1, 10)],
    [f"0{number}67" for number in range(1, 10)],
    list("ABCDEXYIJ"),
    ["Zürich", "São Paulo", "東京", "Москва", "St. Gallen", "Paris, TX", "=1+1", "O'Hare", "SUM"],
]


def pair_rows(dice, ids, table, value_header, *, is_distance):
    def order():
        return dice.sample(range(len(ids)), len(ids))

    layout, is_thin = dice.choice(["list", "labelled", "bare"]), dice.random() < 0.5

    def cell(i, j):
        is_left_out = i > j if is_distance else table[i][j] == 0 and layout != "bare"
        return "" if is_thin and is_left_out else table[i][j]

    if layout == "bare":
        return [[cell(i, j) for j in range(len(ids))] for i in range(len(ids))]
    has_totals = not is_distance and dice.random() < 0.4
    if layout == "list":
        ends = dice.choice([("origin", "destination"), ("From", "To"), ("SOURCE", "TARGET")])
        rows = [[ids[i], ids[j], cell(i, j)] for i in order() for j in order() if cell(i, j) != ""]
        return [[*ends, value_header], *rows, *[["Total", "", sum(map(sum, table))]] * has_totals]
    across = order()
    rows = [[ids[i], *(cell(i, j) for j in across), *[sum(table[i])] * has_totals] for i in order()]
    sums = ["Total", *(sum(row[j] for row in table) for j in across)]
    header = [dice.choice(["", "from / to", "id"]), *(ids[j] for j in across)]
    return [header + ["Total"] * has_totals, *rows, *[sums] * has_totals]


def as_text(dice, rows):
    delimiter = dice.choice(",;\t")
    marks = str.maketrans(",.", dice.choice([",.", ".,", " ,"]))
    shape, pad = dice.choice(["{:.2f}", "{:,.2f}"]), dice.choice(["", " "])
    written = [
        [pad + (c if isinstance(c, str) else shape.format(c).translate(marks)) + pad for c in row]
        for row in rows
    ]
    text = delimited(written, delimiter, dice.choice(["\n", "\r\n", "\r"]))
    return text.encode(dice.choice(["utf-8", "utf-8-sig", "utf-16"]))


def random_files(seed):
    """The files, and the ids, demand, distance and fixed costs that they hold."""
    dice = random.Random(seed)
    size = dice.randint(3, 9)
    ids = dice.sample(dice.choice(ID_KINDS), size)

    def amount():
        return dice.randint(1, 40_000) / 4

    demand = [[amount() * (dice.random() < 0.8) for _ in ids] for _ in ids]
    lengths = [[amount() for _ in ids] for _ in ids]
    distance = [
        [lengths[min(i, j)][max(i, j)] * (i != j) for j in range(size)] for i in range(size)
    ]
    costs = [amount() for _ in ids]
    tables = {
        dice.choice(["demand", "Flows"]): pair_rows(dice, ids, demand, "volume", is_distance=False),
        dice.choice(["Distances", "km"]): pair_rows(dice, ids, distance, "km", is_distance=True),
    }
    listed = [[node, cost] for node, cost in zip(ids, costs, strict=True)]
    if dice.random() < 0.5:
        tables["nodes"] = [["ID", "Fixed cost"], *listed]
    else:
        tables["sites"] = [["id", "name"], *([node, f"Depot {node}"] for node in ids)]
        tables["fixed_costs"] = dice.choice([dice.sample(listed, size), [[cost] for cost in costs]])
    for rows in tables.values():
        if dice.random() < 0.3:
            rows.insert(dice.randrange(len(rows)), [])
        if dice.random() < 0.3:
            rows[:0] = [["Network study"], []]
    names = dice.sample(list(tables), len(tables))
    if kind := dice.choice([*WORKBOOKS, *[None] * 12]):
        files = {f"plan.{kind}": WORKBOOKS[kind]({name: tables[name] for name in names})}
    else:
        files = {f"{name}.csv": as_text(dice, tables[name]) for name in names}
    return files, (ids, demand, distance, costs)


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 300, 50))
def test_what_is_written_is_read_back(first):
    for seed in range(first, first + 50):
        files, written = random_files(seed)
        network = read(files).network
        costs = [node.fixed_cost for node in network.nodes]
        found = network.ids, network.demand.tolist(), network.distance.tolist(), costs
        assert found == written, seed


def damaged(dice, data):
    data = bytearray(data)
    for _ in range(dice.choice([1, 1, 2, 10])):
        at = dice.randint(0, len(data))
        end = at + dice.choice([0, 1, 1, 5, 50, len(data)])
        pieces = [b"", b"\n", b",", b";", b'"', b"-", b"e9", b"Total", dice.randbytes(2), data[:at]]
        data[at:end] = dice.choice(pieces)
    return bytes(data)


@pytest.mark.slow
@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("first", range(0, 400, 100))
def test_a_damaged_file_gives_a_clear_refusal_or_a_valid_instance(first):
    refusals = []
    for seed in range(first, first + 100):
        files, dice = random_files(seed)[0], random.Random(-seed)
        name = dice.choice(list(files))
        try:
            network = read(files | {name: damaged(dice, files[name])}).network
        except RefusalError as refusal:
            refusals += refusal.faults
        else:
            read_instance(network.as_document(), Settings())
    assert len(refusals) > 30
    for fault in refusals:
        assert fault.remedy
        assert (fault.message + fault.remedy).isprintable()
        assert fault.file or fault.code in ("missing_table", "missing_distance", "more_faults")


AWKWARD = [
    "Total Quay", "Paris Total", "Port of Aston North Quay", "Aston Freight Ltd.", "#5", "From",
    "Gate: north", "Sum of Parts", "Destination Park", "May", "Van", "2nd Avenue", "N", "Cost",
]  # fmt: skip
ENDS = [("Ship From", "Ship To"), ("Shipper", "Consignee"), ("Van", "Naar"), ("Lähtö", "Kohde")]
QUANTITIES = ["demand", "Pieces", "Weight (kg)", "Miktar", "Bales", "Määrä"]
# Each has a header that tells, one that does not, and a value from the row and its origin.
UNRELATED = [
    ("Order No", "Tilaus", lambda dice, k, i: 70_001 + k),
    ("Shipment", "Lähetys", lambda dice, k, i: 48_210_000 + dice.randrange(9000)),
    ("Ship date", "Päivä", lambda dice, k, i: f"2026-03-{dice.randint(1, 28):02}"),
    ("Year", "Vuosi", lambda dice, k, i: dice.choice([2025, 2026])),
    ("Month", "Kuukausi", lambda dice, k, i: dice.randint(1, 12)),
    ("Unit price", "Hinta", lambda dice, k, i: dice.randint(4, 400) / 4),
    ("Origin postcode", "Postinumero", lambda dice, k, i: 41_233 + 907 * i),
    ("Lead time (days)", "Kesto", lambda dice, k, i: dice.randint(1, 4)),
    ("Carrier", "Kuljettaja", lambda dice, k, i: dice.choice(["Fast & Co", "Slow"])),
]


def with_unrelated_columns(dice, header, rows, owners, kinds):
    for *headers, value_of in dice.sample(kinds, dice.randint(0, 4)):
        header = [*header, dice.choice([headers[0]] * 3 + [headers[1]])]
        rows = [
            [*row, value_of(dice, k, i)]
            for k, (row, i) in enumerate(zip(rows, owners, strict=True))
        ]
    order = dice.sample(range(len(header)), len(header))
    return [[row[j] for j in order] for row in [header, *rows]]


def cluttered_files(seed):
    """The files, the headers of the ends and the quantity, and the flows and positions."""
    dice = random.Random(seed)
    ids = dice.sample(dice.choice([AWKWARD, AWKWARD, *ID_KINDS]), dice.randint(4, 8))
    placed = {node: (dice.randint(4500, 5400) / 100, dice.randint(300, 1500) / 100) for node in ids}
    pairs = [(a, b) for a in ids for b in ids if a != b]
    flows = {pair: dice.randint(1, 900) for pair in dice.sample(pairs, len(pairs) * 3 // 4)}
    needed = [*dice.choice(ENDS), dice.choice(QUANTITIES)]
    rows, origins = (
        [[*pair, amount] for pair, amount in flows.items()],
        [ids.index(a) for a, _ in flows],
    )
    log = with_unrelated_columns(dice, needed, rows, origins, UNRELATED)
    if dice.random() < 0.3:
        sums = {needed[0]: "Total", needed[2]: sum(flows.values())}
        log.append([sums.get(header, "") for header in log[0]])
    header = [dice.choice(["id", "Depot", "Paikka"]), "Latitude", "Longitude"]
    rows = [[node, *position] for node, position in placed.items()]
    sites = with_unrelated_columns(dice, header, rows, range(len(ids)), UNRELATED[:6])
    files = {
        dice.choice(["demand.csv", "export.csv"]): log,
        dice.choice(["nodes.csv", "b.csv"]): sites,
    }
    for table in files.values():
        table[:0] = dice.choice([[], [], [["Network study"], []]])
    delimiter = dice.choice(",;\t")
    return (
        {name: delimited(table, delimiter) for name, table in files.items()},
        needed,
        flows,
        placed,
    )


def outcome_of(seed):
    files, (origin, destination, quantity), flows, placed = cluttered_files(seed)
    try:
        imported = read(files)
    except RefusalError as refusal:
        [fault] = refusal.faults
        assert f'"{quantity}=demand"' in fault.remedy, (seed, fault)
        imported = read(files, role=[f"{quantity}=demand"])
        outcome = "asked"
    else:
        outcome = "read"
    network = imported.network
    assert {node.id: (node.lat, node.lon) for node in network.nodes} == placed, seed
    assert network.given_distance is None, seed
    found = {
        (a, b): network.demand[i, j]
        for a, i in network.index.items()
        for b, j in network.index.items()
        if network.demand[i, j]
    }
    if found != flows:
        assert found == {(b, a): amount for (a, b), amount in flows.items()}, seed
        assert f'"{origin}=origin" and "{destination}=destination"' in " ".join(
            imported.warnings
        ), seed
        return "warned"
    return outcome


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 600, 150))
def test_a_cluttered_log_is_read_rightly_or_its_doubt_is_named(first):
    outcomes = Counter(map(outcome_of, range(first, first + 150)))
    assert outcomes["read"] > 100
    assert outcomes["asked"]
    assert outcomes["warned"]
