"""What every request passes first: the limits on its size, and the headers that every reply has."""

import asyncio

from starlette.datastructures import MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lodnames.web.pages import POLICY

BODY_BYTES = 1_000_000
HEAD_BYTES = 64_000
# Up to here an oversized body is read and dropped: a client that is still sending hears no reply.
_DRAINED_BYTES = 64_000_000
_DRAIN_SECONDS = 2


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["Content-Security-Policy"] = POLICY
                headers["X-Content-Type-Options"] = "nosniff"
                headers["Referrer-Policy"] = "same-origin"
            await send(message)

        try:
            body = await _bounded_body(Request(scope, receive))
        except ClientDisconnect:
            return
        if body is None or _head_size(scope) > HEAD_BYTES:
            reason = (
                f"the request is too large: its body may have {BODY_BYTES:,} bytes, "
                f"and its address and headers {HEAD_BYTES:,}\n"
            )
            await PlainTextResponse(reason, 413)(scope, receive, send_guarded)
            return
        unread = [{"type": "http.request", "body": body}]

        async def receive_again() -> Message:
            return unread.pop() if unread else await receive()

        await self._app(scope, receive_again, send_guarded)


def _head_size(scope: Scope) -> int:
    headers = sum(len(name) + len(value) for name, value in scope["headers"])
    return len(scope["raw_path"]) + len(scope["query_string"]) + headers


async def _bounded_body(request: Request) -> bytes | None:
    declared = int(request.headers.get("content-length", 0))
    if declared > (BODY_BYTES if "expect" in request.headers else _DRAINED_BYTES):
        return None
    body, size = bytearray(), 0
    try:
        # Who declares too much, and then sends nothing, is told all the same.
        async with asyncio.timeout(_DRAIN_SECONDS if declared > BODY_BYTES else None):
            async for chunk in request.stream():
                size += len(chunk)
                if size > _DRAINED_BYTES:
                    break
                if size <= BODY_BYTES:
                    body += chunk
    except TimeoutError:
        return None
    return bytes(body) if size <= BODY_BYTES else None
