"""Words about vehicles: which leg one serves, what it holds and what it costs."""

from app.files.readers.evidence.guess import FAINT, NAMED, WEAK, Guess
from app.files.readers.evidence.words import says, tags_of
from app.files.readers.options import VehicleKind

_VEHICLE = (
    r"vehic|\b(fleet|trucks?|lorry|lorries|lkws?|flotte|flota|frota|flotta)\b|fahrzeug|fuhrpark"
    r"|camion|veicol|veiculo|voertuig|wagenpark|\barac|车辆|车型"
)
_KINDS: dict[VehicleKind, str] = {
    "trunk": (
        r"trunk|(line|long|main) ?(haul|carriage)|\btransfer|inter ?hub|hub (to )?hub|between hubs"
        r"|middle mile|hauptlauf|fernverkehr|traction|longue distance|entre hubs|troncal"
        r"|larga distancia|arrastre|trasferimento|干线"
    ),
    "spoke": (
        r"spoke|feeder|collect|distribu|pick ?up|deliver|p ?& ?d\b|(first|last) mile|\blocal"
        r"|zubringer|vorlauf|nachlauf|nahverkehr|rabattement|desserte|ramasse|livraison"
        r"|alimenta|reparto|recogida|capilar|raccolta|支线"
    ),
}
_PAYLOAD = r"payload|nutzlast|ladung|stellplatz|charge utile|carga (util|max)|portata|laadvermogen"
_MONEY = r"kosten|satz|pauschale|forfait"
_DISTANCE = r"(?<![a-z])(kms?|mi|miles?|distance)\b|kilomet"
_TRIP = (
    r"\b(trips?|runs?|tour|journey|dispatch|departure|load|trajet|voyage|rotation|tournee|viaje"
    r"|trayecto|viagem|viaggio|rit|sefer)\b|fahrt|touren"
)
_SPEED = (
    r"speed|velocit|geschwindigkeit|\btempo\b(?=.*km)|vitesse|velocidad|snelheid|\bhiz|速度"
    r"|^(km ?/? ?h|mph)$"
)


def names_vehicles(name: str) -> bool:
    return says(_VEHICLE, name)


def names_a_speed(name: str) -> bool:
    """That of a vehicle, and not that of a sorter."""
    is_of_goods = "countable" in tags_of(name) and not names_vehicles(name)
    return says(_SPEED, name) and not (is_of_goods or tags_of(name) & {"handling", "cost"})


def vehicle_kind_in(text: str) -> VehicleKind | None:
    kinds = [kind for kind, words in _KINDS.items() if says(words, text)]
    return kinds[0] if len(kinds) == 1 else None


def vehicle_figure_in(name: str) -> Guess | None:
    """What a header says in a table of vehicles."""
    tags = tags_of(name)
    if names_a_speed(name):
        return Guess("speed", NAMED)
    if "capacity" in tags or says(_PAYLOAD, name):
        return None if "share" in tags else Guess("capacity", NAMED if "capacity" in tags else WEAK)
    if not (tags & {"cost", "price", "currency"} or says(_MONEY, name)):
        is_a_load = "per" in tags and tags & {"countable", "unit"} and not says(_DISTANCE, name)
        is_of_one = names_vehicles(name) or says(_TRIP, name)
        return Guess("capacity", WEAK) if is_a_load and is_of_one else None
    # A cost per tonne and km, per 100 km or per day is neither of the two.
    if tags & {"period", "time"} or says(r"\d|\b(tonnes?|t|kg|pallets?|parcels?)\b", name):
        return None
    if says(_DISTANCE, name):
        return Guess("cost_per_distance", NAMED)
    if says(_TRIP, name):
        return Guess("cost_per_trip", NAMED)
    if "fixed" in tags and not says(r"annu|year|month|week|daily|jahr|monat", name):
        return Guess("cost_per_trip", FAINT, "it is a fixed cost of a vehicle")
    return None
