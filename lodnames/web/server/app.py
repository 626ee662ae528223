"""Define the server's routes, and run it."""

import asyncio
import logging
import os
import socket
from urllib.parse import quote

import uvicorn
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.routing import Route

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.errors import InputError
from lodnames.web.server import reconciliation, resources, sparql, workbench
from lodnames.web.server.exchange import error_reply
from lodnames.web.server.matching import Matcher
from lodnames.web.server.middleware import BODY_BYTES, BasePath, SecurityHeaders, SizeLimit
from lodnames.web.server.sparql_pool import QueryPool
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
    }
