"""The roles that a user has stated, and the names to state them by."""

from collections import defaultdict
from collections.abc import Iterable
from typing import cast

from app.files.readers.cells.grid import Source, stem_of
from app.files.readers.evidence.words import key_of
from app.files.readers.findings import Findings
from app.files.readers.options import Role
from app.planning.input.faults import Fault, quote, some_of


class StatedRoles:
    """A name is a file, a sheet, a table on it or a column, or several with colons between."""

    def __init__(self, statements: Iterable[str]) -> None:
        parts = [text.rpartition("=") for text in statements]
        self._roles = {key_of(name): cast(Role, role.strip().lower()) for name, _, role in parts}
        self._unused = {key_of(name): name for name, _, _ in parts}
        self._bearers: dict[str, set[tuple[Source, str | None]]] = defaultdict(set)
        self._listed: dict[str, None] = {}

    def on(self, source: Source, column: str | None = None) -> Role | None:
        """The role that is stated for a table, or for one of its columns."""
        keys = list(map(key_of, _names_of(source, column)))
        self._listed[column or source.name] = None
        for key in keys:
            self._bearers[key].add((source, column))
            self._unused.pop(key, None)
        return next((self._roles[key] for key in reversed(keys) if key in self._roles), None)

    def peek(self, source: Source, column: str) -> Role | None:
        """Unlike `on`, this does not count the column as one that exists."""
        keys = map(key_of, reversed(_names_of(source, column)) if self._roles else ())
        return next((self._roles[key] for key in keys if key in self._roles), None)

    def name_of(self, source: Source, column: str | None = None) -> str:
        """The shortest name that means nothing else."""
        self.on(source, column)
        names = _names_of(source, column)
        fit = [name for name in names if column or name.endswith(source.name)]
        return next((name for name in fit if len(self._bearers[key_of(name)]) == 1), names[-1])

    def option(self, source: Source, column: str | None, role: Role) -> str:
        return quote(f"{self.name_of(source, column)}={role}", 600)

    def refuse_unused(self, findings: Findings) -> None:
        for name in self._unused.values():
            message = f"The option role names {quote(name)}, which is no file, sheet or column."
            remedy = f"Use one of {some_of(list(self._listed), most=30)}."
            findings.add(Fault(code="unknown_table", message=message, remedy=remedy, option="role"))


def _names_of(source: Source, column: str | None) -> list[str]:
    """The most exact last."""
    names = [stem_of(source.file), source.file]
    for part in filter(None, (source.sheet, source.part)):
        names += [part, *(f"{name}:{part}" for name in names[1:])]
    return [column, *(f"{name}:{column}" for name in names)] if column else names
