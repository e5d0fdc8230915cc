"""An explain and a simulate: a bar for each row."""

from xml.etree.ElementTree import Element

from app.exports.svg import COLOURS, INK, add
from app.studies.charts.parts import (
    MARGIN,
    TOP,
    WIDTH,
    Scale,
    figure,
    label,
    note,
    regret_text,
    sheet,
    upright_rules,
    why_empty,
)
from app.studies.replies import StudyRow, StudyTable

_LEFT, _RIGHT = 250.0, WIDTH - MARGIN - 150
_CASE_COLOURS = {"without": COLOURS[0], "with": COLOURS[1], "next_best": COLOURS[2]}


def explain_chart(title: str, table: StudyTable) -> Element:
    best, *rows = table.rows
    subtitle = f"The best network: {why_empty(best)}."
    if best.objective is not None:
        subtitle = (
            f"How much worse each choice is than the best network's {figure(best.objective)}."
        )
    bottom = TOP + 28 * len(rows)
    root = sheet(title, subtitle, bottom + 44)
    scale = Scale([0, *(row.regret for row in rows if row.regret is not None)], _LEFT, _RIGHT)
    upright_rules(root, scale, TOP, bottom)
    for number, row in enumerate(rows):
        y = TOP + 28 * number + 14
        label(root, _case_of(row), _LEFT - 10, y + 4)
        if row.regret is None:
            note(root, why_empty(row), scale(0) + 8, y + 4)
            continue
        start, end = sorted((scale(0), scale(row.regret)))
        colour = _CASE_COLOURS[row.case or ""]
        add(root, "rect", x=start, y=y - 9, width=end - start + 1, height=18, rx=2, fill=colour)
        add(root, "text", regret_text(row), x=end + 8, y=y + 4)
    return root


def simulate_chart(title: str, table: StudyTable) -> Element:
    subtitle = "From the 5th to the 95th percentile of the objective. The dot is the mean."
    bottom = TOP + 56 * len(table.rows)
    root = sheet(title, subtitle, bottom + 44)
    ends = [(row.percentile_5, row.objective, row.percentile_95) for row in table.rows]
    scale = Scale([value for three in ends for value in three if value is not None], _LEFT, _RIGHT)
    upright_rules(root, scale, TOP, bottom)
    for number, (row, (low, mean, high)) in enumerate(zip(table.rows, ends, strict=True)):
        y = TOP + 56 * number + 28
        label(root, row.design or "", _LEFT - 10, y + 4)
        if low is None or mean is None or high is None:
            note(root, why_empty(row), _LEFT + 8, y + 4)
            continue
        width = scale(high) - scale(low) + 1
        add(root, "rect", x=scale(low), y=y - 12, width=width, height=24, rx=4, fill=COLOURS[5])
        add(root, "circle", cx=scale(mean), cy=y, r=5, fill=INK, stroke="#fff")
        add(root, "text", f"mean {figure(mean)}", x=_RIGHT + 16, y=y - 4)
        note(root, f"{row.overflow_share or 0:.1%} overflow", _RIGHT + 16, y + 14)
    return root


def _case_of(row: StudyRow) -> str:
    if row.case == "next_best":
        return f"no. {row.rank}" + (f": {', '.join(row.hubs)}" if row.hubs else "")
    return f"{row.case} {row.node}"
