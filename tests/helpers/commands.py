"""The command line, within the test's process."""

import json

from typer.testing import CliRunner

from app.cli.main import cli
from tests.helpers.servers import environment


def hubloc(*arguments, document=None, **settings):
    text = None if document is None else json.dumps(document)
    return CliRunner().invoke(
        cli, list(map(str, arguments)), input=text, env=environment(**settings)
    )
