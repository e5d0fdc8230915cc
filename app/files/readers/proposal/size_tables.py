"""The columns of a table of the sizes that hubs can be built in."""

from app.files.readers.cells.grid import Grid
from app.files.readers.evidence.guess import FAINT, NAMED, WEAK, Guess, left_out, stated
from app.files.readers.evidence.hub_words import EVERY_HUB
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.size_words import may_name_sizes, names_sizes
from app.files.readers.evidence.words import is_total, key_of
from app.files.readers.options import POSITION_ROLES, Role
from app.files.readers.proposal.node_figures import guesses_in
from app.files.readers.proposal.quantities import reason_against
from app.files.readers.tables.catalogues import names_of
from app.files.readers.tables.frames import Column, Frame
from app.files.readers.tables.table import Table
from app.planning.input.faults import quote

_FIGURES: tuple[Role, ...] = ("capacity", "fixed_cost")
_EVERY_NODE = EVERY_HUB | {"default"}


def tables_of_sizes(frame: Frame, named: Guess | None, known: Known) -> list[Table] | None:
    """None if it is about something else. A node table can have a column `Size` too."""
    is_stated = bool(named and named.role == "sizes") or any(
        one.stated == "size" for one in frame.columns
    )
    is_named = is_stated or any(map(names_sizes, names_of(frame.source, frame.title)))
    if not (is_named or any(names_sizes(one) or may_name_sizes(one) for one in frame.headers)):
        return None
    if not is_stated and {"origin", "destination"} <= {one.meaning.end for one in frame.columns}:
        return None
    guesses = guesses_in(frame, None)
    figures = {at: guess for at, guess in guesses.items() if guess.role in _FIGURES}
    has_positions = any(guess.role in POSITION_ROLES for guess in guesses.values())
    if not figures or (has_positions and not is_stated):
        return None
    free = [one for one in frame.columns if one.position not in guesses or one.stated == "size"]
    node = _node_column(free, known)
    size = _size_column([one for one in free if one is not node], is_named=is_named)
    is_one_for_each = bool(node and node.values.are_distinct and node.cells.filled.all())
    if is_one_for_each and not (is_stated or (is_named and size and _heads_sizes(size))):
        return None
    if size is None and not is_named:
        # Vehicles and products have types too, but do not repeat a node.
        is_of_nodes = node and len(figures) > 1 and known.share_of(node.values.texts) >= 0.5
        size = next((one for one in free if is_of_nodes and may_name_sizes(one.header)), None)
        if size is None:
            return None
    if not any(guess.role == "capacity" for guess in figures.values()):
        amounts = [one for one in free if one.meaning.kind == "quantity" and one.values.are_numbers]
        if len(amounts) == 1 and not amounts[0].stated:
            guesses[amounts[0].position] = Guess("capacity", FAINT, "no other column can be that")
    labels = size or frame.columns[min(figures, key=lambda at: figures[at].role)]
    rows = [
        row
        for row in range(frame.body.height)
        if not any(is_total(one.cells.texts[row]) for one in (node, labels) if one)
    ]
    keys: dict[Role, Grid] = {"size": labels.cells.part(rows)}
    frame.notes.append(f"size in {quote(labels.name)}")
    if node and node.values.texts:
        keys["id"] = _nodes_of_rows(frame, node, known).part(rows)
        frame.notes.append(f"id in {quote(node.name)}")
    tables = []
    for column in frame.columns:
        table = column.as_table("sizes", keys, _guess_for(column, guesses.get(column.position)))
        table.values = column.cells.part(rows)
        if column is node or column is size:
            role: Role = "id" if column is node else "size"
            table.guess, table.is_key = stated(role) if column.stated else Guess(role, NAMED), True
        tables.append(table)
    return frame.finished(tables)


def _guess_for(column: Column, as_of_a_node: Guess | None) -> Guess:
    if as_of_a_node is None:
        return reason_against(column)
    if as_of_a_node.role not in (*_FIGURES, "ignore"):
        return left_out("a size has only a capacity and a fixed cost")
    is_a_bare_cost = as_of_a_node.role == "fixed_cost" and column.meaning.is_plain
    return Guess("fixed_cost", max(as_of_a_node.strength, WEAK)) if is_a_bare_cost else as_of_a_node


def _heads_sizes(column: Column) -> bool:
    return column.stated == "size" or names_sizes(column.header)


def _node_column(columns: list[Column], known: Known) -> Column | None:
    def rank(column: Column) -> tuple[bool, bool, bool]:
        is_headed = "place" in column.meaning.tags and not column.meaning.tags & {"other", "limit"}
        # Sizes are numbered from 1, as nodes can be.
        is_label = column.values.are_words or column.meaning.kind in ("id", "code", "postcode")
        is_known = (is_label or is_headed) and known.share_of(column.values.texts) >= 0.5
        return column.stated == "id", is_known, is_headed

    fit = [one for one in columns if one.stated in (None, "id") and not _heads_sizes(one)]
    best = max(fit, key=rank, default=None)
    return best if best and any(rank(best)) else None


def _size_column(columns: list[Column], *, is_named: bool) -> Column | None:
    headed = sorted(filter(_heads_sizes, columns), key=lambda one: not one.stated)
    others = [
        one
        for one in columns
        if is_named and one.stated in (None, "name")
        if one.values.are_words or (one.position < 2 and one.values.are_whole)
    ]
    return next(iter(headed or others), None)


def _nodes_of_rows(frame: Frame, node: Column, known: Known) -> Grid:
    """Blank where the row is for all candidates."""
    texts = node.cells.texts
    if "" in texts and texts[0] and node.values.are_distinct:
        frame.doubts.append(
            f"a blank under {quote(node.name)} is taken to repeat the node above it. For a size of "
            "all candidates, write all"
        )
        texts = list(texts)
        for row in range(1, len(texts)):
            texts[row] = texts[row] or texts[row - 1]
    elif "" in texts:
        frame.doubts.append(
            f"the sizes with a blank under {quote(node.name)} are taken for those of all other "
            "candidates"
        )
    return node.cells.holding(
        ["" if key_of(text) in _EVERY_NODE and text not in known else text for text in texts]
    )
