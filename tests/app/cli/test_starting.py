"""What `hubloc solve` does before it solves."""

import os
import pty
import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress

import psutil
import pytest

from tests.helpers.missing_kernels import kernel_being_compiled
from tests.helpers.servers import HUBLOC, PATIENCE_SECONDS, environment, eventually, has_ended

SOLVE = ["solve", "--example", "six-cities"]
NOTICE = b"Compiling the solver"


@contextmanager
def solving_on_a_terminal(folder):
    screen, terminal = pty.openpty()
    variables = environment() | {"TERM": "xterm"}
    with psutil.Popen(
        [HUBLOC, *SOLVE], cwd=folder, env=variables, stdout=terminal, stderr=terminal
    ) as process:
        os.close(terminal)
        try:
            yield process, screen
        finally:
            os.close(screen)
            with suppress(psutil.NoSuchProcess):
                process.kill()


def shown_on(screen, until=None):
    shown = b""
    # A terminal that its process has left gives an error, and not an end of file.
    with suppress(OSError):
        while not (until and until in shown) and (more := os.read(screen, 4096)):
            shown += more
    return shown


@pytest.mark.slow
@pytest.mark.server
def test_the_terminal_says_that_it_compiles_and_only_then(tmp_path, monkeypatch):
    with ExitStack() as stack:
        with kernel_being_compiled(tmp_path / "installed", monkeypatch):
            process, screen = stack.enter_context(solving_on_a_terminal(tmp_path))
            assert NOTICE in shown_on(screen, until=NOTICE)
            helpers = eventually(process.children) if len(process.cpu_affinity()) > 1 else []
        assert b"Proved optimal" in shown_on(screen)
        assert process.wait(PATIENCE_SECONDS) == 0
        assert all(map(has_ended, helpers))
    with solving_on_a_terminal(tmp_path) as (_, screen):
        shown = shown_on(screen)
    assert b"Proved optimal" in shown
    assert NOTICE not in shown


@pytest.mark.slow
def test_a_plain_solve_imports_no_database_and_no_file_formats():
    command = [sys.executable, "-X", "importtime", "-c", "from app.cli.main import cli; cli()"]
    run = subprocess.run(
        [*command, *SOLVE], env=environment(), capture_output=True, text=True, check=True
    )
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "numba" in imported
    assert not imported & {"sqlalchemy", "jinja2", "xlsxwriter", "app.files.readers.importing"}
