"""The routes, and running them."""

import asyncio
import logging
import os
import socket
from urllib.parse import quote, unquote

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import QueryParams
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.errors import InputError
from lodnames.web.server import reconciliation, resources, sparql, workbench
from lodnames.web.server.engine import Engine
from lodnames.web.server.exchange import error_reply
from lodnames.web.server.gate import BODY_BYTES, Gate
from lodnames.web.server.matching import Matcher
from lodnames.web.site import Site

_ROUTES = [
    Route("/", workbench.workbench, methods=["GET", "POST"]),
    Route("/api/heading", workbench.api_heading),
    Route("/sparql", sparql.sparql, methods=["GET", "POST"]),
    Route("/reconcile", reconciliation.reconcile, methods=["GET", "POST"]),
    Route("/reconcile/suggest/{kind}", reconciliation.suggest),
    Route("/reconcile/properties", reconciliation.proposals),
    Route("/reconcile/preview", reconciliation.preview),
    Route("/{path:path}", resources.resource),
]
SERVICES = ("sparql", "reconcile")  # the routes that an id could be taken for


class _Rooted:
    """Puts the site both at / and at the base's path, so a proxy may strip that or pass it on.

    Routes see the path still encoded: the id api/heading, as api%2Fheading, is then no route.
    """

    def __init__(self, app: ASGIApp, site: Site) -> None:
        self._app = app
        self._site = site

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            root, path = self._divided(scope["raw_path"].decode("latin-1"))
            route = "/" + path
            if root != "/" and path in SERVICES and self._means_record(path, scope):
                route += "/"
            scope = {**scope, "path": route, "site_root": root, "site_path": path}
        await self._app(scope, receive, send)

    def _divided(self, path: str) -> tuple[str, str]:
        root = self._site.addresses.base_path
        *steps, rest = path.split("/", root.count("/"))
        is_route = any(route.path_regex.match(path) for route in _ROUTES[:-1])
        under_base = unquote("/".join(steps) + "/") == unquote(root) and not is_route
        return (root, rest) if under_base else ("/", path[1:])

    def _means_record(self, path: str, scope: Scope) -> bool:
        """Under the base, a record comes before the service of its name, unless that is called."""
        plain = scope["method"] != "POST" and set(QueryParams(scope["query_string"])) <= {"lang"}
        return plain and self._site.addresses.id_at(path) in self._site.records


def application(site: Site, settings: Settings, query_seconds: float) -> Starlette:
    engine = Engine(query_seconds)
    app = Starlette(
        routes=_ROUTES,
        middleware=[
            Middleware(
                CORSMiddleware,
                allow_origins=["*"],
                allow_methods=["GET", "POST"],
                allow_headers=["*"],
                expose_headers=["ETag"],
            ),
            Middleware(Gate),
            Middleware(_Rooted, site),
        ],
        exception_handlers={HTTPException: error_reply},
        lifespan=lambda app: engine.running(sparql.store_documents(site)),
    )
    app.state.site, app.state.settings, app.state.engine = site, settings, engine
    app.state.matcher = Matcher(site, cataloguer_for(settings))
    app.state.dumps = resources.Dumps(site)
    return app


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError, UnicodeError) as error:
        cause = getattr(error, "strerror", str(error)).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}, port {port}: {cause}") from error
    # Or the body of each reply waits for its headers to be acknowledged. Connections inherit it.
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
        h11_max_incomplete_event_size=4 * BODY_BYTES,  # so that the gate can answer 413
    )

    class Server(uvicorn.Server):
        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            await app.state.engine.stop_queries()
            await super().shutdown(sockets)

    logging.getLogger("uvicorn.error").addFilter(_is_fault)
    Server(config).run([listener])


def _is_fault(entry: logging.LogRecord) -> bool:
    """A request that Ctrl-C cuts short is none. A real one is told in a line."""
    error = entry.exc_info[1] if entry.exc_info else None
    if error and not os.environ.get("LODNAMES_DEBUG"):
        entry.msg = f"a fault in lodnames itself ({error!r}); LODNAMES_DEBUG=1 shows where"
        entry.exc_info, entry.args = None, ()
    return not isinstance(error, asyncio.CancelledError)


def shadowed(site: Site) -> dict[str, str]:
    """The ids whose IRIs lead to something else of the server's, and why."""
    addresses = site.addresses
    services = SERVICES if addresses.base_path == "/" else ()
    return {
        id: reason
        for id, reason in addresses.obstacles.items()
        if addresses.name(id) in services
        or resources.PAGE_FILE.fullmatch(quote(addresses.name(id), ""))
    }
