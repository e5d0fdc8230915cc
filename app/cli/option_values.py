"""Options whose value is a few numbers with commas between them."""

import re
from collections.abc import Mapping, Sequence
from typing import NoReturn

from app.planning.input.faults import BadInputError, Fault, Faults, quote
from app.planning.input.validation import AnySchema, read

# The second half of 2,000, which would pass for a 2 and a 0.
_AFTER_A_THOUSANDS_MARK = re.compile(r"0\d")


def refuse_option(option: str, code: str, message: str, remedy: str) -> NoReturn:
    raise BadInputError(Fault(code=code, message=message, remedy=remedy, option=option))


def named_numbers(
    text: str, names: Sequence[str], option: str, usage: str, *, fewest: int
) -> dict[str, float]:
    """Those that are blank, or come after the last, are left out."""
    words = [word.strip() for word in text.split(",")]
    try:
        numbers = {name: float(word) for name, word in zip(names, words, strict=False) if word}
    except ValueError:
        numbers = {}
    is_grouped = any(map(_AFTER_A_THOUSANDS_MARK.match, words))
    if not numbers or is_grouped or not fewest <= len(words) <= len(names):
        remedy = f"Write --{option} {usage}, with decimal points and no marks for thousands."
        refuse_option(option, "invalid_value", f"Cannot read {quote(text)}.", remedy)
    return numbers


def checked(schema: type[AnySchema], fields: Mapping[str, object], option: str) -> AnySchema:
    faults = Faults()
    value = read(schema, dict(fields), faults)
    if value is None or faults:
        place, fault = next(iter(faults))
        refuse_option(option, fault.code, f"{place[-1]}: {fault.message}", fault.remedy)
    return value
