"""What a client sent, still packed, and on disk if it is large. Another process can read it."""

import gzip
import io
import math
import zlib
from pathlib import Path
from typing import NamedTuple

from app.planning.input.faults import BadInputError, TooLargeError
from app.planning.limits import MEGABYTE


class Upload(NamedTuple):
    content: bytes | Path
    is_gzipped: bool
    most_megabytes: float

    @property
    def size(self) -> int:
        """As it was sent."""
        return self.content.stat().st_size if isinstance(self.content, Path) else len(self.content)

    def read(self, most_bytes: float = math.inf) -> bytes:
        """Stops after so many bytes. Raises TooLargeError if those are past the limit."""
        content, limit = self.content, int(self.most_megabytes * MEGABYTE)
        with content.open("rb") if isinstance(content, Path) else io.BytesIO(content) as file:
            unpacked = gzip.GzipFile(fileobj=file) if self.is_gzipped else file
            try:
                data = unpacked.read(int(min(most_bytes, limit + 1)))
            except (gzip.BadGzipFile, EOFError, zlib.error):
                message = "The body is marked as gzip, but cannot be unpacked."
                raise BadInputError.because(
                    "invalid_encoding", message, "Send all of it."
                ) from None
        if len(data) > limit:
            raise too_large(self.most_megabytes)
        return data


def too_large(most_megabytes: float) -> TooLargeError:
    return TooLargeError.because(
        "limit_exceeded",
        f"The body is past the limit of {most_megabytes:g} MB, which also holds after unpacking.",
        "Send matrices instead of lists, give fewer digits, or raise HUBLOC_MAX_BODY_MB.",
    )
