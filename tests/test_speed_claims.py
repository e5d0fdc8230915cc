"""No ratio is stated that was not measured."""

import re

from benchmarks.published import Row
from benchmarks.report import Line, tables
from benchmarks.runs import Run
from tests.helpers.checkout import ROOT

REFUSED = Run("refused")


def line(size, own_seconds, **rivals):
    row = Row({"instance": f"ap{size}", "allocation": "single"})
    return Line(row, {"auto": Run("proved", own_seconds, 1.0), **rivals})


def test_only_a_rival_that_finished_counts_in_a_mean_and_every_such_one_does():
    lines = [
        line(10, 0.5, benders=Run("capped", 100), mip=Run("proved", 50), highs=Run("proved", 60)),
        line(20, 20, benders=Run("proved", 80), mip=REFUSED),
        line(30, 0.6, benders=Run("capped", 100), mip=REFUSED),
        line(40, 0.1, benders=Run("failed"), mip=REFUSED),
    ]
    summary, details = (
        [row.strip("| ").split(" | ") for row in table.splitlines()[2:]]
        for table in tables({"some": lines, "none": lines[2:]}).split("\n\n")
    )
    assert summary[0] == ["some", "10 to 40", "2 of 4", "20", "4", "100"]
    assert summary[1] == ["none", "30 to 40", "0 of 2"]
    assert [row[7:] for row in details[:4]] == [["100"], ["4"], ["> 160"], []]


def test_every_figure_in_the_readmes_speed_section_is_among_the_benchmarks():
    section = (ROOT / "README.md").read_text().partition("## Speed")[2].partition("\n## ")[0]
    page = (ROOT / "docs" / "benchmarks.md").read_text()
    figure = re.compile(r"\d(?:[\d,.]*\d)?(?: s\b)?")
    claimed = set(figure.findall(" ".join(section.split())))
    assert len(claimed) > 10
    assert claimed <= set(figure.findall(" ".join(page.split())))
    for row in re.findall(r"^\| .* \d+ \|$", section, re.M):
        assert row.removesuffix("|") in page.replace("**", "")
