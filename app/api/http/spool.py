"""The bytes of a body or a reply, kept out of this process's memory where they are many."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO

from app.planning.limits import MEGABYTE

_MOST_BYTES_HELD = MEGABYTE
_PART_BYTES = 2**18


class Spool:
    """What no temporary folder takes stays in memory. Methods that use the disk block."""

    def __init__(self) -> None:
        self.size, self.is_out_of_disk = 0, False
        self._held, self._closing = bytearray(), ExitStack()
        self._file: IO[bytes] | None = None

    @property
    def should_spill(self) -> bool:
        return len(self._held) > _MOST_BYTES_HELD and not self.is_out_of_disk

    def add(self, part: bytes) -> None:
        self._held += part
        self.size += len(part)

    def spill(self) -> None:
        """Move what is held to the disk."""
        with suppress(OSError):
            self._file = self._file or self._closing.enter_context(_temporary_file())
            while self._held:
                del self._held[: self._file.write(self._held)]
        self.is_out_of_disk = bool(self._held)

    def content(self) -> bytes | Path:
        """All of it, in a form that another process can read."""
        if self._file is not None:
            self.spill()
            if not self.is_out_of_disk:
                return Path(self._file.name)
        whole, self._held = b"".join(self.parts()), bytearray()
        return whole

    def parts(self) -> Iterator[bytes]:
        if self._file is not None:
            self._file.seek(0)
            while part := self._file.read(_PART_BYTES):
                yield part
        if self._held:
            yield bytes(self._held)

    def close(self) -> None:
        self._closing.close()


def _temporary_file() -> "tempfile._TemporaryFileWrapper[bytes]":
    # Without a buffer, a write says how much of it a full disk has taken.
    return tempfile.NamedTemporaryFile(prefix="hubloc-", buffering=0)
