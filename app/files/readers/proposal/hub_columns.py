"""Which columns name hubs of the node in their row. They are neither its id nor a flow's end."""

from typing import NamedTuple

from app.files.readers.evidence.guess import FAINT, NAMED, STATED, WEAK, Guess, stated
from app.files.readers.evidence.hub_words import hubs_by_name_of, hubs_named_in, rule_in
from app.files.readers.evidence.places import Known
from app.files.readers.options import ENDS, HUB_ROLES, PAIR_ROLES
from app.files.readers.proposal.ends import describes_nodes
from app.files.readers.proposal.ends_by_values import are_twins
from app.files.readers.proposal.hub_values import guess_at_hubs, names_each_once, share_of_nodes
from app.files.readers.proposal.node_keys import can_label
from app.files.readers.tables.frames import Column, Frame


class HubColumns(NamedTuple):
    """By the names of the columns. The role `assignments` leaves open what the hubs are to a node.

    `by_name` is what the name of their table says of them.
    """

    guesses: dict[str, Guess]
    rule: str | None
    by_name: Guess | None


def hub_columns_of(frame: Frame, named: Guess | None, known: Known) -> HubColumns | None:
    if named and named.role in PAIR_ROLES and named.strength >= NAMED:
        return None
    by_name, rule = _by_name(frame, named), _rule_column(frame)
    # The names "allowed hubs" and "current hubs" also fit a plain list of hubs.
    is_sure = bool(by_name and (by_name.role == "assignments" or by_name.strength == STATED))
    is_sure |= bool(rule and (rule.stated or "rule" in rule.meaning.tags))
    is_hinted = bool(by_name or rule)
    columns = [one for one in frame.columns if one is not rule]
    guesses = {
        column: guess
        for column in columns
        if (
            guess := _guess_for(
                column, columns, known, by_name, is_sure=is_sure, is_hinted=is_hinted
            )
        )
    }
    if not guesses and (by_name or is_sure) and (hubs := _second_of_two(columns, known, is_sure)):
        guesses[hubs] = Guess("assignments", FAINT)
    others = [one for one in columns if one not in guesses]
    if not guesses or not others:
        return None
    if is_sure and not rule and not any(_may_be_the_node(one, known) for one in others):
        # Drivers have assignments too.
        return None
    is_told = is_sure or bool(by_name and by_name.strength == NAMED)
    is_plain = (is_sure and rule) or (is_told and len(columns) == 2)
    if not is_plain and _is_a_list(frame, guesses, named, known, is_hinted=is_hinted):
        return None
    is_open = any(guess.role == "assignments" for guess in guesses.values())
    if rule and not is_open and not (is_sure and len(guesses) == 1 and _holds_rules(rule)):
        rule = None
    by_column = {column.name: guess for column, guess in guesses.items()}
    return HubColumns(by_column, rule.name if rule else None, by_name)


def _by_name(frame: Frame, named: Guess | None) -> Guess | None:
    if named and named.strength == STATED:
        return named if named.role in HUB_ROLES else None
    return hubs_by_name_of(frame.source, frame.title)


def _may_be_the_node(column: Column, known: Known) -> bool:
    is_headed = column.stated == "id" or column.meaning.kind in ("id", "place")
    return is_headed or any(text in known for text in column.values.texts) or not known


def _rule_column(frame: Frame) -> Column | None:
    if chosen := [one for one in frame.columns if one.stated == "rule"]:
        return chosen[0]
    # In a table of nodes, "allowed" marks a candidate.
    if len(frame.columns) < 3 or any(
        one.meaning.kind in ("lat", "x", "position", "fixed_cost", "capacity")
        and not hubs_named_in(one.header)
        for one in frame.columns
    ):
        return None
    free = [one for one in frame.columns if not one.stated]
    headed = [one for one in free if "rule" in one.meaning.tags]
    return next(filter(_holds_rules, [*headed, *free]), next(iter(headed), None))


def _holds_rules(column: Column) -> bool:
    values = column.values
    if values.are_truths:
        return "rule" in column.meaning.tags or rule_in(column.header) is not None
    return 2 * sum(bool(rule_in(text)) for text in values.texts) >= len(values.texts) > 0


def _guess_for(
    column: Column,
    columns: list[Column],
    known: Known,
    by_name: Guess | None,
    *,
    is_sure: bool,
    is_hinted: bool,
) -> Guess | None:
    if column.stated and column.stated != "ignore":
        return stated(column.stated) if column.stated in HUB_ROLES else None
    others, values = [one for one in columns if one is not column], column.values
    if not (guess := hubs_named_in(column.header)) or not any(map(can_label, others)):
        return None
    is_once = names_each_once(column)
    if column is columns[0] and is_once and column.cells.filled.all() and not is_sure:
        # It is the key of a table of hubs.
        return None
    if column.stated:
        return stated("ignore")
    share = share_of_nodes(column, others, known)
    if guess.role != "assignments":
        return guess_at_hubs(column, guess, share, is_sure=is_sure)
    if not values.texts or (values.are_truths and not (by_name and share == 1)):
        return None
    # Beside a name that allows hubs, an unknown word can be the name of a candidate.
    is_told = by_name and by_name.role != "allowed_hubs" and by_name.strength == NAMED
    is_copy = any(one.cells.texts == column.cells.texts for one in others)
    if is_once and not is_sure and (is_copy or not is_hinted or column.meaning.kind != "place"):
        return None
    return guess if is_sure or is_told or share >= 0.5 else None


def _second_of_two(columns: list[Column], known: Known, is_sure: bool) -> Column | None:
    """Where no header speaks of hubs, a node stands before its hub."""
    free = [one for one in columns if one.stated in (None, "id") and "rule" not in one.meaning.tags]
    naming = [one for one in free if one.stated or share_of_nodes(one, [], known) >= 0.5]
    naming = free if is_sure and naming and len(free) == 2 else naming
    if len(naming) != 2:
        return None
    first, second = sorted(naming, key=lambda one: not one.stated)
    if is_sure:
        return second
    # A name stands beside one id only.
    is_alias = second.values.are_distinct and first.values.are_distinct
    return (
        second if len(columns) == 2 and not is_alias and "hub" not in first.meaning.tags else None
    )


def _is_a_list(
    frame: Frame,
    guesses: dict[Column, Guess],
    named: Guess | None,
    known: Known,
    *,
    is_hinted: bool,
) -> bool:
    """A log can say which hub each shipment went through, and flows can run from a depot."""
    others = [one for one in frame.columns if one not in guesses]
    ends = {
        one.stated or one.meaning.end
        for one in frame.columns
        if (one.stated or one.meaning.end_strength >= WEAK)
        and (one in others or not hubs_named_in(one.header))
    }
    if any(one.meaning.kind in ("lat", "x") and not one.meaning.end for one in others):
        # A table of places may say when each loads and unloads.
        sure = {one.meaning.end for one in others if one.meaning.end_strength >= NAMED}
        return not describes_nodes(frame, named) or sure >= {*ENDS}
    if ends >= {*ENDS}:
        return True
    is_of_flows = bool(named and named.role in PAIR_ROLES)
    if named and not is_of_flows and describes_nodes(frame, named):
        return False
    keys = [one for one in others if can_label(one) and known.share_of(one.values.texts) > 0.5]
    keys = [one for one in keys if one.values.are_words] or keys[:2]
    if any(not are_twins(one, keys[0]) for one in keys[1:]):
        return True
    key = next(iter(keys or filter(can_label, others)), None)
    if key is None or (known and not keys and len(guesses) > 1):
        return True
    has_amounts = is_of_flows or any(
        one.values.are_numbers and one.meaning.kind in (None, "quantity", "distance")
        for one in others
        if one is not key and one not in keys
    )
    is_said = any(one.strength >= NAMED and one.role != "ignore" for one in guesses.values())
    if key.values.are_distinct:
        return has_amounts and not is_said
    # Origins that come again and again make a log, unless something speaks of their hubs.
    is_headed = any(hubs_named_in(one.header) for one in guesses)
    return has_amounts or not (is_said or (is_hinted and is_headed))
