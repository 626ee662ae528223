"""The two kinds of child process behind /sparql. Each ends when its input does.

`store` owns the store on disk and removes it at the end, even if the server is killed. It reads
Turtle documents, each after a line with its length. After a length of 0 it prints the path of the
store, and waits.

`query PATH` answers queries, so that one that takes too long can be killed. It reads one query a
line, as JSON. Each reply is a line with the status, media type and length, and then the body.
"""

import io
import json
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from pyoxigraph import QueryResultsFormat, QueryTriples, RdfFormat, Store, parse, serialize

from lodnames.errors import InputError
from lodnames.sparql import QUERY_PREFIXES, Results, check_query, result_rows

RESULT_BYTES = 32_000_000
MEMORY_BYTES = 2_000_000_000
TABLE_ROWS = 1_000

TABLE = "text/html"  # the reply is rows in JSON, which the query page shows
SHEET = "text/csv;header=present"  # like the protocol's CSV, but with formulas escaped
SOLUTION_TYPES = {
    "application/sparql-results+json": QueryResultsFormat.JSON,
    "application/sparql-results+xml": QueryResultsFormat.XML,
    "text/csv": QueryResultsFormat.CSV,
    "text/tab-separated-values": QueryResultsFormat.TSV,
    "application/json": QueryResultsFormat.JSON,
    "application/xml": QueryResultsFormat.XML,
}
GRAPH_TYPES = {
    "text/turtle": RdfFormat.TURTLE,
    "application/n-triples": RdfFormat.N_TRIPLES,
    "application/rdf+xml": RdfFormat.RDF_XML,
    "application/ld+json": RdfFormat.JSON_LD,
    "application/json": RdfFormat.JSON_LD,
    "application/xml": RdfFormat.RDF_XML,
}


class Query(NamedTuple):
    text: str
    solution_type: str  # the media type for each form of result, or "" if none is accepted
    graph_type: str


class Reply(NamedTuple):
    status: int
    media_type: str
    body: bytes

    @classmethod
    def refusal(cls, status: int, reason: str) -> "Reply":
        return cls(status, "text/plain", reason.encode(errors="backslashreplace"))


class _TooLargeError(Exception):
    pass


class _LimitedBuffer(io.BytesIO):
    def write(self, chunk: Any) -> int:
        if self.tell() + len(chunk) > RESULT_BYTES:
            raise _TooLargeError
        return super().write(chunk)


def answer(store: Store, query: Query) -> Reply:
    try:
        check_query(query.text)
        return _serialise(store.query(query.text, prefixes=QUERY_PREFIXES), query)
    except (InputError, SyntaxError, ValueError, RuntimeError) as error:
        return Reply.refusal(400, str(error))
    except _TooLargeError:
        return Reply.refusal(
            503, f"the query was stopped: its result passed {RESULT_BYTES:,} bytes. Use LIMIT"
        )


def _serialise(results: Results, query: Query) -> Reply:
    is_graph = isinstance(results, QueryTriples)
    media_type, body = query.graph_type if is_graph else query.solution_type, _LimitedBuffer()
    if not media_type:
        offered = ", ".join(GRAPH_TYPES if is_graph else SOLUTION_TYPES)
        return Reply.refusal(406, f"this result is available as {offered}")
    if media_type == TABLE:
        # Send the header, and one row more than is shown, so the page knows that there are more.
        for row in islice(result_rows(results, short=True), TABLE_ROWS + 2):
            body.write(json.dumps(row).encode() + b"\n")
    elif media_type == SHEET:
        from lodnames.formats.tables.review_sheet import write_table

        write_table(result_rows(results), body)
    elif isinstance(results, QueryTriples):
        serialize(results, body, GRAPH_TYPES[media_type], prefixes=QUERY_PREFIXES)
    else:
        results.serialize(body, SOLUTION_TYPES[media_type])
    return Reply(200, media_type, body.getvalue())


def _reply(store: Store, line: bytes) -> None:
    try:
        reply = answer(store, Query(*json.loads(line)))
    except BaseException:  # such as a lack of memory; the server reports the dead process
        os._exit(1)
    sys.stdout.buffer.write(f"{reply.status} {reply.media_type} {len(reply.body)}\n".encode())
    sys.stdout.buffer.write(reply.body)
    sys.stdout.buffer.flush()


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        os.nice(10)  # pages have priority over queries
        for limit, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, MEMORY_BYTES)):
            with suppress(OSError, ValueError):
                resource.setrlimit(limit, (most, most))


def answer_queries(path: str) -> None:
    store = Store.read_only(path)
    _limit_resources()
    # Queries run in another thread, so that this one notices the end of the input at once.
    thread = ThreadPoolExecutor(1)
    for line in sys.stdin.buffer:
        thread.submit(_reply, store, line)
    os._exit(0)


def _load_store(path: str) -> bool:
    """Fill the store from standard input. Return False if the input ends too early."""
    store, source = Store(path), sys.stdin.buffer
    for line in source:
        length = int(line)
        if not length:
            store.optimize()
            return True
        document = source.read(length)
        if len(document) == length:
            # bulk_load would rename the blank nodes, and so split one that two documents share.
            store.bulk_extend(parse(document, RdfFormat.TURTLE, lenient=True))
    return False


def keep_store() -> None:
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    with TemporaryDirectory(prefix="lodnames-store-") as path:
        if _load_store(path):
            print(path, flush=True)
            sys.stdin.buffer.read()


if __name__ == "__main__":
    if sys.argv[1] == "store":
        keep_store()
    else:
        answer_queries(sys.argv[2])
