"""The roles that a user has stated."""

from collections.abc import Iterable
from typing import cast

from app.files.readers.cells.grid import Source, stem_of
from app.files.readers.findings import Findings
from app.files.readers.names.vocabulary import key_of
from app.files.readers.options import Role
from app.planning.input.faults import Fault, quote, some_of


class StatedRoles:
    """A name is a file, a sheet or a column, or several of them with colons between."""

    def __init__(self, statements: Iterable[str]) -> None:
        parts = [text.rpartition("=") for text in statements]
        self._roles = {key_of(name): cast(Role, role.strip().lower()) for name, _, role in parts}
        self._unused = {key_of(name): name for name, _, _ in parts}
        self._known: dict[str, None] = {}

    def on_table(self, source: Source) -> Role | None:
        self._known[source.sheet or source.file] = None
        return self._first(_names_of(source))

    def on_column(self, source: Source, header: str) -> Role | None:
        self._known[header] = None
        return self._first([*(f"{name}:{header}" for name in _names_of(source)), header])

    def refuse_unused(self, findings: Findings) -> None:
        for name in self._unused.values():
            message = f"The option role names {quote(name)}, which is no file, sheet or column."
            remedy = f"Use one of {some_of(list(self._known), most=30)}."
            findings.add(Fault(code="unknown_table", message=message, remedy=remedy, option="role"))

    def _first(self, names: list[str]) -> Role | None:
        found = [key for key in map(key_of, names) if key in self._roles] if self._roles else []
        for key in found:
            self._unused.pop(key, None)
        return self._roles[found[0]] if found else None


def _names_of(source: Source) -> list[str]:
    """The most exact first."""
    sheet = [f"{source.file}:{source.sheet}", source.sheet] if source.sheet else []
    return [*sheet, source.file, stem_of(source.file)]
