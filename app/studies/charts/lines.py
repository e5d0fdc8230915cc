"""A sweep: the objective along the first setting, and how often each hub is chosen."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from app.exports.svg import COLOURS, add, shortened
from app.studies.charts.parts import (
    MARGIN,
    RULE,
    TOP,
    WIDTH,
    Scale,
    figure,
    label,
    note,
    sheet,
    upright_rules,
)
from app.studies.replies import HubCount, StudyRow, StudyTable

_LEFT, _PLOT_BOTTOM, _LEGEND_WIDTH, _LINE_HEIGHT = 120.0, 400.0, 130.0, 22.0
_MOST_HUBS, _MOST_IN_LEGEND = 15, 13
# With the colours, these tell 18 lines apart.
_DASHES = ("none", "8 4", "2 4")


def sweep_chart(title: str, table: StudyTable) -> Element:
    first, *second = (setting.replace("_", " ") for setting in table.rows[0].point or {})
    series: dict[float | None, list[tuple[float, StudyRow]]] = defaultdict(list)
    for row in table.rows:
        along, *across = (row.point or {}).values()
        series[next(iter(across), None)].append((along, row))
    counts = (table.hub_counts or [])[:_MOST_HUBS]
    subtitle = f"The objective at each {first}."
    if any(row.status == "infeasible" for row in table.rows):
        subtitle += " A cross marks where no network fits."
    root = sheet(title, subtitle, _PLOT_BOTTOM + 110 + _LINE_HEIGHT * len(counts))
    right = WIDTH - 2 * MARGIN - _LEGEND_WIDTH * len(second)
    values = [x for points in series.values() for x, _ in points]
    are_whole = all(value.is_integer() for value in values)
    across_page = Scale(values, _LEFT, right, least_step=1 if are_whole else 0)
    objectives = [row.objective for row in table.rows if row.objective is not None]
    up_page = Scale(objectives, _PLOT_BOTTOM, TOP)
    upright_rules(root, across_page, TOP, _PLOT_BOTTOM)
    note(root, first, (_LEFT + right) / 2, _PLOT_BOTTOM + 40, "middle")
    for tick in up_page.ticks:
        add(root, "line", x1=_LEFT, x2=right, y1=up_page(tick), y2=up_page(tick), stroke=RULE)
        note(root, figure(tick), _LEFT - 8, up_page(tick) + 4, "end")
    if second:
        note(root, shortened(second[0], 20), right + MARGIN, TOP + 4)
    for number, (value, points) in enumerate(series.items()):
        turn, colour = divmod(number, len(COLOURS))
        pen = add(root, "g", stroke=COLOURS[colour], fill=COLOURS[colour], stroke_width=2.5)
        dashes = _DASHES[turn % len(_DASHES)]
        _draw_series(pen, sorted(points, key=lambda point: point[0]), across_page, up_page, dashes)
        if value is not None and number < _MOST_IN_LEGEND:
            y = TOP + _LINE_HEIGHT * (number + 1)
            add(pen, "path", d=f"M{right + MARGIN} {y}h30", stroke_dasharray=dashes)
            note(root, figure(value), right + MARGIN + 38, y + 4)
    _draw_counts(root, counts, _PLOT_BOTTOM + 80)
    return root


def _draw_series(
    pen: Element, points: list[tuple[float, StudyRow]], across: Scale, up: Scale, dashes: str
) -> None:
    path, move = "", "M"
    for value, row in points:
        x = across(value)
        if row.objective is None:
            move = "M"
            if row.status == "infeasible":
                add(pen, "path", d=f"M{x - 5:.1f} {TOP - 5}l10 10m0 -10l-10 10")
            continue
        path, move = f"{path}{move}{x:.1f} {up(row.objective):.1f}", "L"
        mark = add(pen, "circle", cx=x, cy=up(row.objective), r=3)
        add(mark, "title", f"{figure(row.objective)}: {', '.join(row.hubs or [])}")
    add(pen, "path", d=path, fill="none", stroke_dasharray=dashes)


def _draw_counts(root: Element, counts: list[HubCount], top: float) -> None:
    if counts:
        add(root, "text", "How often each hub is chosen", x=MARGIN, y=top, font_weight=600)
    for number, entry in enumerate(counts, start=1):
        y, length = top + _LINE_HEIGHT * number, entry.share * (WIDTH - _LEFT - 130)
        label(root, entry.hub, _LEFT - 8, y + 4, longest=14)
        add(root, "rect", x=_LEFT, y=y - 8, width=length, height=15, rx=2, fill=COLOURS[0])
        note(root, f"{entry.count} ({entry.share:.0%})", _LEFT + length + 8, y + 4)
