"""What every request passes: access, a place in the queue, and limits on its body."""

from __future__ import annotations

import asyncio
from contextlib import suppress
from dataclasses import dataclass

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from refnet.serve.access import Access
from refnet.serve.refusals import RETRY_SECONDS, Refusal

# A client that is still sending when the connection closes sees a reset, and not the answer.
DRAIN_SECONDS = 5

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


@dataclass(frozen=True, kw_only=True)
class Capacity:
    requests: int  # being uploaded, waiting or worked on
    upload_bytes: int
    upload_seconds: float


class Guard:
    """A request takes its place before its body is read, so the queue bounds the memory too."""

    def __init__(self, app: ASGIApp, access: Access, capacity: Capacity) -> None:
        self._app, self._access, self._capacity = app, access, capacity
        self._admitted = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        request = Request(scope, receive)
        body = _Body(request, self._capacity)

        async def answer(message: Message) -> None:
            if message["type"] == "http.response.start":
                await body.drain()
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        places = int(request.method in ("POST", "PUT"))
        try:
            self._access.check(request)
            body.check(int(request.headers.get("content-length", 0)))
            if self._admitted + places > self._capacity.requests:
                raise Refusal("busy", f"the queue is full; try again in {RETRY_SECONDS} seconds")
        except Refusal as refusal:
            await refusal.response(scope["path"])(scope, receive, answer)
            return
        self._admitted += places
        try:
            await self._app(scope, body.receive, answer)
        finally:
            self._admitted -= places


class _Body:
    """Counts what arrives, since a chunked upload does not announce its length."""

    def __init__(self, request: Request, capacity: Capacity) -> None:
        self._receive, self._capacity = request.receive, capacity
        self._deadline = asyncio.get_running_loop().time() + capacity.upload_seconds
        self._withheld = "expect" in request.headers  # the client waits to be asked for it
        self._size = 0
        self._ended = False

    def check(self, size: int) -> None:
        if size > self._capacity.upload_bytes:
            most = f"{self._capacity.upload_bytes / 1e6:,.0f} MB"
            raise Refusal("upload_too_large", f"the upload is over {most}; see --max-file-mb")

    async def receive(self) -> Message:
        try:
            async with asyncio.timeout_at(None if self._ended else self._deadline):
                message = await self._next()
        except TimeoutError:
            self._ended = True
            most = f"{self._capacity.upload_seconds:g} s"
            raise Refusal("slow_upload", f"the upload took over {most}; see --timeout") from None
        self._size += len(message.get("body", b""))
        self.check(self._size)
        return message

    async def drain(self) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(DRAIN_SECONDS):
                while not (self._ended or self._withheld):
                    await self._next()

    async def _next(self) -> Message:
        self._withheld = False
        message = await self._receive()
        self._ended = not message.get("more_body")
        return message
