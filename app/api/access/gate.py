"""Letting a call in, or refusing it."""

import asyncio
import ipaddress
from collections.abc import Mapping
from contextlib import suppress
from urllib.parse import urlsplit

from app.api.access.rate_limit import RateLimiter
from app.planning.input.faults import ForbiddenError, UnauthorizedError, quote
from app.service.access import keys
from app.service.access.caller import KEYLESS, Caller
from app.service.database.connections import Database
from app.service.settings import Settings


class Gate:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._settings, self._database = settings, database
        self._rates = RateLimiter(settings.max_requests_per_minute)
        self._needs_key = settings.require_key

    async def admit(self, token: str | None, headers: Mapping[str, str]) -> Caller:
        owner = await asyncio.to_thread(self._owner_of, token)
        if owner is None:
            self._refuse_other_sites(headers)
        is_limited = owner is not None or self._settings.open_to_anyone
        if is_limited:
            self._rates.spend(owner or KEYLESS)
        return Caller(owner or KEYLESS, is_limited, self._database, self._settings)

    def _owner_of(self, token: str | None) -> str | None:
        """None on a server without keys. Nothing is cached, so a revocation holds at once."""
        if token or not self._needs_key:
            with self._database.reading() as connection:
                if token and (owner := keys.owner_of(connection, token)) is not None:
                    return owner
                if not (self._needs_key or keys.any_made(connection)):
                    return None
            self._needs_key = True
        remedy = (
            "Send Authorization: Bearer KEY. The operator makes keys with `hubloc keys create`."
        )
        if token:
            raise UnauthorizedError.because("invalid_key", "The key is unknown or revoked.", remedy)
        raise UnauthorizedError.because("missing_key", "This server needs a key.", remedy)

    def _refuse_other_sites(self, headers: Mapping[str, str]) -> None:
        """Any web page can make a browser call loopback, also under a name of the page's own."""
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if not (self._settings.open_to_anyone or is_loopback(_name_in(host))):
            message = f"A server without keys answers only to localhost, not to {quote(host)}."
            remedy = "Call it as localhost or 127.0.0.1, or make a key with `hubloc keys create`."
            raise ForbiddenError.because("foreign_host", message, remedy)
        trusted = (f"http://{host}", f"https://{host}", *self._settings.cors_origins)
        if origin is not None and origin.lower() not in trusted:
            message = f"A server without keys takes no calls from pages at {quote(origin)}."
            remedy = "Use the server's own page, or list this one in HUBLOC_CORS_ORIGINS."
            raise ForbiddenError.because("foreign_origin", message, remedy)


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host.lower() == "localhost"


def _name_in(host_header: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(f"//{host_header}")
        if parts.netloc == host_header and "@" not in host_header:
            return parts.hostname or ""
    return ""
