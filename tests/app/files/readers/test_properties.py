"""Random networks in random layouts, whole and damaged."""

import random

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
