"""The names of settings beside the cost factors: speeds, the promise and direct shipments."""

from app.files.readers.evidence.factor_names import factor_named
from app.files.readers.evidence.time_words import names_a_promise
from app.files.readers.evidence.vehicle_words import names_a_speed, vehicle_kind_in
from app.files.readers.evidence.words import says, tags_of, words_of
from app.files.readers.options import SPEED_OF_LEG, Role

_DIRECT = r"\bdire[ck]t|\bdirett|直达"
_AT_LEAST = r"\bmin(i\w*)?\b|mindest|threshold|schwelle|seuil|umbral|\b(from|ab|desde|partir)\b"


def setting_named(label: str) -> Role | None:
    if names_a_speed(label):
        return (
            None
            if says(rf"{_DIRECT}|\bmax|limit|hochst", label)
            else speed_of_leg(label) or "speed"
        )
    if says(_DIRECT, label):
        return direct_setting_named(label)
    return "max_transit_time" if names_a_promise(label) else None


def names_direct(name: str) -> bool:
    return says(_DIRECT, name)


def direct_setting_named(label: str) -> Role | None:
    """For a label that is known to be about direct shipments."""
    tags = tags_of(label)
    if tags & {"share", "time", "fixed"} - ({"time"} if says(r"\bmin\b", label) else set()):
        return None
    is_money = bool(tags & {"cost", "price", "currency"})
    if says(_AT_LEAST, label):
        return None if is_money or "distance" in tags else "direct_min_demand"
    is_factor = "factor" in tags or says("facteur|coefici|fator|fattore", label)
    is_bare = len(words_of(label)) == 1 and names_direct(label)
    return "direct_factor" if is_factor or is_bare or (is_money and "per" in tags) else None


def speed_of_leg(label: str) -> Role | None:
    """The speed of the leg that it names, if it names one."""
    rest = " ".join(word.text for word in words_of(label) if not word.tags & {"other", "time"})
    if (leg := factor_named(rest)) and not says(
        r"\b(vor|first|pick ?up)\b.*(nach|last|del)", label
    ):
        return SPEED_OF_LEG[leg]
    kind = vehicle_kind_in(label)
    return None if kind is None else "transfer_speed" if kind == "trunk" else "spoke_speed"
