"""The day, week or month of each row of a log, as the name of its scenario."""

import re
from datetime import date, timedelta

from app.files.readers.cells.dates import day_in
from app.files.readers.cells.grid import Grid
from app.files.readers.findings import MOST_LISTED, Findings
from app.files.readers.options import DATE_ORDERS, DateOrder, Period
from app.planning.input.faults import BadInputError, quote

_TIME = re.compile(r"[T, ] ?\d{1,2}:\d\d.*")
# A log of working days begins on Monday and ends on Friday, or about as far from a month's edge.
_IDLE_DAYS = 3


def periods_of(dates: Grid, period: Period, order: DateOrder | None, findings: Findings) -> Grid:
    """Such as 2026-03-09, 2026-W11 or 2026-03."""
    written = [_TIME.sub("", text) for text in dates.texts]
    days = _days_in(dates, written, period, order)
    faulty = [text for text, day in days.items() if day is None]
    for text in faulty[:MOST_LISTED]:
        message = f"{quote(text)} is no date." if text else "A date is missing here."
        findings.add(
            dates.fault(written.index(text), "invalid_value", message, "Write it as 2026-01-31.")
        )
    findings.stop_on_faults()
    known = {text: day for text, day in days.items() if day}
    if known and all(len(text) > 7 or text.isdecimal() for text in known):
        _warn_of_gaps(dates, sorted(set(known.values())), period, findings)
    names = {text: _name_of(day, period) for text, day in known.items()}
    return dates.holding([names[text] for text in written])


def _days_in(
    dates: Grid, written: list[str], period: Period, order: DateOrder | None
) -> dict[str, date | None]:
    distinct = dict.fromkeys(written)
    readings = [
        {text: day_in(text, one, month_will_do=period == "month") for text in distinct}
        for one in ([order] if order else DATE_ORDERS)
    ]
    failures = [list(days.values()).count(None) for days in readings]
    if len(readings) == 2 and failures[0] == failures[1] and readings[0] != readings[1]:
        text = next(text for text in distinct if readings[0][text] != readings[1][text])
        message = (
            f"{quote(text)} can have the day or the month first, and no other date settles it."
        )
        remedy = "Set the option date_order to day_first or month_first."
        raise BadInputError(
            dates.fault(written.index(text), "ambiguous_date", message, remedy, "date_order")
        )
    return readings[failures.index(min(failures))]


def _name_of(day: date, period: Period) -> str:
    year, week, _ = day.isocalendar()
    return {"day": day.isoformat(), "week": f"{year}-W{week:02}", "month": day.isoformat()[:7]}[
        period
    ]


def _warn_of_gaps(dates: Grid, days: list[date], period: Period, findings: Findings) -> None:
    first, last = days[0], days[-1]
    names = {_name_of(day, period) for day in days}
    spanned = {
        "day": (last - first).days + 1,
        "week": ((last - first).days + first.weekday()) // 7 + 1,
        "month": 12 * (last.year - first.year) + last.month - first.month + 1,
    }[period]
    if idle := spanned - len(names):
        findings.warn(
            f"{dates.source}: {idle:,} of the {spanned:,} {period}s have no rows, "
            "and make no scenario."
        )
    margin = timedelta(_IDLE_DAYS)
    for day, step, verb in ((first, -margin, "begins"), (last, margin, "ends")):
        is_far_out = not date.min + margin < day < date.max - margin
        if not is_far_out and _name_of(day + step, period) == _name_of(day, period):
            findings.warn(
                f"{dates.source}: the log {verb} on {day}, so the scenario {_name_of(day, period)} "
                f"may hold only part of its {period}."
            )
