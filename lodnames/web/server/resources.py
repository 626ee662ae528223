"""Serve the site's pages, records and dumps, each in the format that the client asks for."""

import re
import threading
from collections.abc import Iterable, Iterator
from hashlib import file_digest
from tempfile import TemporaryFile
from typing import BinaryIO, cast

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse

from lodnames.errors import RefusedNameError
from lodnames.web.addresses import SITEMAP_FILE
from lodnames.web.discovery import FEED, feed
from lodnames.web.documents import DATA, DUMPS, SYNTAXES, RecordData, node_document, triple_count
from lodnames.web.listings import Listing
from lodnames.web.pages import Page
from lodnames.web.record_page import RecordPage
from lodnames.web.search import SEARCH
from lodnames.web.server import exchange
from lodnames.web.server.exchange import HTML, VARY, best_type, html_reply, reply, site_of
from lodnames.web.site import Site

_EXTENSIONS = {HTML: "html"} | {s.media_type: extension for extension, s in SYNTAXES.items()}
_LOOSE_TYPES = {
    "application/xhtml+xml": "html",
    "application/json": "jsonld",
    "application/xml": "rdf",
}
_FILE_TYPES = {
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
    "ttl": "text/turtle",
}
_DUMP_PATHS = {DATA + name: extension for extension, name in DUMPS.items()}
PAGE_FILE = re.compile(rf"(|.*/)index\.({'|'.join(_EXTENSIONS.values())})")
_DATASET_EXTENSIONS = ("html", "ttl", "jsonld", "rdf", "nt")  # MARC describes only records


async def resource(request: Request) -> Response:
    site, path = site_of(request), exchange.site_path(request)
    if path in site.files:
        return reply(request, site.files[path], _FILE_TYPES[path.rpartition(".")[2]])
    if site.records and path in _DUMP_PATHS:
        dumps: Dumps = request.app.state.dumps
        return await run_in_threadpool(dumps.reply, request, _DUMP_PATHS[path])
    if path in (DATA + "void.ttl", ".well-known/void"):
        return await run_in_threadpool(void_reply, request, "ttl")
    if site.records and path == FEED:
        links, root = exchange.links_for(request), exchange.public_root(request)
        document = feed(site.changes, site.dataset, links.language, root, links.suffix)
        return reply(request, document, "application/atom+xml", VARY)
    if SITEMAP_FILE.fullmatch(path):
        return await run_in_threadpool(_sitemap_reply, request, path)
    named = PAGE_FILE.fullmatch(path)
    folder, extension = named.groups() if named else (path, "")
    if not folder and extension in _DATASET_EXTENSIONS[1:]:
        return await run_in_threadpool(void_reply, request, extension)
    folder = folder.removesuffix("/") + "/"
    page = site.front_page() if folder == "/" and site.records else site.pages.get(folder)
    if not page and (listing := site.listings.get(site.addresses.id_at(folder) or "")):
        return _record_reply(
            request, listing, extension or negotiate_extension(request, _EXTENSIONS.values())
        )
    if not page or extension not in ("", "html"):
        raise HTTPException(404, "there is no such record or page")
    if folder == SEARCH:
        query = request.query_params.get("q", "")
        page = Page("search", {"query": query, "found": site.search(query)})
    links = exchange.links_at(request, folder.removeprefix("/"))
    return html_reply(request, site.render(page, links), links)


def _sitemap_reply(request: Request, name: str) -> Response:
    write = site_of(request).sitemaps(exchange.public_root(request)).get(name)
    if not write:
        raise HTTPException(404, "there is no such sitemap")
    return reply(request, write(), "application/xml")


def negotiate_extension(request: Request, extensions: Iterable[str] = _DATASET_EXTENSIONS) -> str:
    """Return the extension of the format that the client prefers."""
    wanted = set(extensions)
    offered = {type: e for type, e in (_EXTENSIONS | _LOOSE_TYPES).items() if e in wanted}
    if media_type := best_type(exchange.accept_header(request), offered):
        return offered[media_type]
    listed = ", ".join(type for type in offered if type in _EXTENSIONS)
    raise HTTPException(406, f"this resource is available as {listed}")


def _record_reply(request: Request, listing: Listing, extension: str) -> Response:
    site = site_of(request)
    data = site.data_of(listing.id)
    if extension == "html":
        links = exchange.links_at(request, listing.folder)
        return html_reply(request, RecordPage(data, site.setting_of(listing)).render(links), links)
    try:
        return reply(request, data.document(extension), SYNTAXES[extension].media_type, VARY)
    except RefusedNameError as error:  # ISO 2709 limits the length of a field
        raise HTTPException(406, str(error)) from error


def void_reply(request: Request, extension: str) -> Response:
    """Describe the whole authority file in VoID."""
    site, root = site_of(request), exchange.root_address(request)
    if not site.records:
        raise HTTPException(404, "the server was started without a file of records")
    void = site.data.void(request.app.state.triple_count(), root, root + "sparql")
    return reply(request, node_document(void, extension), SYNTAXES[extension].media_type, VARY)


def count_triples(site: Site) -> int:
    return sum(triple_count(RecordData(r, site.publication).nodes) for r in site.records.values())


class Dumps:
    """Writes each dump on its first request, to an unnamed file that cannot be left behind."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._locks = {extension: threading.Lock() for extension in DUMPS}
        self._written: dict[str, tuple[BinaryIO, int, str]] = {}

    def reply(self, request: Request, extension: str) -> Response:
        with self._locks[extension]:
            if extension not in self._written:
                self._written[extension] = self._write(extension)
        _, size, digest = self._written[extension]
        headers = exchange.cache_headers(digest)
        if exchange.is_unchanged(request, headers):
            return Response(status_code=304, headers=headers)
        name = DUMPS[extension]
        media_type = "application/gzip" if name.endswith(".gz") else SYNTAXES[extension].media_type
        headers |= {
            "Content-Length": str(size),
            "Content-Disposition": f'attachment; filename="{name}"',
        }
        chunks = () if request.method == "HEAD" else self._chunks(extension)
        return StreamingResponse(chunks, headers=headers, media_type=media_type)

    def _write(self, extension: str) -> tuple[BinaryIO, int, str]:
        file = TemporaryFile()  # noqa: SIM115 (it lasts as long as the server)
        site = self._site
        with site.data.dump(cast(BinaryIO, file), extension) as stream:
            for listing in site.ordered:
                stream.write(
                    RecordData(site.records[listing.id], site.publication).piece(extension)
                )
        size = file.tell()
        file.seek(0)
        return cast(BinaryIO, file), size, file_digest(file, "sha256").hexdigest()[:24]

    def _chunks(self, extension: str, length: int = 1 << 18) -> Iterator[bytes]:
        file, size, _ = self._written[extension]
        for start in range(0, size, length):
            with self._locks[extension]:
                file.seek(start)
                chunk = file.read(length)
            yield chunk
