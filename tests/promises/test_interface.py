"""A program that was written against a release keeps working."""

import pytest

from tests.promises.interface import breaks, interface
from tests.promises.recording import RELEASES, served_interface


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
@pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda path: path.name)
def test_all_that_a_release_offered_is_still_offered(client, release):
    released = (release / "interface.txt").read_text().splitlines()
    assert breaks(released, interface(**served_interface(client))) == []


RELEASED = [
    "Job.id: gives string",
    "Hubs as object: takes it",
    "! Hubs.max as integer: maximum 9",
    'Plan.hubs: defaults to {"max": 3}',
]


@pytest.mark.parametrize(
    ("dropped", "added", "is_a_break"),
    [
        (0, None, True),
        (0, "Job.id: gives integer", True),
        (None, "! Hubs as object: needs count", True),
        (2, "! Hubs.max as integer: maximum 8", True),
        (None, "! Hubs.max as integer: minimum 1", True),
        (3, 'Plan.hubs: defaults to {"max": 4}', True),
        (3, 'Plan.hubs: defaults to {"min": 3}', True),
        (3, 'Plan.hubs: defaults to {"max": 3, "min": null}', False),
        (2, None, False),
        (2, "! Hubs.max as integer: maximum 10", False),
        (None, "Job.cost: gives number", False),
        (None, "! Vehicle as object: needs capacity", False),
    ],
)
def test_a_break_is_told_from_an_addition(dropped, added, is_a_break):
    today = [line for position, line in enumerate(RELEASED) if position != dropped]
    assert bool(breaks(RELEASED, today + [added] * bool(added))) == is_a_break
