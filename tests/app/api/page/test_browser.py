"""The page and the API's browser, in Chromium."""

import csv
import json
from collections import defaultdict
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from solvers.support import SUPPORTED, rows_with
from tests.helpers.browsing import DEMAND, MARKUP, NODES, choose, downloaded, figure, press, upload
from tests.helpers.networks import hard_request, small_request, with_capacities
from tests.helpers.three_towns import three_towns


def test_from_files_to_a_map_and_a_download_with_names_as_text(service, visit):
    page = visit(service)
    upload(page, {"nodes.csv": NODES, "demand.csv": DEMAND})
    expect(page.get_by_label("flow holds")).to_have_value("demand")
    page.get_by_label("Name", exact=True).fill(MARKUP)
    press(page, "Find the best network")

    expect(page.get_by_text("Proved optimal")).to_be_visible()
    expect(figure(page, "Cost")).to_have_text("43")
    expect(page.locator("h1")).to_have_text(MARKUP)
    expect(page.locator(".bars").first).to_contain_text(MARKUP)
    canvas = page.get_by_role("img", name="Map of 3 places and 1 hub")
    canvas.press("Enter")
    expect(page.locator(".tip")).to_contain_text(f"{MARKUP} (B)")
    pixels = "c.getContext('2d').getImageData(0, 0, c.width, c.height).data"
    page.wait_for_function(f"c => {pixels}.some(Boolean)", arg=canvas.element_handle())
    expect(page.locator("main img")).to_have_count(0)
    routes = list(csv.DictReader(downloaded(page, "Routes as CSV").splitlines()))
    assert sum(float(route["cost"]) for route in routes) == 33


def test_a_request_keeps_its_rules_and_units_and_is_compared_with_today(service, visit):
    page = visit(service)
    request = three_towns(assignments={"forbidden": {"C": ["B"]}})
    upload(page, {"request.json": json.dumps(request)})
    expect(page.get_by_text("The request also lists forbidden hubs for 1 place.")).to_be_visible()
    page.get_by_label("Largest distance to a hub (km)").fill("1.5")
    press(page, "Find the best network")

    saving = "This saves 62.5 EUR (23.6%) against today's network, which costs 264.5 EUR."
    expect(page.get_by_text(saving)).to_be_visible()
    expect(page.locator(".bars").last).to_contain_text("Handling70 · 35%")
    sent = service.client.get(f"/v1/jobs/{page.url.rpartition('/')[2]}/request").json()
    rules = {"allowed": {}, "forbidden": {"C": ["B"]}, "max_distance": 1.5}
    assert sent["model"]["assignments"] == rules
    assert service.client.get(f"/v1/instances/{sent['instance']}").json()["units"]["money"] == "EUR"

    page.get_by_role("link", name="Change or study").click()
    expect(page.get_by_label("Largest distance to a hub")).to_have_value("1.5")
    choose(page, "Random variation")
    page.get_by_label("A place's hub").select_option("fixed")
    press(page, "Find the best network")
    expect(figure(page, "Mean cost")).to_be_visible()
    model = service.client.get(f"/v1/jobs/{page.url.rpartition('/')[2]}").json()["model"]
    assert (model["assignments"], model["uncertainty"]["allocation"]) == (rules, "fixed")


def test_an_ambiguous_number_is_mended(service, visit):
    page = visit(service, provokes=[422])
    upload(page, {"nodes.csv": NODES, "demand.csv": 'from,to,flow\nA,B,"1,500"\n'})
    expect(page.get_by_role("alert").first).to_contain_text('cell C2: "1,500" can be')
    expect(page.get_by_role("button", name="Find the best network")).to_be_disabled()
    page.get_by_label("Decimal mark").select_option("comma")
    press(page, "Find the best network")
    expect(figure(page, "Cost")).to_have_text("11.5")


def test_assignments_in_files_reach_the_request(service, visit):
    page = visit(service, provokes=[422])
    upload(page, {"nodes.csv": NODES, "demand.csv": DEMAND, "assignments.csv": "node,hub\nA,B\n"})
    expect(page.get_by_role("alert").first).to_contain_text("No column gives a rule")
    page.get_by_label("Holds", exact=True).select_option("forbidden_hubs")
    expect(page.get_by_text("The files give forbidden hubs for 1 place.")).to_be_visible()
    page.get_by_text("The request as JSON").click()
    expect(page.locator("pre")).to_contain_text('"forbidden"')


def test_the_rows_of_a_log_can_be_counted(service, visit):
    page = visit(service, provokes=[422])
    upload(page, {"nodes.csv": NODES, "demand.csv": "from,to,month\nA,B,3\n"})
    expect(page.get_by_role("alert").first).to_contain_text("No column holds a quantity")
    page.get_by_label("Demand", exact=True).select_option("true")
    expect(page.get_by_text("each row counts as a demand of 1")).to_be_visible()
    expect(page.get_by_role("button", name="Find the best network")).to_be_enabled()


def test_a_fault_shows_at_its_field_and_the_request_can_be_copied(service, visit):
    page = visit(service, "/#/?example=six-cities", provokes=[422])
    count = page.get_by_label("Number of hubs")
    count.fill("two")
    press(page, "Find the best network")
    expect(count).to_have_attribute("aria-invalid", "true")
    expect(count).to_be_focused()
    count.fill("3")
    page.get_by_text("The request as JSON").click()
    expect(page.locator("pre")).to_contain_text("POST /v1/jobs")
    request = json.loads(page.locator("pre").inner_text().partition("\n")[2])
    assert service.client.post("/v1/validate", json=request).json()["model"]["hubs"]["count"] == 3


@pytest.mark.parametrize(
    ("choices", "objective"),
    [
        (["Any hub for each flow"], "Cost"),
        (["Most profit"], "Profit"),
        (["A few scenarios"], "Mean cost"),
        (["Most profit", "Random variation"], "Mean profit"),
        (["Any pattern of demand"], "Worst-case cost"),
        (["A few things rise"], "Worst-case cost"),
    ],
)
def test_every_model_runs_with_its_defaults(service, visit, choices, objective):
    page = visit(service, "/#/?example=six-cities")
    for words in choices:
        choose(page, words)
    press(page, "Find the best network")
    expect(page.locator(".badge.good")).to_be_visible()
    expect(figure(page, objective)).to_be_visible()


def test_the_form_offers_the_choices_of_the_table_of_models(service, visit):
    """From single allocation, a choice moves to multiple only where the table needs that."""
    page = visit(service, "/#/?example=six-cities")
    page.get_by_text("The request as JSON").click()
    page.get_by_text("Costs, capacities and solver").click()

    def shown():
        request = json.loads(page.locator("pre").inner_text().partition("\n")[2])
        choices = {"allocation": "single", "objective": "cost", "capacity": "none"}
        choices = {axis: request["model"].get(axis, usual) for axis, usual in choices.items()}
        kind = (request["model"].get("uncertainty") or {}).get("type", "none")
        return choices | {"uncertainty": kind, "method": request["solver"]["method"]}

    offered = defaultdict(set)
    for axis, label in ("objective", "Aim"), ("uncertainty", "The future"):
        # Backwards, so that the default is chosen again at the end.
        for radio in reversed(page.get_by_role("group", name=label).get_by_role("radio").all()):
            choose(page, "One hub for each place")
            radio.check()
            choices = shown()
            del choices["method"]
            assert rows_with(**choices)
            may_be_single = bool(rows_with(**choices | {"allocation": "single"}))
            assert (choices["allocation"] == "single") == may_be_single
            offered[axis].add(choices[axis])
            offered["allocation"].add(choices["allocation"])
    for axis, label in ("capacity", "Capacities"), ("method", "Method"):
        select = page.get_by_label(label, exact=True)
        for index in range(select.locator("option").count()):
            select.select_option(index=index)
            offered[axis].add(shown()[axis])
    assert offered == {
        "objective": {row.objective for row in SUPPORTED},
        # A second budget is set within the first.
        "uncertainty": {row.uncertainty for row in SUPPORTED} - {"both budgets"},
        "capacity": {capacity for row in SUPPORTED for capacity in row.capacities},
        "allocation": {row.allocation for row in SUPPORTED},
        "method": {method for row in SUPPORTED for method in row.methods},
    }


def test_a_running_job_is_stopped_and_keeps_its_network(service, visit):
    job_url = service.submit(hard_request())
    page = visit(service, job_url.replace("/v1", "/#"))
    expect(page.get_by_role("img", name="The best network and the bound")).to_be_visible()
    expect(page.get_by_text("Laid out from the distances.")).to_be_visible()
    press(page, "Stop and keep the best")
    expect(page.get_by_text("The search was stopped.")).to_be_visible()
    expect(figure(page, "Hubs")).to_have_text("12")
    assert service.client.get(job_url).json()["state"] == "canceled"


def test_a_scenario_has_its_own_address(service, visit):
    scenarios = [{"probability": 0.5}, {"name": "double", "probability": 0.5, "demand": 2}]
    job_url = service.submit(
        small_request(uncertainty={"type": "scenarios", "scenarios": scenarios})
    )
    page = visit(service, job_url.replace("/v1", "/#"))
    to_hubs = page.locator(".bars .row", has_text="To hubs")
    expect(to_hubs).to_contain_text("30 ·")
    page.get_by_label("Scenario").select_option("2")
    expect(to_hubs).to_contain_text("40 ·")
    page.reload()
    expect(to_hubs).to_contain_text("40 ·")


def test_a_sweep_runs_and_two_of_its_designs_stand_side_by_side(service, visit):
    page = visit(service, "/#/?example=six-cities")
    choose(page, "Sweep")
    page.get_by_label("Values").fill("1, 3")
    press(page, "Run the study")
    expect(page.get_by_text("Proved optimal")).to_have_count(2)
    page.wait_for_function("() => document.querySelector('img.chart').naturalWidth > 0")
    rows = list(csv.DictReader(downloaded(page, "Table as CSV").splitlines()))
    assert [float(row["hub_count"]) for row in rows] == [1, 3]
    for box in page.get_by_role("checkbox").all():
        box.check()
    press(page, "Show two side by side")
    expect(figure(page, "Hubs")).to_have_text(["1", "3"])


@pytest.mark.parametrize("question", ["Compare", "Simulate", "Explain"])
def test_every_other_study_runs_with_its_defaults(service, visit, question):
    page = visit(service, "/#/?example=six-cities")
    choose(page, question)
    press(page, "Run the study")
    expect(page.get_by_text("Done", exact=True)).to_be_visible()
    expect(page.locator("tbody tr").first).to_contain_text("BER, PAR")


def test_the_value_of_information_is_offered_for_scenarios(service, visit):
    page = visit(service, "/#/?example=twelve-cities-scenarios")
    choose(page, "Value of information")
    press(page, "Run the study")
    expect(page.get_by_text("Done", exact=True)).to_be_visible()
    table = service.client.get(f"/v1{page.url.partition('#')[2]}").json()["table"]
    value = f"{table['value_of_perfect_information']:,.0f}"
    expect(figure(page, "Value of perfect information")).to_have_text(value)
    expect(page.get_by_text("Foreseeing peak")).to_be_visible()
    expect(page.locator(".notice")).to_contain_text("has no limit")


def test_a_design_that_overflows_shows_no_saving_beside_another(service, visit):
    draws = {"type": "sampled", "demand": {"distribution": "normal", "cv": 0.3}}
    sizes = {"sample_size": 1, "replications": 2, "evaluation_size": 40}
    base = small_request(allocation="multiple", hubs={"exactly": ["B"]}, uncertainty=draws | sizes)
    sweep = {"type": "sweep", "vary": [{"setting": "cv", "values": [0, 0.3]}]}
    study = {"base": with_capacities(base, 9, 16.5, 9), "question": sweep}
    url = service.client.post("/v1/studies", json=study).headers["Location"]
    overflow = f"{service.ended(url)['table']['rows'][1]['overflow_share']:.1%}"
    page = visit(service, url.replace("/v1", "/#"))
    expect(page.locator("tbody tr").last).to_contain_text(overflow)
    expect(page.locator(".notice")).to_contain_text("compare the overflow first")
    for box in page.get_by_role("checkbox").all():
        box.check()
    press(page, "Show two side by side")
    expect(figure(page, "Draws that overflow")).to_have_text(["0.0%", overflow])
    expect(page.get_by_text("Against the other")).to_have_count(0)


def test_no_view_is_wider_than_a_phone(service, visit):
    job_url = service.submit(small_request() | {"name": "W" * 100})
    service.ended(job_url)
    job = job_url.removeprefix("/v1")
    page = visit(service)
    page.set_viewport_size({"width": 360, "height": 700})
    for path, last_part in [
        ("/", "3. Question"),
        ("/jobs", "Submitted"),
        (job, "Hub loads"),
        (f"{job}/beside/{job.rpartition('/')[2]}", "Side by side"),
    ]:
        page.goto(f"/#{path}")
        expect(page.get_by_text(last_part, exact=True)).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_the_page_asks_for_a_key_where_the_server_needs_one(alone, visit):
    token = alone.run("keys", "create", "planner")[1].strip()
    alone.serve()
    page = visit(alone, "/#/jobs", provokes=[401])
    page.get_by_label("API key").fill("wrong")
    press(page, "Use this key")
    expect(page.get_by_text("That key is unknown or revoked.")).to_be_visible()
    page.get_by_label("API key").fill(token)
    press(page, "Use this key")
    expect(page.get_by_text("There are no jobs yet.")).to_be_visible()


def test_the_api_browser_submits_a_job(service, visit):
    operation = visit(service, "/docs").locator("#operations-jobs-submit_job")
    operation.locator(".opblock-summary-control").click()
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table")).to_contain_text("queued")


def test_the_page_and_the_apis_browser_stay_under_a_root_path(alone, visit):
    alone.serve("serve", "--root-path", "/tools/hubloc")
    page, paths = visit(alone, "/tools/hubloc"), []
    page.on("request", lambda request: paths.append(urlsplit(request.url).path))
    page.reload()
    upload(page, {"nodes.csv": NODES, "demand.csv": DEMAND})
    expect(page.get_by_label("flow holds")).to_have_value("demand")
    press(page, "Find the best network")
    expect(figure(page, "Cost")).to_have_text("43")
    page.get_by_role("link", name="API").click()
    page.get_by_text("Check Health").click()
    press(page, "Execute")
    expect(page.locator(".live-responses-table")).to_contain_text('"ok"')
    assert {"/tools/hubloc/v1/jobs", "/tools/hubloc/healthz"} <= set(paths)
    assert [
        path for path in paths if path[0] == "/" and not path.startswith("/tools/hubloc/")
    ] == []
