"""The independent check: a result's cost and constraints, worked out anew from its routes.

It reads the request as the user wrote it, and uses no code of the solvers or of the translation
into their terms. So a mistake there cannot confirm itself. Random draws count as data.
"""

from app.results.check.claims import check_claims
from app.results.check.network import check_network
from app.results.check.robust import check_worst_case
from app.results.check.sampling import check_sampling
from app.results.check.scenarios import check_scenarios
from app.results.check.verdicts import CheckError

__all__ = [
    "CheckError",
    "check_claims",
    "check_network",
    "check_sampling",
    "check_scenarios",
    "check_worst_case",
]
