"""A job, and its page in Chromium, say when it waits for compiling."""

from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.helpers.browsing import shown_job
from tests.helpers.missing_kernels import kernel_being_compiled
from tests.helpers.networks import small_request
from tests.helpers.replies import events_in
from tests.helpers.servers import Deployment


def news_of_compiling(deployment, job_url):
    events = events_in(deployment.client.get(f"{job_url}/events").iter_lines())
    return [data["compiling"] for _, kind, data in events if kind == "compiling"]


@pytest.mark.slow
def test_a_job_says_that_it_waits_for_compiling_and_only_then(visit, tmp_path, monkeypatch):
    with closing(Deployment(tmp_path, installed=True)) as deployment:
        with kernel_being_compiled(tmp_path / "installed", monkeypatch):
            deployment.serve()
            first = deployment.submit(small_request())
            page = visit(deployment, first.replace("/v1", "/#"))
            notice = page.get_by_text("The solver is being compiled")
            expect(notice).to_be_visible()
            second = deployment.submit(small_request())
            listed = deployment.client.get("/v1/jobs").json()["items"]
            states = [(job["state"], job["compiling"]) for job in listed]
            assert states == [("queued", False), ("running", True)]
        assert shown_job(page) == first
        expect(notice).to_have_count(0)
        assert [deployment.ended(url)["compiling"] for url in (first, second)] == [False, False]
        assert news_of_compiling(deployment, first)[:2] == [True, False]
        assert news_of_compiling(deployment, second) == []
