"""A file as it was sent."""

import codecs
import re
from dataclasses import dataclass
from functools import cached_property

from app.files.json_text import parse_json
from app.files.readers.cells.grid import Source
from app.planning.input.faults import RefusalError
from app.planning.networks.schemas import Instance

_JSON_ENDINGS = (".json", ".geojson", ".jsonl", ".ndjson")
_REQUEST_FIELDS = {"instance", "model", "solver", "study"}
_TABLE_FIELDS = {"type", "code", "sources", "sources_to_targets"}


@dataclass(frozen=True)
class File:
    name: str
    data: bytes

    @property
    def is_json(self) -> bool:
        head = self.data[:400].replace(b"\0", b"").removeprefix(codecs.BOM_UTF8)
        head = head.lstrip(b"\xff\xfe \t\r\n")
        is_named = self.name.lower().endswith(_JSON_ENDINGS)
        return is_named or bool(re.match(rb'\{\s*["}\'\w]|\[\s*([\[\]{"]|\d[\d.]*\s*,)', head))

    @cached_property
    def document(self) -> object:
        """Of JSON. An object on each line makes a list of them."""
        data = self.data
        if re.match(rb"(\xef\xbb\xbf)?\{[^\n]*\}\s*\n\{", data):
            lines = data.removeprefix(codecs.BOM_UTF8).strip()
            data = b"[" + re.sub(rb"\}(\s*\n)\{", rb"},\1{", lines) + b"]"
        try:
            return parse_json(data)
        except RefusalError as refusal:
            for fault in refusal.faults:
                fault.file, fault.message = self.name, f"{Source(self.name)}: {fault.message}"
            raise

    def is_a_request(self, *, is_alone: bool) -> bool:
        """Whether it is hubloc's own JSON, a request or an instance, and not tables in JSON."""
        if not self.is_json or not isinstance(fields := self.document, dict):
            return False
        if fields.keys() & _REQUEST_FIELDS or {"nodes", "demand"} <= fields.keys():
            return True
        others = [value for name, value in fields.items() if name not in Instance.model_fields]
        has_tables = any(
            isinstance(one, list) and one and isinstance(one[0], dict) for one in others
        )
        if has_tables or fields.keys() & _TABLE_FIELDS:
            return False
        return is_alone or fields.keys() <= {"name", "priority", "notify"}
