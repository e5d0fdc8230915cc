"""The files that `--export` writes."""

import os
import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import cast, get_args

from app.files.exports.geojson import positions_of
from app.files.exports.result import MEDIA_TYPES, Format, export
from app.files.exports.result_sheets import Answer, SheetName
from app.planning.input.faults import BadInputError
from app.planning.networks.network import Network
from app.planning.requests.request import Request
from app.planning.results.schemas import Result
from solvers import Solution


def check_exports(
    paths: Sequence[Path],
    inputs: Sequence[Path],
    network: Network,
    formats: Collection[str] = MEDIA_TYPES,
) -> None:
    """Before the solve, so that none is wasted."""
    for path in paths:
        if _format_of(path) not in formats:
            message, remedy = f"{path} has no known ending.", f"Use {', '.join(formats)}."
        elif path.exists() and any(one.exists() and path.samefile(one) for one in inputs):
            message, remedy = f"{path} is an input file.", "Export under another name."
        elif path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            message, remedy = f"Cannot write {path}.", "Check its folder."
        else:
            if _format_of(path) == "geojson":
                positions_of(network)
            continue
        raise BadInputError.because("invalid_value", message, remedy)


def write_exports(
    paths: Sequence[Path], request: Request, result: Result, solution: Solution
) -> bool:
    """Whether all were written. A CSV file holds the table that its name ends in, or the routes."""
    answer = Answer(request, result, solution)

    def content(path: Path, kind: Format) -> Iterable[bytes]:
        named = (name for name in get_args(SheetName) if path.stem.lower().endswith(name))
        return export(answer, kind, next(named, "routes"))

    return write_files(paths, content)


def write_files(paths: Sequence[Path], content: Callable[[Path, Format], Iterable[bytes]]) -> bool:
    written = 0
    for path in paths:
        try:
            with path.open("wb") as file:
                file.writelines(content(path, _format_of(path)))
            written += 1
        except OSError as error:
            print(f"Cannot write {path}: {error.strerror}.", file=sys.stderr)
    return written == len(paths)


def _format_of(path: Path) -> Format:
    return cast(Format, path.suffix.lower().removeprefix("."))
