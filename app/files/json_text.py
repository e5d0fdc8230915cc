"""JSON from bytes."""

import json
from collections import Counter

from app.planning.input.faults import BadInputError, quote


def parse_json(data: bytes) -> object:
    """Read UTF-8, UTF-16 or UTF-32. NaN and Infinity pass here, to be refused at their place."""
    try:
        return json.loads(data, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = f"This is not JSON: {error.msg} (line {error.lineno}, column {error.colno})."
        remedy = "Send one JSON object, with double quotes and no comments or trailing commas."
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        message = f"Line {line} is not {error.encoding.upper()} text."
        remedy = "Save it as UTF-8."
    except (RecursionError, ValueError):
        message = "The JSON is nested too deeply, or holds a number with thousands of digits."
        remedy = "Check the program that wrote it."
    raise BadInputError.because("invalid_json", message, remedy, path="$")


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        message = f"The field {quote(name)} is given twice in one object."
        raise BadInputError.because("repeated_field", message, "Keep one of them.", path="$")
    return fields
