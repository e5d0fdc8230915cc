"""Messages on standard error, and exits."""

import sys
from typing import Any, NoReturn

import typer
from pydantic import ValidationError

from app.service.settings import Settings

BAD_INPUT, NO_NETWORK = 2, 3


def fail(message: str, status: int = 1) -> NoReturn:
    print(message, file=sys.stderr)
    raise typer.Exit(status)


def load_settings(**overrides: Any) -> Settings:
    try:
        return Settings(**overrides)
    except ValidationError as invalid:
        # The values stay out of it, as a URL may hold a password.
        lines = [
            f"HUBLOC_{str(error['loc'][0]).upper()}: {error['msg'].removeprefix('Value error, ')}."
            for error in invalid.errors()
        ]
        fail("\n".join(lines), BAD_INPUT)
