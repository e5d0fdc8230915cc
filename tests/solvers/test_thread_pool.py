"""More threads change nothing but the time."""

import threading

import pytest

from solvers import solve
from solvers.multiple_allocation import cuts as multiple_cuts
from solvers.search import monitor
from solvers.single_allocation import cuts as single_cuts
from solvers.thread_pool import ThreadPool
from tests.helpers.judging import problems
from tests.helpers.random_models import MODELS, model_id


@pytest.mark.slow
@pytest.mark.usefixtures("report_every_bound")
@pytest.mark.parametrize("model", MODELS, ids=model_id)
def test_every_network_and_bound_is_the_same_to_the_last_bit(monkeypatch, model):
    monkeypatch.setattr(monitor, "usable_threads", lambda wanted: wanted)
    for cuts in (single_cuts, multiple_cuts):
        monkeypatch.setattr(cuts, "_LEAST_WORK", 1000)

    def course(problem, threads):
        reports = []
        reports.append(solve(problem, threads=threads, on_progress=reports.append))
        return [(one.objective, one.bound, str(one.hubs)) for one in reports]

    for problem in problems(model, [600], size=9):
        assert course(problem, 3) == course(problem, 1)


def test_parts_run_side_by_side_and_come_back_in_order():
    both_started = threading.Barrier(2, timeout=60)

    def work(part):
        both_started.wait()
        return -part

    assert list(ThreadPool(threads=2).map(work, range(10))) == list(range(0, -10, -1))


def test_a_stop_starts_no_further_part():
    started, polls = [], iter(range(3))

    def check_stop():
        if next(polls, None) is None:
            raise monitor.Stopped("canceled")

    with pytest.raises(monitor.Stopped):
        list(ThreadPool(check_stop, threads=2).map(started.append, range(100)))
    assert set(started) <= {0, 1, 2}
