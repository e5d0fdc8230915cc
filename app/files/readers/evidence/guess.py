"""A role, and how well the evidence supports it."""

from typing import NamedTuple

from app.files.readers.options import Role

# The header and the values disagree; nothing speaks for or against; a word such as "pallets"; the
# role's own word, such as "demand"; the option role.
DOUBTED, FAINT, WEAK, NAMED, STATED = range(5)

BY_OPTION = "the option role says so"
NO_EVIDENCE = "nothing says what it holds"


class Guess(NamedTuple):
    """Of two guesses at one role, the stronger wins. `evidence` completes "because ..."."""

    role: Role
    strength: int
    evidence: str = "its header says so"


def stated(role: Role) -> Guess:
    return Guess(role, STATED, BY_OPTION)


def left_out(evidence: str) -> Guess:
    return Guess("ignore", NAMED, evidence)
