"""Records and conventions into a named graph, by the Graph Store Protocol."""

from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from typing import IO, TypeVar

from pyoxigraph import BlankNode, NamedNode, RdfFormat, Triple, parse, serialize

from lodnames.conventions import Conventions
from lodnames.inputs.detection import RDF_FORMATS, detect_format, named_format
from lodnames.inputs.streams import head, open_input
from lodnames.rdf.namespaces import LN, VOID
from lodnames.rdf.parsing import read_triples
from lodnames.remote.http import is_web_page
from lodnames.remote.store import RemoteStore

_SKOLEM = "https://w3id.org/.well-known/genid/lodnames-"
_TURTLE = "text/turtle"  # the one syntax that every store takes, and N-Triples is part of it

T = TypeVar("T")


def copy_records(path: Path, format: str, stream: IO[bytes]) -> list[str] | None:
    """Our own RDF as N-Triples; gives its bases. Any other file gives None, and writes nothing."""
    with open_input(path) as file:
        format = named_format(format) if format else detect_format(head(file), path)
    if format not in RDF_FORMATS:
        return None
    bases: dict[str, None] = {}
    is_ours = False

    def triples() -> Iterator[Triple]:
        nonlocal is_ours
        for statement in read_triples(path, format):
            predicate = statement.predicate.value
            is_ours = is_ours or predicate.startswith(LN)
            if predicate == VOID + "uriSpace" and isinstance(statement.subject, NamedNode):
                bases[statement.subject.value] = None
            yield statement.triple

    serialize(triples(), stream, RdfFormat.N_TRIPLES)
    if is_ours:
        return list(bases)
    stream.seek(0)
    stream.truncate()
    return None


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
    """In one request, which a store can carry out whole or not at all."""
    headers = {"Content-Type": f"{_TURTLE}; charset=utf-8"}
    response = store.request("PUT" if replace else "POST", {"graph": graph}, headers, triples)
    # Some stores report success on a web page, but so does a page that asks for a login.
    if is_web_page(response) and is_web_page(
        store.request("HEAD", {"graph": graph}, {"Accept": _TURTLE})
    ):
        raise store.error("it answers with web pages: is this the address of a graph store?")
