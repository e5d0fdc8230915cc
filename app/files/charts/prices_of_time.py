"""Beneath a sweep over the promise: what each unit of time costs, from value to value."""

from collections.abc import Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

from app.files.charts.parts import MARGIN, Scale, figure, level_rules, note, upright_rules
from app.files.writers.svg import COLOURS, INK, add
from app.planning.networks.schemas import Units
from app.planning.studies.table import StudyRow
from solvers.wording import with_unit

Points = Sequence[tuple[float, StudyRow]]

PANEL_HEIGHT = 260.0
_ABOVE_PLOT, _PLOT_HEIGHT = 34.0, 150.0
_WIDTH_OF_A_LETTER, _LINE_HEIGHT = 8.0, 13.0
_TIME_WORDS = {"s": "second", "min": "minute", "h": "hour", "hours": "hour", "days": "day"}


class PricePanel:
    """It has the same scale across as the plot above it."""

    def __init__(
        self, root: Element, rows: Sequence[StudyRow], across: Scale, top: float, heading: str
    ) -> None:
        self._across, self.top = across, top + _ABOVE_PLOT
        self.bottom = self.top + _PLOT_HEIGHT
        # The right end and the line of each.
        self._labels: list[tuple[float, float]] = []
        prices = [row.price_of_time for row in rows if row.price_of_time is not None]
        self._up = Scale([0, *prices] if any(prices) else [0, 1], self.bottom, self.top)
        add(root, "text", heading, x=MARGIN, y=top, font_weight=600)
        upright_rules(root, across, self.top, self.bottom)
        level_rules(root, self._up, across(across.ticks[0]), across(across.ticks[-1]))

    def draw(self, pen: Element, points: Points, dashes: str, *, is_alone: bool) -> None:
        """A step for each price. Those of several lines would hide each other if filled."""
        with_network = [point for point in points if point[1].objective is not None]
        for (short, row), (long, looser) in pairwise(with_network):
            if (price := row.price_of_time) is None:
                continue
            left, right, y = self._across(short), self._across(long), self._up(price)
            is_proved = row.status == looser.status == "optimal"
            if is_alone and is_proved:
                high, low = sorted((y, self._up(0)))
                box = {"x": left, "y": high, "width": right - left, "height": low - high}
                add(pen, "rect", None, **box, stroke="none", fill_opacity="0.25")
            step = add(pen, "path", d=f"M{left:.1f} {y:.1f}H{right:.1f}", stroke_dasharray=dashes)
            text = f"{'' if is_proved else 'about '}{_rounded(price)}"
            add(step, "title", f"From {figure(long)} to {figure(short)}: {text}")
            if is_alone:
                self._label(pen, text, (left + right) / 2, y - 6)

    def _label(self, pen: Element, text: str, x: float, y: float) -> None:
        """Unless it would cover an earlier one."""
        half = _WIDTH_OF_A_LETTER * len(text) / 2
        if all(x - half > end or abs(y - line) > _LINE_HEIGHT for end, line in self._labels):
            add(pen, "text", text, x=x, y=y, stroke="none", fill=INK, text_anchor="middle")
            self._labels.append((x + half, y))


def shade_the_impossible(
    root: Element,
    lines: Sequence[Points],
    across: Scale,
    plots: Sequence[tuple[float, float]],
    unit: str,
) -> None:
    """Up to the loosest promise that no line can keep, as that rules out all tighter ones too.

    `plots` has the top and the bottom of each.
    """
    limits = [
        max((value for value, row in points if row.status == "infeasible"), default=None)
        for points in lines
    ]
    if None in limits:
        return
    limit = min(value for value in limits if value is not None)
    # A little more on each side, so that the crosses lie within it.
    left, right = across(across.ticks[0]) - 6, across(limit) + 6
    shade = add(root, "g", fill=COLOURS[1], fill_opacity="0.14")
    for top, bottom in plots:
        add(shade, "rect", x=left, y=top, width=right - left, height=bottom - top)
    note(root, f"No network at {with_unit(figure(limit), unit)} or less", left, plots[0][0] - 5)


def price_in_words(units: Units) -> str:
    unit = units.time or "unit of time"
    money = f" in {units.money}" if units.money else ""
    return f"what each {_TIME_WORDS.get(unit, unit)} taken off the promise costs{money}"


def _rounded(price: float) -> str:
    return f"{price:,.0f}" if 1e3 <= abs(price) < 1e13 else f"{price + 0.0:.4g}"
