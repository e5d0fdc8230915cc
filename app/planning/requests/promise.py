"""Reading the promised transit times."""

from app.planning.input.faults import Faults, quote
from app.planning.networks.network import Network
from app.planning.networks.tables import read_amount, read_matrix
from app.planning.requests.request import PROMISE_MATRIX
from solvers.arrays import Floats


def read_promise(
    sent: object, network: Network | None, faults: Faults
) -> tuple[float | None, dict[str, Floats]]:
    """The number, or else the matrix by its name."""
    if sent is None:
        return None, {}
    if network is not None and not network.has_times:
        message = "A transit time is promised, but the instance has no driving times."
        faults.add("missing_times", message, "Give the instance a speed, or a table of duration.")
    if type(sent) in (int, float):
        return read_amount(sent, faults), {}
    if not isinstance(sent, list) or any(isinstance(row, dict) for row in sent[:1]):
        given = "a list of objects" if isinstance(sent, list) else quote(sent)
        remedy = "Give one time for all pairs, or a square matrix in node order."
        faults.add("wrong_type", f"Expected a number or a matrix, but got {given}.", remedy)
    elif network is not None:
        return None, {PROMISE_MATRIX: read_matrix(sent, len(network.nodes), faults)}
    return None, {}
