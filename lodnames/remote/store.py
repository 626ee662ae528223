"""Connect to a remote triple store, load a graph into it, and query it.

The protocols are the SPARQL Graph Store Protocol and the SPARQL Protocol.
"""

import os
import re
from base64 import b64encode
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from hashlib import sha256
from io import BytesIO
from typing import IO, TypeVar
from urllib.parse import parse_qs, urlencode, urljoin, urlsplit

import requests
from pyoxigraph import (
    BlankNode,
    NamedNode,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    Store,
    Triple,
    parse,
    parse_query_results,
    serialize,
)

from lodnames.authority.identifiers import is_iri
from lodnames.conventions import Conventions
from lodnames.errors import InputError, RemoteError
from lodnames.rdf.namespaces import LN, OWL
from lodnames.remote.http import (
    check_address,
    describe_failure,
    hide_secrets,
    is_web_page,
    new_session,
)
from lodnames.sparql import Results

TIMEOUT = (10, 600)  # seconds to connect, and to wait for each piece of the reply

# Oxigraph and other stores end the paths of their services with these words.
GRAPH_STORE, QUERY = "store", "query"
_OTHER_NAMES = {QUERY: ["sparql"]}  # `lodnames serve` and other stores use this one.

_REDIRECTS = 5
_NOT_FOUND = (404, 405)

_SKOLEM = "https://w3id.org/.well-known/genid/lodnames-"
_TURTLE = "text/turtle"  # the one syntax that every store takes, and N-Triples is part of it

T = TypeVar("T")


class RemoteStore:
    """One service of a store. The user may give its own address, or the whole server's."""

    def __init__(self, url: str, service: str) -> None:
        self._addresses = _addresses(check_address(url, "the store's address"), service)
        self._session = new_session()
        self._authorization, self._secrets = _credentials(os.environ)
        if self._authorization:
            self._session.auth = self._authorize

    def __str__(self) -> str:
        return hide_secrets(self._addresses[0])

    def request(
        self,
        method: str,
        parameters: Mapping[str, str],
        headers: Mapping[str, str],
        body: IO[bytes] | None = None,
    ) -> requests.Response:
        """Send a request and return its reply. Raise RemoteError unless it reports success."""
        for address in self._addresses:
            response = self._send(method, address, parameters, headers, body)
            if response.status_code not in _NOT_FOUND:
                self._addresses = [address]
                break
        if not 200 <= response.status_code < 300:
            raise self.error(self._explain_status(response))
        return response

    def error(self, cause: str) -> RemoteError:
        return RemoteError(f"{self}: {cause}")

    def _send(
        self,
        method: str,
        url: str,
        parameters: Mapping[str, str],
        headers: Mapping[str, str],
        body: IO[bytes] | None,
    ) -> requests.Response:
        """Follow redirects here, because requests would turn a POST into a GET that succeeds."""
        for _ in range(_REDIRECTS):
            if body:
                body.seek(0)
            present = parse_qs(urlsplit(url).query)
            try:
                response = self._session.request(
                    method,
                    url,
                    params={k: v for k, v in parameters.items() if k not in present},
                    data=body,
                    headers=headers,
                    timeout=TIMEOUT,
                    allow_redirects=False,
                )
                if not response.is_redirect or response.status_code == 303:
                    return response
                target = urljoin(url, response.headers["Location"])
                if self._session.should_strip_auth(url, target):  # type: ignore[no-untyped-call]
                    shown = self._mask_credentials(hide_secrets(target))
                    raise self.error(
                        f"it redirects to another host, {shown}: give that address if you trust it"
                    )
            except (requests.RequestException, ValueError) as error:
                raise self.error(describe_failure(error)) from None
            url = target
        raise self.error(describe_failure(requests.TooManyRedirects()))

    def _authorize(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = self._authorization
        return request

    def _explain_status(self, response: requests.Response) -> str:
        status = response.status_code
        if status in (401, 403):
            return f"access was refused (status {status}): " + (
                "check the credentials in the environment, and that they allow this request"
                if self._authorization
                else "if it needs credentials, set LODNAMES_STORE_USER and "
                "LODNAMES_STORE_PASSWORD, or LODNAMES_STORE_TOKEN"
            )
        if status in _NOT_FOUND:
            return f"no such service of a store was found there (status {status})"
        said = "" if is_web_page(response) else response.content.decode(errors="replace")
        said = " ".join(self._mask_credentials(said).split())[:300]
        return f"it answered with status {status}" + (f": {said}" if said else "")

    def _mask_credentials(self, text: str) -> str:
        """Hide the credentials, since a server may quote our request in its reply."""
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return text


def checked_graph(iri: str) -> str:
    if not is_iri(iri):
        raise InputError(f'--graph "{iri}" must be an absolute IRI')
    return iri


def _addresses(url: str, service: str) -> list[str]:
    """List the addresses at which the service may be, with the most likely first."""
    parts = urlsplit(url)
    if not parse_qs(parts.query, keep_blank_values=True).keys().isdisjoint(["graph", "default"]):
        raise InputError("the store's address must not name a graph: use --graph")
    path = parts.path.rstrip("/")
    parent, _, last = path.rpartition("/")
    names = [service, *_OTHER_NAMES.get(service, ())]
    beside, below = (
        [parts._replace(path=f"{folder}/{name}").geturl() for name in names]
        for folder in (parent, path)
    )
    if last in (GRAPH_STORE, QUERY):
        return list(dict.fromkeys([beside[0], url]))
    return [url, *below] if last else [*below, url]


def _credentials(environment: Mapping[str, str]) -> tuple[str, list[str]]:
    """Return the Authorization header, and the texts that must never be shown."""
    user, password, token = (
        environment.get(f"LODNAMES_STORE_{name}", "") for name in ("USER", "PASSWORD", "TOKEN")
    )
    if token and (user or password):
        raise InputError("set LODNAMES_STORE_TOKEN or a user and password, but not both")
    if password and not user:
        raise InputError("LODNAMES_STORE_PASSWORD is set, but LODNAMES_STORE_USER is not")
    if token := token.strip():
        if not (token.isascii() and token.isprintable()):
            raise InputError("LODNAMES_STORE_TOKEN holds characters that are not valid in a token")
        return f"Bearer {token}", [token]
    if user:
        pair = b64encode(os.fsencode(f"{user}:{password}")).decode()
        return f"Basic {pair}", [pair, *filter(None, [password])]
    return "", []


def write_conventions(conventions: Conventions, stream: IO[bytes]) -> None:
    for turtle in conventions.turtle():
        serialize(_without_blank_nodes(turtle), stream, RdfFormat.N_TRIPLES)


def _without_blank_nodes(turtle: str) -> Iterator[Triple]:
    """A store takes each blank node for a new one, so a second push would repeat them all."""
    prefix = f"{_SKOLEM}{sha256(turtle.encode()).hexdigest()[:16]}-"
    names: dict[BlankNode, NamedNode] = {}

    def named(term: T) -> T | NamedNode:
        if isinstance(term, BlankNode):
            return names.setdefault(term, NamedNode(f"{prefix}{len(names)}"))
        return term

    for quad in parse(turtle, RdfFormat.TURTLE):
        yield Triple(named(quad.subject), quad.predicate, named(quad.object))


def upload(store: RemoteStore, triples: IO[bytes], graph: str, replace: bool) -> None:
    """Send everything in one request, which a store can carry out whole or not at all."""
    headers = {"Content-Type": f"{_TURTLE}; charset=utf-8"}
    response = store.request("PUT" if replace else "POST", {"graph": graph}, headers, triples)
    # Some stores report success on a web page, but so does a page that asks for a login.
    if is_web_page(response) and is_web_page(
        store.request("HEAD", {"graph": graph}, {"Accept": _TURTLE})
    ):
        raise store.error("it answers with web pages: is this the address of a graph store?")


_HEADERS = {
    "Content-Type": "application/x-www-form-urlencoded",
    "Accept": "application/sparql-results+json, application/n-triples, text/turtle, "
    "application/sparql-results+xml;q=0.8, application/rdf+xml;q=0.8",
}
_ONTOLOGY_STATEMENT = f"<{LN.rstrip('#')}> a <{OWL}Ontology>"  # Every push uploads this statement.
_PUSHED_GRAPHS = f"""SELECT ?graph ?occupied WHERE {{
  GRAPH ?graph {{ {_ONTOLOGY_STATEMENT} }}
  FILTER NOT EXISTS {{ {_ONTOLOGY_STATEMENT} }}
  BIND (EXISTS {{ ?s ?p ?o }} AS ?occupied)
}} ORDER BY ?graph"""
_NOT_KEYWORDS = re.compile(r"""<[^<>\s]*>|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|#.*|[?$:][\w-]+""")


def ask_endpoint(
    url: str,
    text: str,
    graphs: Sequence[str] = (),
    notify: Callable[[str], None] = lambda note: None,
) -> Results:
    """Run a query. If `graphs` are given, they take the place of the store's default graph."""
    store = RemoteStore(url, QUERY)
    if not graphs and not _names_graphs(text):
        graphs = _pushed_graphs(store, notify)
    return _ask(store, text, graphs)


def _names_graphs(text: str) -> bool:
    return bool(re.search(r"(?i)\b(graph|from)\b", _NOT_KEYWORDS.sub(" ", text)))


def _pushed_graphs(store: RemoteStore, notify: Callable[[str], None]) -> list[str]:
    """Find the named graphs that `push` filled, since many stores query only the default graph."""
    try:
        results = _ask(store, _PUSHED_GRAPHS)
    except RemoteError:
        return []  # Some stores have no named graphs. Any other fault will recur in the query.
    solutions = list(results) if isinstance(results, QuerySolutions) else []
    graphs = [s["graph"].value for s in solutions if isinstance(s["graph"], NamedNode)]
    if not graphs:
        return []
    listed = ", ".join(graphs)
    if any(getattr(s["occupied"], "value", "") in ("true", "1") for s in solutions):
        notify(f"Asked the store's default graph. For pushed records, give --graph: {listed}")
        return []
    note = f"The default graph is empty, so asked {listed}."
    if len(graphs) > 1:
        note += " A statement in several graphs may count more than once. Choose one with --graph."
    notify(note)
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
            return _parse_results(response.content, format)
        if syntax := RdfFormat.from_media_type(media_type):
            graph = Store()
            graph.load(response.content, syntax, base_iri=str(store))
            return graph.query("CONSTRUCT WHERE { ?s ?p ?o }")
    except (SyntaxError, ValueError):
        raise store.error("its results are damaged or cut short") from None
    raise store.error("it sent no SPARQL results: is this the address of its query service?")


def _parse_results(reply: bytes, format: QueryResultsFormat) -> Results:
    """Parse twice, so that the lazy parser cannot fail after half the results are written."""
    trial = parse_query_results(reply, format)
    if isinstance(trial, QuerySolutions):
        deque(trial, 0)
    return parse_query_results(reply, format)
