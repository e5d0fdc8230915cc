"""Numbers and lists, as sentences give them."""

from collections.abc import Sequence

_MOST_NAMED = 5


def figures(
    first: float, second: float, *, fewest_digits: int = 6, most_digits: int = 12
) -> tuple[str, str]:
    """Two amounts, with the digits that it takes to tell them apart.

    >>> figures(412.37, 350, fewest_digits=3), figures(350.04, 350, fewest_digits=3)
    (('412', '350'), ('350.04', '350'))
    """
    fewest = min(max(fewest_digits, len(f"{max(first, second):.0f}")), most_digits)
    for digits in range(fewest, most_digits + 1):
        if f"{first:.{digits}g}" != f"{second:.{digits}g}":
            break
    return f"{first:,.{digits}g}", f"{second:,.{digits}g}"


def with_unit(figure: str, unit: str | None) -> str:
    return f"{figure} {unit}" if unit else figure


def listing(names: Sequence[str]) -> str:
    """A few names, and a count of the rest.

    >>> listing("AB"), listing("ABCDEFG")
    ('A and B', 'A, B, C, D, E and 2 more')
    """
    more = len(names) - _MOST_NAMED
    *others, last = [*names[:_MOST_NAMED], *([f"{more:,} more"] if more > 0 else [])]
    return f"{', '.join(others)} and {last}" if others else last
