"""From an uncertainty as it was sent to its filled form.

Each part is read on its own, so that a fault in one hides none in another. With faults, what is
returned is good for nothing.
"""

from app.planning.input.faults import Faults, quote
from app.planning.requests.uncertainty import FilledUncertainty
from app.planning.requests.uncertainty_reading.parts import Context
from app.planning.requests.uncertainty_reading.robust import read_budget, read_hose
from app.planning.requests.uncertainty_reading.sampled import read_sampled
from app.planning.requests.uncertainty_reading.scenarios import read_scenarios

__all__ = ["Context", "read_uncertainty"]

_READERS = {
    "hose": read_hose,
    "budget": read_budget,
    "scenarios": read_scenarios,
    "sampled": read_sampled,
}
_TYPES = 'Set type to "hose", "budget", "scenarios" or "sampled".'


def read_uncertainty(sent: object, context: Context, faults: Faults) -> FilledUncertainty | None:
    """Its matrices go into the context."""
    if sent is None:
        return None
    if not isinstance(sent, dict):
        remedy = 'Give an object, such as {"type": "hose"}.'
        faults.add("wrong_type", f"Expected an object, but got {quote(sent)}.", remedy)
    elif "type" not in sent:
        faults.at("type").add("missing_field", '"type" is required.', _TYPES)
    elif isinstance(kind := sent["type"], str) and kind in _READERS:
        return _READERS[kind](sent, context, faults)
    else:
        faults.at("type").add("unknown_value", f"{quote(kind)} is not a choice here.", _TYPES)
    return None
