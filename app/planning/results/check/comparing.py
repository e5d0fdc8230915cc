"""How the check compares, and how it fails."""

import math

TOLERANCE = 1e-7
# A profit near 0 is a difference of large sums, and is known only to this share of them.
ROUNDING = 1e-12


class CheckError(Exception):
    """The result is wrong, and must not reach the user."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise CheckError(otherwise)


def require_close(what: str, stated: float | None, found: float, rounding: float = 0.0) -> None:
    if stated is None or not math.isclose(stated, found, rel_tol=TOLERANCE, abs_tol=rounding):
        raise CheckError(f"{what} is given as {stated}, but works out at {found}")
