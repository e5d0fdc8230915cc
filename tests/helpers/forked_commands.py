"""The `hubloc` command in a process of its own, forked from one that has done its imports.

Those take most of a start. The end-to-end tests run the installed command instead.
"""

import gc
import multiprocessing
import os

import psutil

from app.cli.main import cli

_FORK_SERVER = multiprocessing.get_context("forkserver")
_FORK_SERVER.set_forkserver_preload(
    [
        "app.cli.main",
        "app.cli.startup",
        "celery.apps.worker",
        "psycopg",
        "pytest",
        "redis",
        "worker.built_in_workers",
        "worker.celery_worker",
    ]
)


class ForkedCommand(psutil.Process):
    """Stands in for `psutil.Popen`. `outputs` maps a file descriptor to the path that it writes."""

    def __init__(self, arguments, folder, variables, outputs):
        self._fork = _FORK_SERVER.Process(target=_run, args=[arguments, folder, variables, outputs])
        self._fork.start()
        super().__init__(self._fork.pid)

    def poll(self):
        return self._fork.exitcode

    def wait(self, timeout=None):
        self._fork.join(timeout)
        assert self._fork.exitcode is not None, "it never ended"
        return self._fork.exitcode


def _run(arguments, folder, variables, outputs):
    gc.freeze()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(variables)
    for descriptor, path in outputs.items():
        with path.open("wb") as file:
            os.dup2(file.fileno(), descriptor)
    cli(arguments, prog_name="hubloc")
