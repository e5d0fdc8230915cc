"""Where to post the end of a job or a study. No fault quotes the secret, wherever it was put."""

import re
from collections.abc import Collection

from pydantic import Field

from app.planning.input.faults import Faults, quote
from app.planning.input.fields import Schema
from app.planning.input.validation import read

HOST_AND_PORT = r"(?P<host>[a-z0-9_.-]+|\[[0-9a-f:.]+\])(?::(?P<port>[0-9]{1,5}))?"
# Far stricter than URLs are, so that no client can find another host in one than this does.
_URL = re.compile(rf"(?P<scheme>https?)://{HOST_AND_PORT}(?:[/?][!-~]*)?", re.ASCII | re.I)
_SECRET = re.compile(
    r"whsec_(?=.)(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}(?:==|[A-Za-z0-9+/]=?)?)?"
)
_USUAL_PORTS = {"http": 80, "https": 443}
_LAST_PORT = 65535


class Notify(Schema):
    """A webhook. The end is posted to it, signed as Standard Webhooks."""

    url: str = Field(max_length=2000)
    """`http` or `https`, on a host that the operator has listed."""
    secret: str = Field(max_length=200, repr=False, json_schema_extra={"writeOnly": True})
    """`whsec_` and then random bytes in base64, best 24 to 64 of them. It is never returned."""


def read_notify(sent: object, listed_hosts: Collection[str], faults: Faults) -> Notify | None:
    if sent is None:
        return None
    if not isinstance(sent, dict):
        faults.add("wrong_type", "Expected an object.", "Give an object with url and secret.")
        return None
    as_text = {
        "whsec_…" if "whsec_" in name else name: value if isinstance(value, str) else ""
        for name, value in sent.items()
    }
    if (notify := read(Notify, as_text, faults)) is None:
        return None
    if not _SECRET.fullmatch(notify.secret):
        remedy = "Make one with: echo whsec_$(openssl rand -base64 32)"
        faults.at("secret").add("invalid_value", "The secret is not whsec_ and base64.", remedy)
    if (address := _address_of(notify.url)) is None:
        message = "This is no http or https URL in ASCII, without spaces, a user or a password."
        faults.at("url").add("invalid_value", message, "Give one such as https://host/path.")
    elif not is_listed(notify.url, listed_hosts):
        message = f"This server does not post to {quote(address, 200)}."
        remedy = "Ask its operator to list that in HUBLOC_WEBHOOK_HOSTS, or leave out notify."
        faults.at("url").add("host_not_allowed", message, remedy)
    return notify


def is_listed(url: str, listed_hosts: Collection[str]) -> bool:
    """A host that is listed without a port allows any."""
    address = _address_of(url) or ""
    return address in listed_hosts or address.rpartition(":")[0] in listed_hosts


def _address_of(url: str) -> str | None:
    """As host:port."""
    if (parts := _URL.fullmatch(url)) is None:
        return None
    port = int(parts["port"] or _USUAL_PORTS[parts["scheme"].lower()])
    return f"{parts['host'].lower()}:{port}" if 0 < port <= _LAST_PORT else None
