"""What `hubloc solve` prints about costs, and about today's network."""

import pytest

from tests.helpers.commands import hubloc
from tests.helpers.networks import small_request
from tests.helpers.three_towns import three_towns
from tests.helpers.uncertain_requests import HOSE, LISTED


def lines_of(request, *options, status=0):
    run = hubloc("solve", "-", *options, document=request)
    assert run.exit_code == status, run.output
    return [" ".join(line.split()) for line in run.stdout.splitlines() if line]


def test_the_result_stands_beside_today_in_the_instances_units():
    headline, *lines = lines_of(three_towns())
    assert headline.startswith("Proved optimal: cost 91.00, bound 91.00,")
    assert lines == [
        "Hub Load (parcels) Serves",
        "B (Brill) 16.00 A, B, C",
        "Part Cost (EUR) Share Today Change",
        "fixed 10.00 11.0% 200.00 -190.00",
        "collection 20.00 22.0% 3.00 +17.00",
        "transfer 0.00 0.0% 16.50 -16.50",
        "distribution 13.00 14.3% 7.00 +6.00",
        "handling 48.00 52.7% 38.00 +10.00",
        "Flow Result Today",
        "carried (parcels) 16.00 16.00",
        "cost per unit (EUR) 5.69 16.53",
        "mean distance (km) 2.06 2.69",
        "through one hub 100.0% 31.2%",
        "through two hubs 0.0% 68.8%",
        "Saves 173.50 EUR (65.60%) against today's 264.50 EUR.",
        "Opens Brill (B).",
        "Closes Aston (A), Crewe (C).",
        "3 of 3 places move to another hub.",
    ]


def test_a_plain_request_shows_no_part_that_it_lacks():
    lines = lines_of(small_request())
    assert {"Part Cost Share", "cost per unit 2.69", "mean distance 2.06"} <= set(lines)
    assert not [line for line in lines if line.startswith(("handling", "direct", "Saves"))]


@pytest.mark.parametrize(("uncertainty", "case"), [(HOSE, "At worst"), (LISTED, "Mean")])
def test_figures_under_uncertainty_say_which_case_they_are_of(uncertainty, case):
    assert f"Flow {case}" in lines_of(small_request(allocation="multiple", uncertainty=uncertainty))


def test_rules_can_cost_more_than_today():
    assert lines_of(three_towns(), "--hubs", 3)[-5:] == [
        "Costs 25.00 EUR (9.45%) more than today's 264.50 EUR.",
        "Opens Brill (B).",
        "1 of 3 places moves to another hub.",
        "Today's network breaks the rules:",
        "There are 2 hubs, but the rules ask for 3.",
    ]


def test_todays_own_network_saves_nothing():
    assert lines_of(three_towns(), "--as-today")[-3:] == [
        "Costs the same as today's network, 264.50 EUR.",
        "The hubs stay the same.",
        "No place moves to another hub.",
    ]


def test_multiple_allocation_counts_no_moves():
    lines = lines_of(three_towns(allocation="multiple"))
    assert lines[-1] == "Closes Aston (A), Crewe (C)."


def test_without_a_network_today_is_still_priced_and_its_first_violations_named():
    rules = {"forbidden": {"A": ["A"], "B": ["A"], "C": ["C"]}, "max_distance": 0.5}
    request = three_towns(hubs={"count": 1, "closed": ["A", "C"]}, assignments=rules)
    lines = lines_of(request, status=3)
    assert lines[0].startswith("Infeasible.")
    assert lines[-8:-6] == [
        "Today's network costs 264.50 EUR.",
        "Today's network breaks the rules:",
    ]
    assert lines[-1] == "And 2 more, which --json and --export list."


def test_names_and_units_stay_text_on_their_own_line():
    names = ("[/bold]\nSaves all", ":smile:\u202e", "[link=x]C\r")
    lines = lines_of(three_towns(names, money="[/red]\n", hubs={"closed": ["A"]}))
    assert "Part Cost ([/red] ) Share Today Change" in lines
    assert "Opens :smile: (B)." in lines
    assert "Closes [/bold] Saves all (A), [link=x]C (C)." in lines
    assert lines[-1] == "[/bold] Saves all (A) is a hub, but must be closed."
    assert all(line.isprintable() for line in lines)


def test_a_unit_cannot_hold_a_terminal_code():
    run = hubloc("solve", "-", document=three_towns(money="\x1b[2J"))
    assert (run.exit_code, "\x1b" in run.output) == (2, False)
