"""A study's table as a picture."""

from app.exports.svg import file_of
from app.studies.charts.bars import choices_chart, explain_chart, simulate_chart, value_chart
from app.studies.charts.grid import compare_chart
from app.studies.charts.lines import sweep_chart
from app.studies.replies import StudyTable
from app.studies.schemas import Kind

_CHARTS = {
    "sweep": sweep_chart,
    "compare": compare_chart,
    "simulate": simulate_chart,
    "explain": explain_chart,
    "value_of_information": value_chart,
}


def chart_of(name: str | None, kind: Kind, table: StudyTable) -> bytes:
    has_text = any(isinstance(v, str) for row in table.rows for v in (row.point or {}).values())
    chart = choices_chart if has_text else _CHARTS[kind]
    return file_of(chart(name or kind.replace("_", " ").capitalize(), table))
