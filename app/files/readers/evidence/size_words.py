"""Words about the sizes that a hub can be built in."""

from app.files.readers.evidence.words import says, tags_of

_SIZE = (
    r"\b(sizes?|tiers?|tailles?|gabarits?|tamanos?|tamanhos?|taglia|taglie|dimension[ei]?|grootte"
    r"|boyut)\b|gr(o|oe)ssen?(klassen?)?\b|ausbaustufe|capacity (levels?|options?)|规模"
    r"|(hub|depot|site|facility|terminal|standort) ?(types?|typen|options?|variant(s|en)?)\b"
    r"|\b(types?|tipos?) de (hub|centro|site|plate ?forme)"
)
_VARIANT = r"^(type?|tipo|option|opcion|variante?|level|niveau|nivel|stufe|class|klasse)$"


def may_name_sizes(header: str) -> bool:
    return says(_VARIANT, header)


def names_sizes(name: str) -> bool:
    """Those of hubs, and not those of parcels or a floor area."""
    is_of_goods = tags_of(name) & {"countable", "document", "space"}
    return says(_SIZE, name) and not (is_of_goods or says(r"\b(m2|sqm|sq ?ft|ha)\b", name))
