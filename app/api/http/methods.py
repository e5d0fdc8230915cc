"""HEAD wherever there is GET, and which methods a path takes."""

from collections.abc import Iterable

from starlette.routing import compile_path
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class HeadAsGet:
    """The reply ends with its head. The server then tells a stream that its caller has gone."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] != "HEAD":
            return await self._app(scope, receive, send)
        as_get = {**scope, "method": "GET"}

        async def send_the_head(message: Message) -> None:
            if message["type"] == "http.response.start":
                scope.update(as_get, method="HEAD")
                await send(message)
                await send({"type": "http.response.body", "body": b""})

        return await self._app(as_get, receive, send_the_head)


class AllowedMethods:
    """Starlette names only those of the first route that has the path."""

    def __init__(self, routes: Iterable[tuple[str, Iterable[str]]]) -> None:
        self._of_template: dict[str, set[str]] = {}
        for template, methods in routes:
            self._of_template.setdefault(template, set()).update(methods)

    def at(self, path: str) -> str:
        """For the header Allow. What is no route of the API is a file, and can only be read."""
        templates = (one for one in self._of_template if compile_path(one)[0].match(path))
        methods = self._of_template.get(next(templates, ""), {"GET"})
        return ", ".join(sorted(methods | ({"HEAD"} if "GET" in methods else set())))
