"""A process that answers SPARQL queries, so that one that runs away can be killed.

It reads one query a line, as JSON. Each reply is a line of status, media type and length, and
then the body. It ends when its input does, even in the middle of a query.
"""

import io
import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, NamedTuple

from pyoxigraph import QueryResultsFormat, QueryTriples, RdfFormat, Store, serialize

from lodnames.errors import InputError
from lodnames.sparql import QUERY_PREFIXES, Results, check_query, result_rows

RESULT_BYTES = 32_000_000
MEMORY_BYTES = 2_000_000_000
TABLE_ROWS = 1_000

TABLE = "text/html"  # answered with rows in JSON, for the query page to show
SHEET = "text/csv;header=present"  # unlike the protocol's CSV, no cell of it can be a formula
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
    solution_type: str  # the media type for each form of result; empty if the client takes none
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


class _Bounded(io.BytesIO):
    def write(self, chunk: Any) -> int:
        if self.tell() + len(chunk) > RESULT_BYTES:
            raise _TooLargeError
        return super().write(chunk)


def answer(store: Store, query: Query) -> Reply:
    try:
        check_query(query.text)
        return _written(store.query(query.text, prefixes=QUERY_PREFIXES), query)
    except (InputError, SyntaxError, ValueError, RuntimeError) as error:
        return Reply.refusal(400, str(error))
    except _TooLargeError:
        return Reply.refusal(
            503, f"the query was stopped: its result passed {RESULT_BYTES:,} bytes. Use LIMIT"
        )


def _written(results: Results, query: Query) -> Reply:
    is_graph = isinstance(results, QueryTriples)
    media_type, body = query.graph_type if is_graph else query.solution_type, _Bounded()
    if not media_type:
        offered = ", ".join(GRAPH_TYPES if is_graph else SOLUTION_TYPES)
        return Reply.refusal(406, f"this result can be had as {offered}")
    if media_type == TABLE:
        # The header, and one row more than is shown, to tell that there are more.
        for _, row in zip(range(TABLE_ROWS + 2), result_rows(results, short=True), strict=False):
            body.write(json.dumps(row).encode() + b"\n")
    elif media_type == SHEET:
        from lodnames.formats.tables.csv_sheet import write_table

        write_table(result_rows(results), body)
    elif isinstance(results, QueryTriples):
        serialize(results, body, GRAPH_TYPES[media_type], prefixes=QUERY_PREFIXES)
    else:
        results.serialize(body, SOLUTION_TYPES[media_type])
    return Reply(200, media_type, body.getvalue())


def _reply(store: Store, line: bytes) -> None:
    try:
        reply = answer(store, Query(*json.loads(line)))
    except BaseException:  # such as a lack of memory: the server reports a process that is gone
        os._exit(1)
    sys.stdout.buffer.write(f"{reply.status} {reply.media_type} {len(reply.body)}\n".encode())
    sys.stdout.buffer.write(reply.body)
    sys.stdout.buffer.flush()


def _restrain() -> None:
    if sys.platform != "win32":
        import resource

        os.nice(10)  # pages come before queries
        for limit, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, MEMORY_BYTES)):
            with suppress(OSError, ValueError):
                resource.setrlimit(limit, (most, most))


def main(path: str) -> None:
    store = Store.read_only(path)
    _restrain()
    thread = ThreadPoolExecutor(1)
    for line in sys.stdin.buffer:
        thread.submit(_reply, store, line)
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
