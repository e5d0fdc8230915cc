"""Serving under a path of a proxy, whether or not the proxy takes that path off."""

from fastapi import Request
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send


class UnderRootPath:
    """ASGI has a call's path start with the root path, and static files are not found without."""

    def __init__(self, app: ASGIApp, root_path: str) -> None:
        self._app, self._root = app, root_path

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            # The page names its files relative to a path that ends in a slash.
            if scope["path"] == self._root:
                return await RedirectResponse(f"{self._root}/")(scope, receive, send)
            below = scope["path"].removeprefix(f"{self._root}/").removeprefix("/")
            scope.update(root_path=self._root, path=f"{self._root}/{below}")
        return await self._app(scope, receive, send)


def location(request: Request, path: str) -> dict[str, str]:
    """The header that points to this path of the API."""
    return {"Location": request.scope.get("root_path", "") + path}
