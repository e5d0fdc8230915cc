"""Delimited text, in any usual encoding."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import chain

import charset_normalizer

from app.files.readers.cells.grid import Grid, Source
from app.files.readers.findings import Findings
from app.planning.input.faults import quote

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1258), 874, 932, 936, 949, 950)]
# In Western text accents stand alone or in pairs, and these signs are not within words.
_NOT_WESTERN = re.compile(r"[À-ÿ]{3}|[ðþýÐÞÝ�]|[¡-³µ-¿][a-zÀ-ÿ]|[a-zÀ-ÿ][³¹¾¿]")
_DELIMITERS = "\t;|,"
_SAMPLE = 200_000


def decode(source: Source, data: bytes, stated: str | None, findings: Findings) -> str:
    """With line feeds for line ends."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data) or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding == "utf-8":
            _refuse_binary(source, data[:_SAMPLE].decode("latin-1").replace("\x1b", ""))
            encoding = stated or _code_page(source, data, findings)
        try:
            text = data.decode(encoding)
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            message = f"Line {line} is not {encoding} text."
            remedy = "Save it as UTF-8, or set the option encoding."
            raise source.refusal("invalid_encoding", message, remedy, "encoding") from None
    text = text.rstrip("\x1a").replace("\ufeff", "").replace("\u200b", "")
    _refuse_binary(source, text)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:1000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= max(len(head) / 8, 4 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(source: Source, data: bytes, findings: Findings) -> str:
    """No file names its code page, so the guess is shown."""
    fields = re.split(rb'[\t;,"\r\n]', data[: 20 * _SAMPLE])
    sample = b" ".join(list(dict.fromkeys(one for one in fields if not one.isascii()))[:500])
    encoding = "cp1252"
    western = sample.decode(encoding, "replace")
    if _NOT_WESTERN.search(western):
        matches = charset_normalizer.from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=0.5)
        encoding = best.encoding if (best := matches.best()) else encoding
        # Turkish differs from Western only in letters that are rare outside Iceland.
        if re.search("[ðþýÐÞÝ]", western) and not re.search("[À-ÿ]{4}|[áíóúæøìèù]", western):
            encoding = "cp1254"
    findings.warn(
        f"{source} is not Unicode, and was read as {encoding}: "
        f"{quote(sample.decode(encoding, 'replace'))}. If that is wrong, set the option encoding."
    )
    return encoding


def _refuse_binary(source: Source, text: str) -> None:
    if found := re.search(r"[\x00-\x08\x0e-\x1f]", text[:2000]) or re.search("\0", text):
        line = text.count("\n", 0, found.start()) + 1
        message = f"This is neither text nor a workbook: line {line:,} holds {quote(found[0])}."
        raise source.refusal("unsupported_file", message, "Save it as CSV or xlsx.")


def grid_of(file: str, text: str, most_cells: int) -> Grid:
    stated = re.match(r'"?sep=([^\n"])"?\n', text, re.IGNORECASE)
    text = text[stated.end() - 1 :] if stated else text
    delimiter = stated[1] if stated else _delimiter_of(text[:_SAMPLE])
    source = Source(file, delimiter=delimiter)
    source.check_cells(text.count("\n") + text.count(delimiter), most_cells)
    if '"' in text or delimiter == " ":
        return Grid.of(source, _lines(source, text, delimiter))
    return _grid_without_quotes(source, text, delimiter)


def _grid_without_quotes(source: Source, text: str, delimiter: str) -> Grid:
    """The quick way: all cells are split at once."""
    lines, blank = text.split("\n"), delimiter + " \t"
    rows = [row for row, line in enumerate(lines) if line.strip(blank)]
    lines = list(map(lines.__getitem__, rows))
    if max(map(len, lines), default=0) > csv.field_size_limit():
        return Grid.of(source, _lines(source, text, delimiter))
    widths = [line.count(delimiter) + 1 for line in lines]
    joined = delimiter.join(lines)
    del lines
    return Grid.of_cells(
        source, list(map(str.strip, joined.split(delimiter))) if rows else [], rows, widths
    )


def _delimiter_of(sample: str) -> str:
    """Commas also stand within numbers and titles, so they come last."""
    lines = [line for line in re.sub(r'"[^"]*"', "_", sample).split("\n") if line.strip()][:60]
    # A tab beside another delimiter, or at the end of a line, is a stray space.
    lines = [re.sub(r" ?\t? ?([;|])[ \t]*|(,) ?\t|\t(,)", r"\1\2\3", one.strip()) for one in lines]
    split = {mark: sum(mark in line for line in lines) for mark in _DELIMITERS}
    spaced = sum(bool(re.search(r"\d +\d", line)) for line in lines)
    most = max(*split.values(), spaced, 1)
    usual = next((mark for mark in _DELIMITERS if 2 * split[mark] >= most), None)
    if usual in (";", "|"):
        return next((mark for mark in "|," if _stands_outside(mark, usual, lines)), usual)
    return usual or (" " if spaced or all(" " in line for line in lines) else ",")


def _stands_outside(mark: str, inner: str, lines: list[str]) -> bool:
    """Whether `inner` only parts a list within a cell: the header lacks it, and has as many of
    `mark` as the rows.
    """
    first = next(at for at, line in enumerate(lines) if inner in line)
    if not first or not (count := lines[first - 1].count(mark)):
        return False
    fit = [line.count(mark) == count for line in lines[first:]]
    # A title can have as many commas as the figures under it, and then a space follows each.
    are_decimals = f"{mark} " in lines[first - 1] and f"{mark} " not in lines[first]
    return fit[0] and sum(fit) >= 0.8 * len(fit) and not are_decimals


def _lines(source: Source, text: str, delimiter: str) -> Iterator[list[str]]:
    lines: Iterator[str] = io.StringIO(text)
    if delimiter == " ":
        lines = (line.strip().replace("\t", " ") for line in lines)
    # The last line shows whether a quote was left open, which would swallow the rest.
    reader = csv.reader(chain(lines, ["\n"]), delimiter=delimiter, skipinitialspace=True)
    row, line = 0, [""]
    try:
        for following in reader:
            if row:
                yield list(map(str.strip, line))
            row, line = row + 1, following
    except csv.Error:
        row, line = row + 1, [""]
    if line:
        message = f"Row {row:,} opens a quote that is not closed, or has a very long cell."
        raise source.refusal("unreadable_file", message, 'Close the quote, and write " as "".')
