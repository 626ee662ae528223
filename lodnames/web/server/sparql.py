"""Serve /sparql: the SPARQL 1.1 Protocol, for queries only, and a page with a query form.

The store and each query have a process of their own. QueryPool starts and stops them.
"""

import asyncio
import json
import sys
from asyncio.subprocess import DEVNULL, PIPE, Process
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress

from pyoxigraph import RdfFormat, parse, serialize
from starlette.datastructures import QueryParams
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from lodnames.formats.rdf.syntaxes import TURTLE_HEADER, turtle
from lodnames.formats.rdf.writing import dataset_nodes
from lodnames.sparql import QUERY_PREFIXES, named_queries
from lodnames.web.documents import RecordData
from lodnames.web.pages import Page
from lodnames.web.server import exchange, sparql_processes
from lodnames.web.server.exchange import FORM, HTML, VARY, best_type, page_reply, site_of
from lodnames.web.server.sparql_processes import (
    GRAPH_TYPES,
    SHEET,
    SOLUTION_TYPES,
    TABLE_ROWS,
    Query,
    Reply,
)
from lodnames.web.site import Site

MOST_RUNNING = 8
_WAIT_SECONDS = 30  # for a free process
_STOPPING = Reply.refusal(503, "the server is stopping")

_DOCUMENT_LENGTH = 10_000  # records; the store holds one document in memory at a time
_FORMATS = {  # for links and forms, which cannot set Accept
    "json": "application/sparql-results+json, application/ld+json",
    "xml": "application/sparql-results+xml, application/rdf+xml",
    "csv": "text/csv, text/turtle",
}


class QueryPool:
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._slots = asyncio.Semaphore(MOST_RUNNING)
        self._processes: set[Process] = set()
        self._idle: list[Process] = []
        self._loaded = asyncio.Event()
        self._path = ""
        self._stopping = False

    @asynccontextmanager
    async def running(self, documents: Iterator[bytes]) -> AsyncIterator[None]:
        """Load the Turtle documents in the background, while the server already answers."""
        store = await _start("store")
        loading = asyncio.create_task(self._load(store, documents))
        try:
            yield
        finally:
            loading.cancel()
            await self.stop_queries()
            assert store.stdin
            store.stdin.close()
            await store.wait()

    async def stop_queries(self) -> None:
        """Kill the running queries and refuse new ones, because the server is stopping."""
        self._stopping = True
        self._loaded.set()
        for process in list(self._processes):
            await self._kill(process)

    async def _load(self, store: Process, documents: Iterator[bytes]) -> None:
        assert store.stdin and store.stdout
        try:
            with suppress(ConnectionError):
                while document := await asyncio.to_thread(next, documents, b""):
                    store.stdin.write(b"%d\n%b" % (len(document), document))
                    await store.stdin.drain()
                store.stdin.write(b"0\n")
                self._path = (await store.stdout.readline()).decode().strip()
        finally:
            self._loaded.set()

    async def ask(self, query: Query) -> Reply:
        await self._loaded.wait()
        try:
            async with asyncio.timeout(_WAIT_SECONDS):
                await self._slots.acquire()
        except TimeoutError:
            return Reply.refusal(503, "the endpoint is busy: try again shortly")
        try:
            if self._stopping:
                return _STOPPING
            if not self._path:
                return Reply.refusal(
                    500, "the store could not be built: is the temporary disk full?"
                )
            return await self._run(query)
        finally:
            self._slots.release()

    async def _run(self, query: Query) -> Reply:
        self._idle = [process for process in self._idle if process.returncode is None]
        process = self._idle.pop() if self._idle else await _start("query", self._path)
        self._processes.add(process)
        reply = None
        try:
            async with asyncio.timeout(self.seconds):
                reply = await _send_query(process, query)
            return reply
        except TimeoutError:
            return Reply.refusal(503, f"the query was stopped at the limit of {self.seconds:g} s")
        except (ConnectionError, EOFError):
            if self._stopping:
                return _STOPPING
            return Reply.refusal(
                503, "the query was stopped: it is too deep, or needs too much memory"
            )
        finally:
            if reply:
                self._idle.append(process)
            else:
                await self._kill(process)

    async def _kill(self, process: Process) -> None:
        self._processes.discard(process)
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()


async def _start(*arguments: str) -> Process:
    # A new session keeps the terminal's Ctrl-C from it, so that the server can end it cleanly.
    # With -P, Python imports no module from the working folder.
    command = (sys.executable, "-P", "-m", sparql_processes.__name__, *arguments)
    return await asyncio.create_subprocess_exec(
        *command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, start_new_session=True
    )


async def _send_query(process: Process, query: Query) -> Reply:
    assert process.stdin and process.stdout
    process.stdin.write(json.dumps(query).encode() + b"\n")
    await process.stdin.drain()
    status, media_type, length = (await process.stdout.readuntil()).decode().split()
    return Reply(int(status), media_type, await process.stdout.readexactly(int(length)))


def store_documents(site: Site) -> Iterator[bytes]:
    """Yield all that can be queried, as Turtle documents."""
    for document in site.conventions.turtle():
        # The store keeps the labels of blank nodes, and two convention files may use the same.
        triples = parse(document, RdfFormat.TURTLE, rename_blank_nodes=True)
        yield from filter(None, [serialize(triples, format=RdfFormat.N_TRIPLES)])
    if site.records:
        yield TURTLE_HEADER + turtle(dataset_nodes(site.dataset))
    for start in range(0, len(site.ordered), _DOCUMENT_LENGTH):
        records = (site.records[r.id] for r in site.ordered[start : start + _DOCUMENT_LENGTH])
        yield TURTLE_HEADER + b"".join(
            RecordData(r, site.publication).piece("ttl") for r in records
        )


async def sparql(request: Request) -> Response:
    given = await _read_parameters(request)
    texts = given.getlist("query")
    accept = _FORMATS.get(given.get("format", ""), exchange.accept_header(request))
    solution_type = best_type(accept, [*SOLUTION_TYPES, HTML])
    graph_type = best_type(accept, [*GRAPH_TYPES, HTML])
    if given.get("format") == "sheet":
        solution_type = graph_type = SHEET
    if not texts and request.method != "POST" and "default-graph-uri" not in given:
        return _page(request, "", None) if solution_type == HTML else _service_description(request)
    if len(texts) != 1:
        raise HTTPException(400, "give exactly one query")
    _check_dataset(given, site_of(request).dataset.base)
    query = Query(texts[0], solution_type, graph_type)
    answer = await _ask_while_connected(request, query)
    if answer.media_type == HTML or (answer.status != 200 and solution_type == graph_type == HTML):
        return _page(request, query.text, answer)
    if answer.status != 200:
        raise HTTPException(answer.status, answer.body.decode())
    return Response(answer.body, headers=VARY, media_type=answer.media_type)


async def _read_parameters(request: Request) -> QueryParams:
    content_type = exchange.content_type(request)
    given = await exchange.parameters(request)
    if "update" in given or content_type == "application/sparql-update":
        raise HTTPException(403, "this endpoint is read-only: updates are refused")
    if request.method != "POST" or content_type in (FORM, "multipart/form-data"):
        return given
    if content_type != "application/sparql-query":
        raise HTTPException(415, f"post a query as application/sparql-query or {FORM}")
    try:
        text = (await request.body()).decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise HTTPException(400, "the query is not in UTF-8") from error
    return QueryParams([*given.multi_items(), ("query", text)])


def _check_dataset(given: QueryParams, base: str) -> None:
    """Allow only the default graph, which the base also names. Ignore empty form fields."""
    others = set(given.getlist("default-graph-uri")) - {"", base}
    if others or any(given.getlist("named-graph-uri")):
        raise HTTPException(
            400,
            f"there is only the default graph, {base}: "
            "leave out named-graph-uri, and any other default-graph-uri",
        )


async def _ask_while_connected(request: Request, query: Query) -> Reply:
    """Run the query, and stop it if the client disconnects."""

    async def cancel_on_disconnect() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        asking.cancel()

    query_pool: QueryPool = request.app.state.query_pool
    asking = asyncio.create_task(query_pool.ask(query))
    watching = asyncio.create_task(cancel_on_disconnect())
    try:
        return await asking
    except asyncio.CancelledError:
        return Reply.refusal(503, "the query was abandoned")
    finally:
        watching.cancel()


def _page(request: Request, text: str, answer: Reply | None) -> Response:
    answered = answer is not None and answer.status == 200
    context = {
        "text": text,
        "rows": list(map(json.loads, answer.body.splitlines())) if answer and answered else [],
        "most": TABLE_ROWS,
        "problem": answer.body.decode() if answer and not answered else "",
        "queries": named_queries().values(),
        "prefixes": QUERY_PREFIXES,
    }
    return page_reply(request, Page("sparql", context), answer.status if answer else 200)


def _service_description(request: Request) -> Response:
    if not best_type(exchange.accept_header(request), ["text/turtle"]):
        raise HTTPException(400, "give exactly one query")
    text = f"""@prefix sd: <http://www.w3.org/ns/sparql-service-description#> .
@prefix formats: <http://www.w3.org/ns/formats/> .

[] a sd:Service ;
    sd:endpoint <{exchange.root_address(request)}sparql> ;
    sd:supportedLanguage sd:SPARQL11Query ;
    sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML,
        formats:SPARQL_Results_CSV, formats:SPARQL_Results_TSV,
        formats:Turtle, formats:N-Triples, formats:RDF_XML, formats:JSON-LD .
"""
    return exchange.reply(request, text.encode(), "text/turtle", VARY)
