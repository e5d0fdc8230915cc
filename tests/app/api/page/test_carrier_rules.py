"""Promises, direct shipments, sizes and vehicles on the page, in Chromium."""

from typing import get_args

from playwright.sync_api import expect

from app.files.readers.options import ENDS, Role
from tests.helpers.browsing import DEMAND, MARKUP, NODES, choose, figure, press, upload
from tests.helpers.timed_network import DIRECT, timed_request

FILES = {
    "nodes.csv": "id,x,y\nA,0,0\nB,1,0\nC,3,0\n",
    "demand.csv": DEMAND,
    "sizes.csv": f"size,capacity,fixed_cost\nsmall,5,90\n{MARKUP},20,100\n",
    "vehicles.csv": "vehicle,capacity,cost_per_distance\nspoke,2,1\n",
    "settings.csv": "setting,value\nspeed (km/h),1\nmax_transit_time (h),4\n",
}


def card(page, title):
    return page.locator("section").filter(has=page.get_by_role("heading", name=title, exact=True))


def test_the_rules_of_files_reach_the_job_and_show_in_its_result(service, visit):
    page = visit(service)
    upload(page, FILES)
    expect(page.get_by_text("The request also has a promise and vehicles.")).to_be_visible()
    roles = page.get_by_label("flow holds").locator("option")
    offered = set(roles.evaluate_all("options => options.map((one) => one.value)"))
    assert set(get_args(Role)) - offered <= {f"{end}_{axis}" for end in ENDS for axis in "xy"}
    press(page, "Find the best network")

    # One hub at B for 100. The trips to it cover 3 + 8, and those from it 3 + 4.
    expect(figure(page, "Cost")).to_have_text("118")
    expect(figure(page, "Longest transit time")).to_have_text("3 h")
    expect(figure(page, "Promised")).to_have_text("4 h")
    expect(card(page, "Hub loads")).to_contain_text(f"B ({MARKUP})16 of 20")
    expect(card(page, "Trips")).to_contain_text("To hubs7 trips · 93% full")
    expect(page.locator(".key.direct")).to_have_count(0)


def test_direct_links_have_their_own_colour_and_words(service, visit):
    url = service.submit(timed_request(direct=DIRECT))
    page = visit(service, url.replace("/v1", "/#"))
    expect(page.get_by_text("Proved optimal")).to_be_visible()
    expect(figure(page, "Sent direct")).to_have_text("56.3%")
    expect(card(page, "Costs")).to_contain_text("Direct22 ·")
    expect(page.locator(".key.direct")).to_be_visible()
    expect(card(page, "Trips")).to_have_count(0)
    # The middle of the map lies between B and C, where C to B goes direct and is the widest.
    page.get_by_role("img", name="Map of").hover()
    expect(page.locator(".tip")).to_have_text("Bern \N{EN DASH} C\nDirect flow 5")


def test_the_promise_is_swept_where_the_network_has_times(service, visit):
    page = visit(service)
    upload(page, {"nodes.csv": NODES, "demand.csv": DEMAND})
    expect(page.get_by_text("3 places, with fixed costs.")).to_be_visible()
    choose(page, "Sweep")
    expect(page.get_by_label("Setting", exact=True)).not_to_contain_text("Promised")
    upload(page, {"settings.csv": "setting,value\nspeed,1\nhandling_time,1\n"})
    page.get_by_label("Setting", exact=True).select_option(label="Promised transit time")
    page.get_by_label("Values").fill("1, 4, 6")
    press(page, "Run the study")
    expect(page.get_by_text("Proved optimal")).to_have_count(2)
    expect(page.locator("tbody tr").first).to_contain_text("Does not fit")
    expect(page.get_by_role("columnheader", name="Price of time")).to_be_visible()
    expect(page.get_by_text("takes at least")).to_be_visible()
    page.wait_for_function("() => document.querySelector('img.chart').naturalWidth > 0")
