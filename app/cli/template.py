"""`hubloc template`."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.terminal import BAD_INPUT, fail


def template(
    file: Annotated[Path, typer.Argument(help="It must not exist yet.")] = Path("network.xlsx"),
) -> None:
    """Write a workbook to fill in, for `hubloc solve`."""
    from app.files.exports.template import template as template_workbook

    try:
        with file.open("xb") as stream:
            stream.write(template_workbook())
    except OSError as error:
        fail(f"Cannot write {file}: {error.strerror}.", BAD_INPUT)
    print(f"Wrote {file}.")
