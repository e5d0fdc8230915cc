"""A study's table as a picture."""

from app.exports.svg import file_of
from app.studies.charts.bars import explain_chart, simulate_chart
from app.studies.charts.grid import compare_chart
from app.studies.charts.lines import sweep_chart
from app.studies.replies import StudyTable
from app.studies.schemas import Kind

_CHARTS = {
    "sweep": sweep_chart,
    "compare": compare_chart,
    "simulate": simulate_chart,
    "explain": explain_chart,
}


def chart_of(name: str | None, kind: Kind, table: StudyTable) -> bytes:
    return file_of(_CHARTS[kind](name or kind.capitalize(), table))
