"""Whether some words name a driving time, a handling time or a promise, and in which unit.

The patterns find stems, as German joins its words: `Lkw-Fahrzeit`, `Umschlagsdauer`.
"""

import re
from functools import lru_cache

from app.files.readers.cells.durations import unit_spelt
from app.files.readers.evidence.guess import FAINT, NAMED, WEAK
from app.files.readers.evidence.words import says, spelt_plainly, tags_of
from app.files.readers.options import TimeUnit

_DURATION = r"duration|dauer|\bdurees?\b|duracion|duracao|durata|\bduur\b"
_TIME = (
    rf"{_DURATION}|times?\b|zeit(en|matrix)?\b|\btemps\b|tiempos?\b|\btemp(os?|i)\b|tijd(en)?\b"
    r"|\bsure(si|leri)?\b|时间|时长"
)
_PLAIN_UNITS = r"\b(min|h(ou)?rs?\b|stund|heure|hora|second|sekund|segund|uur|saat)|分钟|小时"
_DRIVING = (
    r"driv(e|ing)|travel|journey|\b(road|run|running|trip|truck|flight|haul|linehaul)\b"
    r"|fahr|lenk|reise|trajet|parcours|condui|\broute\b|viaje|trayecto|recorrido|conduc|viagem"
    r"|viaggio|percorrenza|\b(rij|reis)tijd|surus|seyahat|行驶|运输"
)
_HANDLING = (
    r"handling|\bsort(ing|ation)?\b|processing|trans?shipment|cross ?dock|dwell|turn ?around"
    r"|\b(hub|throughput|terminal) (time|duration)|\btime (at|in) (the )?hub|umschlag|sortier"
    r"|bearbeitung|durchlauf|verweil|abfertigung|manutention|traitement|\btri\b|passage|transbord"
    r"|manipul|manejo|clasific|procesa|manuseio|triagem|smistamento|movimentazione|overslag"
    r"|sorteer|ellecleme|分拣|装卸"
)
_TRANSIT = (
    r"transit|\blead\b|deliver|door to door|end to end|laufzeit|liefer|zustell"
    r"|transport(zeit| time)|delai|acheminement|livraison|plazo|entrega|prazo|consegna|levertijd"
    r"|时效"
)
_AT_MOST = r"\bmax|longest|limit|guarantee|garanti|hochst|最大"
_PROMISE = r"promis|promes|zusage|zugesagt|versprechen|compromiso|belofte|承诺"
_LEAD_TIME = r"\b(lead|sla)\b|laufzeit|lieferzeit|delai|plazo|prazo|时效"
_OF_THE_DAY = (
    r"\b(start|end|begin\w*|cut ?off|open\w*|clos\w*|window|depart\w*|arriv\w*|date|debut|fin"
    r"|inicio|salida|llegada|ende|datum|fecha)\b|abfahrt|ankunft|uhrzeit|offnung|fenster"
)


@lru_cache(4096)
def time_unit_in(name: str) -> TimeUnit | None:
    """As in `Time (min)`, `hours` or `duration_s`, but not `per day`, `24h` or `Min. time`."""
    if re.search(r"(?i)\bh+ ?: ?m(m|in)\b", name):
        return "h"
    # Time sheets count in hundredths of an hour.
    if says(r"\d ?/ ?\d+ ?(h|std)|industrie", name):
        return None
    plain = re.sub(r"(/ ?|\b(per|pro|par|por|je) |\d+ ?)\w+", " ", spelt_plainly(name))
    words = re.findall(
        r"[a-z]+(?![a-z\d])|分钟|小时|秒|天", re.sub(r"['\u2019]s\b|(?<=\w)\(s\)", "", plain)
    )
    if words[:1] == ["min"] and len(words) > 1:
        words = words[1:]
    # "Next day" and "Tag" are no units.
    units = {unit_spelt(word) for word in words if word not in ("day", "tag", "jour", "dia")}
    # "Std" is also short for standard.
    units -= {None, "h"} if words[:1] == ["std"] and len(words) > 1 else {None}
    return units.pop() if len(units) == 1 else None


def says_time(name: str) -> bool:
    """`h` and `ore` are units of time only beside other words about it."""
    is_unit_plain = says(_PLAIN_UNITS, name) or says(f"{_DRIVING}|{_HANDLING}|{_TRANSIT}", name)
    return says(_TIME, name) or (is_unit_plain and time_unit_in(name) is not None)


def _is_something_else(name: str) -> bool:
    if says(_OF_THE_DAY, name.replace("end to end", "")):
        return True
    return bool(tags_of(name) & {"cost", "currency", "capacity", "share", "factor"})


@lru_cache(4096)
def driving_time_in(name: str) -> int | None:
    """How surely it names one. FAINT is any other time, such as a `Waiting time`."""
    if not says_time(name) or _is_something_else(name) or says(_LEAD_TIME, name):
        return None
    tags = tags_of(name)
    if tags & {"flow", "unit", "price"} or handling_time_in(name) or names_a_promise(name):
        return None
    if says(_DRIVING, name):
        return FAINT if says(_AT_MOST, name) else NAMED
    if time_unit_in(name) == "days" or tags & {"countable", "distance"}:
        return None
    rest = [
        word
        for word in re.findall(r"[^\W\d_]+", spelt_plainly(name))
        if not (unit_spelt(word) or re.fullmatch(rf"{_TIME}|hh|mm|ss|en", word))
        and not tags_of(word) & {"filler", "time", "from", "to"}
    ]
    return FAINT if rest else NAMED if says(_DURATION, name) else WEAK


@lru_cache(4096)
def handling_time_in(name: str) -> int | None:
    """How surely it names the time that goods spend at a hub."""
    if not (says(_HANDLING, name) and says_time(name)) or _is_something_else(name):
        return None
    if {"per", "period"} <= tags_of(name):
        return None
    # The time for each parcel may be that of the work alone.
    return FAINT if tags_of(name) & {"per", "price"} else NAMED


@lru_cache(4096)
def names_a_promise(name: str) -> bool:
    """A plain `Lead time` is not enough, as it may be what was measured."""
    if _is_something_else(name) or says(_HANDLING, name):
        return False
    is_a_time = says_time(name) or says(_LEAD_TIME, name)
    if says(_PROMISE, name):
        return is_a_time or not tags_of(name) & {"flow", "unit", "countable", "period", "price"}
    return is_a_time and says(_AT_MOST, name) and says(_TRANSIT, name)
