"""A study's table as a picture."""

from collections.abc import Callable
from xml.etree.ElementTree import Element

from app.files.charts.bars import (
    choices_chart,
    explain_chart,
    simulate_chart,
    value_chart,
    varies_the_solver,
)
from app.files.charts.grid import compare_chart
from app.files.charts.lines import sweep_chart
from app.files.writers.svg import file_of
from app.planning.networks.schemas import Units
from app.planning.studies.schemas import Kind
from app.planning.studies.table import StudyTable

_CHARTS: dict[Kind, Callable[[str, StudyTable], Element]] = {
    "sweep": sweep_chart,
    "compare": compare_chart,
    "simulate": simulate_chart,
    "explain": explain_chart,
    "value_of_information": value_chart,
}


def chart_of(name: str | None, kind: Kind, table: StudyTable, units: Units | None = None) -> bytes:
    title = name or kind.replace("_", " ").capitalize()
    if "price_of_time" in table.columns and not varies_the_solver(table):
        return file_of(sweep_chart(title, table, units))
    has_text = any(isinstance(v, str) for row in table.rows for v in (row.point or {}).values())
    chart = choices_chart if has_text else _CHARTS[kind]
    return file_of(chart(title, table))
