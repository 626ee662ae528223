"""Define the server's routes and its middleware, and run it."""

import asyncio
import logging
import os
import socket
from collections.abc import Collection, Sequence
from functools import cache
from urllib.parse import quote, unquote

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import MutableHeaders, QueryParams
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.errors import InputError
from lodnames.web.addresses import SITEMAP_FILE
from lodnames.web.pages import CONTENT_SECURITY_POLICY
from lodnames.web.server import reconciliation, resources, sparql, workbench
from lodnames.web.server.exchange import error_reply
from lodnames.web.server.matching import Matcher
from lodnames.web.server.sparql import QueryPool
from lodnames.web.site import Site

_SERVICE_ROUTES = [
    Route("/", workbench.workbench, methods=["GET", "POST"]),
    Route("/api/heading", workbench.api_heading),
    Route("/sparql", sparql.sparql, methods=["GET", "POST"]),
    Route("/reconcile", reconciliation.reconcile, methods=["GET", "POST"]),
    Route("/reconcile/suggest/{kind}", reconciliation.suggest),
    Route("/reconcile/properties", reconciliation.proposals),
    Route("/reconcile/preview", reconciliation.preview),
]
SERVICES = ("sparql", "reconcile")  # the routes that could be confused with an id

BODY_BYTES = 1_000_000
HEAD_BYTES = 64_000
# An oversized body is read and dropped up to this size, because a client that is still sending
# would miss the reply.
_DRAINED_BYTES = 64_000_000
_DRAIN_SECONDS = 2


def application(site: Site, settings: Settings, query_seconds: float) -> Starlette:
    query_pool = QueryPool(query_seconds)
    app = Starlette(
        routes=[*_SERVICE_ROUTES, Route("/{path:path}", resources.resource)],
        middleware=[
            Middleware(
                CORSMiddleware,
                allow_origins=["*"],
                allow_methods=["GET", "POST"],
                allow_headers=["*"],
                expose_headers=["ETag"],
            ),
            Middleware(SecurityHeaders),
            Middleware(SizeLimit),
            Middleware(BasePath, site, _SERVICE_ROUTES, SERVICES),
        ],
        exception_handlers={HTTPException: error_reply},
        lifespan=lambda app: query_pool.running(sparql.store_documents(site)),
    )
    app.state.site, app.state.settings, app.state.query_pool = site, settings, query_pool
    app.state.matcher = Matcher(site, cataloguer_for(settings))
    app.state.dumps = resources.Dumps(site)
    app.state.triple_count = cache(lambda: resources.count_triples(site))
    return app


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError, UnicodeError) as error:
        cause = getattr(error, "strerror", str(error)).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}, port {port}: {cause}") from error
    # Otherwise each body waits until its headers are acknowledged. Connections inherit this.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def run(app: Starlette, listener: socket.socket) -> None:
    config = uvicorn.Config(
        app,
        loop="asyncio",
        http="h11",
        ws="none",
        lifespan="on",
        log_level="error",
        server_header=False,
        timeout_keep_alive=30,
        timeout_graceful_shutdown=2,
        h11_max_incomplete_event_size=4 * BODY_BYTES,  # so that SizeLimit can answer 413
    )

    class Server(uvicorn.Server):
        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            await app.state.query_pool.stop_queries()
            await super().shutdown(sockets)

    logging.getLogger("uvicorn.error").addFilter(_filter_log)
    Server(config).run([listener])


def _filter_log(entry: logging.LogRecord) -> bool:
    """Hide the requests that Ctrl-C cancels, and shorten a real error to one line."""
    error = entry.exc_info[1] if entry.exc_info else None
    if error and not os.environ.get("LODNAMES_DEBUG"):
        entry.msg = f"a fault in lodnames itself ({error!r}); LODNAMES_DEBUG=1 shows where"
        entry.exc_info, entry.args = None, ()
    return not isinstance(error, asyncio.CancelledError)


def shadowed_ids(site: Site) -> dict[str, str]:
    """Return the ids whose IRIs lead to one of the server's own pages, and why."""
    addresses = site.addresses
    services = SERVICES if addresses.base_path == "/" else ()
    return {
        id: reason
        for id, reason in addresses.obstacles.items()
        if addresses.name(id) in services
        or resources.PAGE_FILE.fullmatch(quote(addresses.name(id), ""))
        or SITEMAP_FILE.fullmatch(addresses.name(id))
        if site.owns_iri(id)
    }


class SecurityHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["Content-Security-Policy"] = CONTENT_SECURITY_POLICY
                headers["X-Content-Type-Options"] = "nosniff"
                headers["Referrer-Policy"] = "same-origin"
            await send(message)

        await self._app(scope, receive, send_with_headers)


class SizeLimit:
    """Answers 413 to a request whose body or headers are too large."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        try:
            body = await _read_body(Request(scope, receive))
        except ClientDisconnect:
            return
        if body is None or _head_size(scope) > HEAD_BYTES:
            reason = (
                f"the request is too large: its body may have {BODY_BYTES:,} bytes, "
                f"and its address and headers {HEAD_BYTES:,}\n"
            )
            await PlainTextResponse(reason, 413)(scope, receive, send)
            return
        unread = [{"type": "http.request", "body": body}]

        async def receive_again() -> Message:
            return unread.pop() if unread else await receive()

        await self._app(scope, receive_again, send)


def _head_size(scope: Scope) -> int:
    headers = sum(len(name) + len(value) for name, value in scope["headers"])
    return len(scope["raw_path"]) + len(scope["query_string"]) + headers


async def _read_body(request: Request) -> bytes | None:
    """Return the body, or None if it is too large."""
    declared = int(request.headers.get("content-length", 0))
    if declared > (BODY_BYTES if "expect" in request.headers else _DRAINED_BYTES):
        return None
    body, size = bytearray(), 0
    try:
        # Send 413 even if the oversized body never arrives.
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


class BasePath:
    """Serves the site both at / and at the path of the base IRI, which a proxy may strip or keep.

    Routes see the path still encoded, so the id api/heading (api%2Fheading) matches no route.
    """

    def __init__(
        self, app: ASGIApp, site: Site, routes: Sequence[Route], services: Collection[str]
    ) -> None:
        self._app = app
        self._site = site
        self._routes = routes
        self._services = services

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            root, path = self._split_root(scope["raw_path"].decode("latin-1"))
            route = "/" + path
            if root != "/" and path in self._services and self._means_record(path, scope):
                route += "/"
            scope = {**scope, "path": route, "site_root": root, "site_path": path}
        await self._app(scope, receive, send)

    def _split_root(self, path: str) -> tuple[str, str]:
        root = self._site.addresses.base_path
        *steps, rest = path.split("/", root.count("/"))
        is_route = any(route.path_regex.match(path) for route in self._routes)
        under_base = unquote("/".join(steps) + "/") == unquote(root) and not is_route
        return (root, rest) if under_base else ("/", path[1:])

    def _means_record(self, path: str, scope: Scope) -> bool:
        """Under the base, a record wins over a service of the same name, unless it is a call."""
        plain = scope["method"] != "POST" and set(QueryParams(scope["query_string"])) <= {"lang"}
        return plain and self._site.addresses.id_at(path) in self._site.records
