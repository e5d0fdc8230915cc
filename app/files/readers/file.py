"""A file as it was sent."""

import codecs
import re
from dataclasses import dataclass
from functools import cached_property

from app.files.json_text import parse_json
from app.files.readers.cells.grid import Source
from app.planning.input.faults import RefusalError
from app.planning.input.spelling import nearest
from app.planning.networks.schemas import Instance
from app.planning.requests.schemas import JobRequest, Model, Solver

_JSON_ENDINGS = (".json", ".geojson", ".jsonl", ".ndjson")
_REQUEST_FIELDS = {"instance", "model", "solver", "study"}
_MEANT_FIELDS = [*JobRequest.model_fields, *Model.model_fields, *Solver.model_fields]
_LEAST_LIKENESS = 0.75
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
        lists = [one for one in others if isinstance(one, list) and one]
        has_tables = any(isinstance(one[0], dict) or "nodes" not in fields for one in lists)
        if has_tables or fields.keys() & _TABLE_FIELDS:
            return False
        # A field that is misspelt or misplaced must get its fault, and not pass for a table.
        is_meant = any(nearest(name, _MEANT_FIELDS, _LEAST_LIKENESS) for name in list(fields)[:20])
        return is_alone or is_meant or not fields
