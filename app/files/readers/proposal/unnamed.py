"""The demand and the distances, where no name or header gives them away."""

from app.files.readers.evidence.guess import DOUBTED, FAINT, WEAK, Guess, left_out
from app.files.readers.options import POSITION_ROLES, ImportOptions
from app.files.readers.proposal.proposal import Proposal
from app.files.readers.proposal.quantities import looks_like_distances
from app.files.readers.proposal.row_counts import offer_counts
from app.files.readers.tables.table import Table

_BY_DEFAULT = "nothing else can be that"


def place(proposal: Proposal, options: ImportOptions) -> None:
    has_positions = any(table.role in POSITION_ROLES for table in proposal.read)
    offer_counts(proposal, options)
    pairs = [one for one in proposal.tables if one.layout in ("matrix", "list") and not one.is_key]
    open_ones = [table for table in pairs if table.guess is None]
    demands = [table for table in pairs if table.role == "demand"]
    lacks_distance = not any(one.role == "distance" and one.strength > DOUBTED for one in pairs)
    if all(table.strength <= FAINT for table in demands):
        sources = {
            table.source for table in demands if table.strength == FAINT and not table.counts_rows
        }
        rivals = [table for table in open_ones if table.source in sources or not sources]
        rivals = [table for table in rivals if not is_named_as_prices(table, proposal)] or rivals
        if lacks_distance and (
            (len(rivals) == 2 and not has_positions) or any(one.counts_rows for one in demands)
        ):
            alike = [table for table in rivals if looks_like_distances(table)]
            if len(alike) == 1:
                alike[0].guess = Guess("distance", WEAK, "its values look like distances")
                alike[0].is_guessed, lacks_distance = True, False
        for table in rivals:
            table.guess = table.guess or Guess("demand", FAINT, _BY_DEFAULT)
    for table in open_ones if lacks_distance and not has_positions else []:
        table.guess = table.guess or Guess("distance", FAINT, _BY_DEFAULT)
    _drop_stand_ins(pairs, has_positions)


def is_named_as_prices(table: Table, proposal: Proposal) -> bool:
    named = proposal.named[table.source]
    return bool(named and named.role == "distance" and named.strength == FAINT)


def _drop_stand_ins(pairs: list[Table], has_positions: bool) -> None:
    """A cost serves as the distance if it has a table of its own, or if nothing else
    can. A price or a lead time needs both.
    """
    flows = {table.source for table in pairs if table.role == "demand"}
    for table in pairs:
        if table.role != "distance" or table.guess is None or table.strength > WEAK:
            continue
        reasons = (table.source not in flows) + (not has_positions)
        if table.strength < WEAK and reasons < (2 if table.strength == DOUBTED else 1):
            table.could_be = ["distance"] if table.strength == FAINT else []
            table.guess = left_out(table.guess.evidence)
        elif has_positions:
            table.doubts.append("it serves as the distance, in place of that between the positions")
            table.is_guessed = True
