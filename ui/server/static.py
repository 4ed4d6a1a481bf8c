"""Serves the page's scripts and styles compressed, and lets browsers keep them."""

import asyncio
import gzip
import posixpath

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Every library's folder has its version in its name, so a file there never changes.
_KEEP = {"cache-control": "public, max-age=31536000, immutable", "vary": "Accept-Encoding"}
_COMPRESSIBLE = (".js", ".css", ".svg")


class CompressedStaticFiles:
    """Compresses each file once. GZipMiddleware would redo plotly's 5 MB for every visitor."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._packed: dict[str, tuple[bytes, str]] = {}
        self._packing = asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "").removeprefix(scope.get("root_path", ""))
        if scope.get("method") != "GET" or not path.startswith("/lib/") or posixpath.normpath(path) != path:
            return await self._app(scope, receive, send)
        wanted = path.endswith(_COMPRESSIBLE) and "gzip" in Headers(scope=scope).get("accept-encoding", "")
        if wanted and path not in self._packed:
            await self._pack(path, scope, receive)
        if wanted and path in self._packed:
            body, media_type = self._packed[path]
            headers = _KEEP | {"content-encoding": "gzip"}
            return await Response(body, headers=headers, media_type=media_type)(scope, receive, send)

        async def send_cacheable(message: Message) -> None:
            if message.get("status") == 200:
                MutableHeaders(scope=message).update(_KEEP)
            await send(message)

        return await self._app(scope, receive, send_cacheable)

    async def _pack(self, path: str, scope: Scope, receive: Receive) -> None:
        messages: list[Message] = []

        async def collect(message: Message) -> None:
            messages.append(message)

        async with self._packing:
            if path in self._packed:
                return
            await self._app({**scope, "headers": [], "extensions": {}}, receive, collect)
            start, *rest = messages
            if start["status"] == 200:
                body = await asyncio.to_thread(gzip.compress, b"".join(part["body"] for part in rest), 6)
                self._packed[path] = body, Headers(raw=start["headers"])["content-type"]
