"""Which labels of a matrix serve, and which way round it is."""

from app.files.readers.evidence.guess import DOUBTED, WEAK, Guess, stated
from app.files.readers.evidence.places import Known
from app.files.readers.evidence.values import Values
from app.files.readers.options import End
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.tables.table import Table

_ROWS = "rows"


def settle_matrix(
    matrix: Table, known: Known, proposal: Proposal, *, needs_names: bool
) -> list[Table]:
    """Turns it so that its rows are origins. Returns the tables that its labels make."""
    source, tables = matrix.source, []
    if matrix.aliases:
        _use_the_known_labels(matrix, known)
        names = [
            one for one in matrix.aliases if Values(one).are_words and Values(one).are_distinct
        ]
        if names and needs_names and names[0] is not matrix.keys["origin"]:
            guess = Guess("name", WEAK, "it holds words beside the ids")
            keys = matrix.keys["origin"]
            tables.append(
                Table(
                    "nodes", names[0], {"id": keys}, guess=guess, column="names", has_numbers=False
                )
            )
    role = proposal.statements.on(source, _ROWS)
    guess = stated(role) if role in ("origin", "destination") else matrix.rows_are
    labels = matrix.keys.get("origin") or matrix.values.part(columns=slice(1))
    tables.append(Table("matrix", labels, guess=guess, column=_ROWS, is_key=True))
    other: End = "origin" if guess.role == "destination" else "destination"
    if guess.strength == DOUBTED:
        matrix.doubts.append(
            f"{guess.evidence}, and its rows are taken for the {guess.role}s. If they are the "
            f"{other}s, set the option role to {proposal.statements.option(source, _ROWS, other)}"
        )
    if guess.role == "destination":
        matrix.values = matrix.values.transposed()
        matrix.notes.append("its rows are the destinations")
        if matrix.keys:
            matrix.keys = {
                "origin": matrix.keys["destination"],
                "destination": matrix.keys["origin"],
            }
        matrix.locations = matrix.locations and matrix.locations[::-1]
    return tables


def _use_the_known_labels(matrix: Table, known: Known) -> None:
    down, across = matrix.keys["origin"], matrix.keys["destination"]
    best = max([down, *matrix.aliases], key=lambda labels: known.share_of(labels.texts))
    if best is not down and known.share_of(down.texts) < 0.5:
        other = dict(zip(down.texts, best.texts, strict=True))
        turned = across.transposed().holding([other.get(text, text) for text in across.texts])
        matrix.keys = {"origin": best, "destination": turned.transposed()}
