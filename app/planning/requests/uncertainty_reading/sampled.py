"""Reading a sampled model."""

from app.planning.input.faults import Faults
from app.planning.requests.uncertainty import QUANTITIES, Sampled
from app.planning.requests.uncertainty_reading.distributions import (
    check_sample_size,
    read_distributions,
)
from app.planning.requests.uncertainty_reading.parts import Context, Sent, read_apart_from


def read_sampled(sent: Sent, context: Context, faults: Faults) -> Sampled | None:
    sampled = read_apart_from(QUANTITIES, Sampled, sent, faults)
    distributions = read_distributions(Sampled, sent, context, faults)
    if sampled is None:
        return None
    streams = {"evaluation_size": ("The evaluation takes", sampled.evaluation_size)}
    if not (at_size := faults.at("sample_size")):
        check_sample_size(sampled.sample_size, sent, context, at_size)
    if not at_size:
        draws = sampled.replications * sampled.sample_size
        streams["replications"] = ("The replications take", draws)
    for field, (subject, draws) in streams.items():
        if draws > (most := context.limits.max_draws) and not faults.at(field):
            message = f"{subject} {draws:,} draws, and the limit is {most:,}."
            remedy = f"Lower {field}, or raise HUBLOC_MAX_DRAWS."
            faults.at(field).add("limit_exceeded", message, remedy)
    return sampled.model_copy(update=distributions)
