"""Faults in what a user sent, and the refusals that carry them."""

import copy
import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, Self

from pydantic import BaseModel, Field

Place = tuple[str | int, ...]

# A large matrix can be wrong in millions of cells. Past this many of one kind, checking stops.
MOST_FAULTS_OF_A_KIND = 1000


class Fault(BaseModel):
    """One thing that is wrong."""

    code: str = Field(description="Stable, for programs.")
    path: str | None = Field(None, description="The place, as a JSON path such as `$.model.hubs`.")
    file: str | None = None
    sheet: str | None = None
    cell: str | None = Field(None, description="Such as `B7`; in text, the field and the row.")
    option: str | None = Field(None, description="The option of an import that settles it.")
    message: str
    remedy: str


class RefusalError(Exception):
    """The call changes nothing, for these reasons. `details` are further fields of the reply."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(faults[0].message)
        self.faults = list(faults)
        self.details: dict[str, Any] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(self.faults), vars(self)

    @classmethod
    def because(cls, code: str, message: str, remedy: str, path: str | None = None) -> Self:
        return cls(Fault(code=code, path=path, message=message, remedy=remedy))


class BadInputError(RefusalError):
    """What was sent is wrong."""


class PastCapError(BadInputError):
    """The work that was asked for has passed a cap on memory or time, and was stopped."""


class TooLargeError(RefusalError):
    """What was sent is past the size limit."""


class NotFoundError(RefusalError):
    """What was asked for does not exist."""


class ConflictError(RefusalError):
    """What was asked for does not fit the present state."""


class UnauthorizedError(RefusalError):
    """The call has no valid key."""


class ForbiddenError(RefusalError):
    """The call comes from a place that may not call."""


class TooManyError(RefusalError):
    """The same call can succeed later."""

    seconds = 1.0

    def retry_in(self, seconds: float) -> Self:
        self.seconds = seconds
        return self


class Faults:
    """Collects the faults of one document, so that they are all reported at once."""

    def __init__(self) -> None:
        self._here: Place = ()
        self._found: list[tuple[Place, Fault]] = []
        self._counts: Counter[str] = Counter()

    def at(self, *steps: str | int) -> Self:
        """A view of the same collection, from a place further in."""
        view = copy.copy(self)
        view._here = self._here + steps
        return view

    def add(self, code: str, message: str, remedy: str) -> None:
        """Raises BadInputError past the limit, as explaining takes far longer than accepting."""
        self._counts[code] += 1
        if self._counts[code] > MOST_FAULTS_OF_A_KIND:
            message = f"There are more faults of the kind {code}, so checking stopped here."
            remedy = "Mend them like those listed."
            last = Fault(
                code="more_faults", path=json_path(self._here), message=message, remedy=remedy
            )
            raise BadInputError(*(fault for _, fault in self._found), last)
        fault = Fault(code=code, path=json_path(self._here), message=message, remedy=remedy)
        self._found.append((self._here, fault))

    def __iter__(self) -> Iterator[tuple[Place, Fault]]:
        """The faults at this place or within it."""
        return (found for found in self._found if found[0][: len(self._here)] == self._here)

    def __bool__(self) -> bool:
        return any(self)

    def refusal(self) -> BadInputError:
        return BadInputError(*(fault for _, fault in self._found))


def json_path(place: Place) -> str:
    def step(key: str | int) -> str:
        plain = isinstance(key, str) and re.fullmatch(r"[A-Za-z_]\w{0,60}", key, re.ASCII)
        return f".{key}" if plain else f"[{quote(key)}]"

    return "$" + "".join(map(step, place))


def quote(value: object, longest: int = 60) -> str:
    """A user's value as it is written in JSON: short, and safe to print."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    text = json.dumps(value, ensure_ascii=False, default=str)
    text = text if len(text) <= longest else text[:longest] + "…"
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def some_of(names: Sequence[str], most: int = 5) -> str:
    more = len(names) - most
    return ", ".join(map(quote, names[:most])) + (f" and {more} more" if more > 0 else "")
