"""A query to a remote store, by the SPARQL Protocol."""

import re
from collections import deque
from collections.abc import Callable, Sequence
from io import BytesIO
from urllib.parse import urlencode

from pyoxigraph import (
    NamedNode,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    Store,
    parse_query_results,
)

from lodnames.errors import RemoteError
from lodnames.rdf.namespaces import LN, OWL
from lodnames.remote.store import QUERY, RemoteStore, checked_graph
from lodnames.sparql import Results

_HEADERS = {
    "Content-Type": "application/x-www-form-urlencoded",
    "Accept": "application/sparql-results+json, application/n-triples, text/turtle, "
    "application/sparql-results+xml;q=0.8, application/rdf+xml;q=0.8",
}
_OURS = f"<{LN.rstrip('#')}> a <{OWL}Ontology>"  # every push brings this statement
_PUSHED_GRAPHS = f"""SELECT ?graph ?occupied WHERE {{
  GRAPH ?graph {{ {_OURS} }}
  FILTER NOT EXISTS {{ {_OURS} }}
  BIND (EXISTS {{ ?s ?p ?o }} AS ?occupied)
}} ORDER BY ?graph"""
_NOT_KEYWORDS = re.compile(r"""<[^<>\s]*>|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|#.*|[?$:][\w-]+""")


def ask_endpoint(
    url: str,
    text: str,
    graphs: Sequence[str] = (),
    notify: Callable[[str], None] = lambda note: None,
) -> Results:
    """`graphs` are the named graphs to ask in place of the store's default graph."""
    store = RemoteStore(url, QUERY)
    if not graphs and not _names_graphs(text):
        graphs = _pushed_graphs(store, notify)
    return _ask(store, text, graphs)


def _names_graphs(text: str) -> bool:
    return bool(re.search(r"(?i)\b(graph|from)\b", _NOT_KEYWORDS.sub(" ", text)))


def _pushed_graphs(store: RemoteStore, notify: Callable[[str], None]) -> list[str]:
    """`push` fills named graphs, which many stores leave out of a query that names none."""
    try:
        results = _ask(store, _PUSHED_GRAPHS)
    except RemoteError:
        return []  # not every store has named graphs, and any other fault will show again
    solutions = list(results) if isinstance(results, QuerySolutions) else []
    graphs = [s["graph"].value for s in solutions if isinstance(s["graph"], NamedNode)]
    if not graphs:
        return []
    listed = ", ".join(graphs)
    if any(getattr(s["occupied"], "value", "") in ("true", "1") for s in solutions):
        notify(f"Asked the store's default graph. For pushed records, give --graph: {listed}")
        return []
    several = " A statement in several may count more than once: --graph chooses one."
    notify(f"The default graph is empty, so asked {listed}." + several * (len(graphs) > 1))
    return graphs


def _ask(store: RemoteStore, text: str, graphs: Sequence[str] = ()) -> Results:
    form = [("query", text), *(("default-graph-uri", checked_graph(iri)) for iri in graphs)]
    response = store.request("POST", {}, _HEADERS, BytesIO(urlencode(form).encode()))
    media_type = response.headers.get("Content-Type", "").partition(";")[0].strip().lower()
    try:
        # text/plain stands for N-Triples, and for CSV results, which we did not ask for.
        if media_type != "text/plain" and (
            format := QueryResultsFormat.from_media_type(media_type)
        ):
            return _solutions(response.content, format)
        if syntax := RdfFormat.from_media_type(media_type):
            graph = Store()
            graph.load(response.content, syntax, base_iri=str(store))
            return graph.query("CONSTRUCT WHERE { ?s ?p ?o }")
    except (SyntaxError, ValueError):
        raise store.error("its results are damaged or cut short") from None
    raise store.error("it sent no SPARQL results: is this the address of its query service?")


def _solutions(reply: bytes, format: QueryResultsFormat) -> Results:
    """Read twice: the parser is lazy, and must not fail when half the results have been written."""
    trial = parse_query_results(reply, format)
    if isinstance(trial, QuerySolutions):
        deque(trial, 0)
    return parse_query_results(reply, format)
