"""The independent check: a result's cost and constraints, worked out anew from its routes.

It reads the request as the user wrote it, and uses no code of the solvers or of the translation
into their terms. So a mistake there cannot confirm itself. Random draws count as data.
"""

from app.planning.results.check.baseline import check_baseline
from app.planning.results.check.claims import check_claims
from app.planning.results.check.comparing import CheckError
from app.planning.results.check.network import check_network
from app.planning.results.check.robust import check_worst_case
from app.planning.results.check.sampling import check_sampling
from app.planning.results.check.scenarios import ScenarioCheck

__all__ = [
    "CheckError",
    "ScenarioCheck",
    "check_baseline",
    "check_claims",
    "check_network",
    "check_sampling",
    "check_worst_case",
]
