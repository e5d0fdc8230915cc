"""Work in a helper is held to its caps, and can be stopped."""

import json
import os
import subprocess
import sys
import threading
import time
from functools import partial

import psutil
import pytest

from app.planning.input.faults import PastCapError
from app.service.helpers.pool import borrowed_helper
from app.service.helpers.process import Caps, HelperDiedError
from app.service.monitoring.traces import trace_of
from tests.helpers.servers import PATIENCE_SECONDS, eventually, has_ended

pytestmark = pytest.mark.slow

ROOMY = Caps(memory_mb=4096, seconds=PATIENCE_SECONDS)
HOARD = partial(exec, "import time; held = b'x' * 2**29; time.sleep(3600)")
SLEEP = partial(time.sleep, 3600)


def test_a_helper_serves_again_after_an_error_which_keeps_its_trace():
    with borrowed_helper(ROOMY) as helper:
        first = helper.call(ROOMY, os.getpid)
        with pytest.raises(json.JSONDecodeError) as failure:
            helper.call(ROOMY, partial(json.loads, "{"))
    assert any("decoder.py" in frame for frame in trace_of(failure.value))
    with borrowed_helper(ROOMY) as helper:
        assert helper.call(ROOMY, os.getpid) == first != os.getpid()


def test_a_long_reply_comes_in_small_parts():
    with borrowed_helper(ROOMY) as helper:
        parts = list(helper.parts(ROOMY, partial(iter, [b"", b"a" * 10**6, b"b"])))
    assert b"".join(parts) == b"a" * 10**6 + b"b"
    assert 0 < min(map(len, parts)) <= max(map(len, parts)) < 10**6


@pytest.mark.parametrize(
    ("caps", "work", "setting"),
    [
        (ROOMY._replace(memory_mb=500), HOARD, "HUBLOC_HELPER_MEMORY_MB"),
        (ROOMY._replace(seconds=0.1), SLEEP, "HUBLOC_HELPER_SECONDS"),
    ],
)
def test_work_past_a_cap_is_killed_and_the_cap_is_named(caps, work, setting):
    with borrowed_helper(ROOMY) as helper:
        process = psutil.Process(helper.call(ROOMY, os.getpid))
        with pytest.raises(PastCapError) as refusal:
            helper.call(caps, work)
    assert setting in refusal.value.faults[0].remedy
    eventually(lambda: has_ended(process))


def test_what_earlier_work_left_behind_counts_against_no_cap():
    with borrowed_helper(ROOMY) as helper:
        helper.call(ROOMY, partial(exec, "import sys; sys.held = b'x' * 2**28"))
    with borrowed_helper(tight := ROOMY._replace(memory_mb=256)) as helper:
        assert helper.call(tight, partial(abs, -1)) == 1


def test_a_helper_that_is_killed_is_noticed_and_replaced():
    with borrowed_helper(ROOMY) as helper:
        threading.Timer(0.1, helper.kill).start()
        with pytest.raises(HelperDiedError):
            helper.call(ROOMY, SLEEP)
    with borrowed_helper(ROOMY) as helper:
        assert helper.call(ROOMY, partial(abs, -1)) == 1


def test_a_busy_helper_ends_with_its_parent():
    code = """if True:
        import functools
        from app.service.helpers.process import Caps, HelperProcess
        work = "import os, time; print(os.getpid(), flush=True); time.sleep(3600)"
        HelperProcess().call(Caps(4096, 3600), functools.partial(exec, work))"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as parent:
        helper = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    eventually(lambda: has_ended(helper))
