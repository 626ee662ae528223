"""Nodes as Turtle, N-Triples, JSON-LD and RDF/XML. They are written as text, which is fastest."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import BinaryIO

import pyoxigraph
from msgspec import json
from pyoxigraph import RdfFormat

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.formats.rdf.description import CLASSES
from lodnames.formats.rdf.writing import dataset_nodes, record_nodes
from lodnames.formats.writing import Writer
from lodnames.model import Node, RdfSource, Row
from lodnames.rdf.namespaces import PREFIXES, XSD
from lodnames.rdf.terms import expand, is_literal, node_term, text_of

TURTLE_HEADER = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in PREFIXES.items()).encode()

_CLASSES = {expand(name): name for name in CLASSES}
_XSD_TYPE = f'"^^<{XSD}'
_XML_NAME_AT_END = re.compile(r"[^\W\d][\w.-]*>$")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def turtle(nodes: Iterable[Node]) -> bytes:
    """Write a paragraph for each node. The document must open with TURTLE_HEADER."""
    return "".join(map(_paragraph, nodes)).encode()


def _paragraph(node: Node) -> str:
    subject, pairs = node
    text, previous = "\n" + node_term(subject), ""
    for property, value in pairs:
        if value[0] == '"' and value[-1] == ">":
            lexical, _, datatype = value[:-1].rpartition(_XSD_TYPE)
            value = f'{lexical}"^^xsd:{datatype}' if datatype.isalnum() else value
        if property == "rdf:type":
            value = _CLASSES.get(value, value)
            opening = ", " if previous == property else " ;\n    a " if previous else " a "
            text += opening + value
        elif property == previous:
            text += f",\n        {value}"
        else:
            text += f"{' ;' if previous else ''}\n    {property} {value}"
        previous = property
    return text + " .\n"


def ntriples(nodes: Iterable[Node]) -> bytes:
    lines: list[str] = []
    for subject, pairs in nodes:
        term = node_term(subject)
        lines += [f"{term} {expand(property)} {value} .\n" for property, value in pairs]
    return "".join(lines).encode()


def jsonld(nodes: Iterable[Node]) -> bytes:
    """Write a line for each node, after a comma. PREFIXES is their context."""
    return b"".join([b",\n" + json.encode(node_object(node)) for node in nodes])


def node_object(node: Node) -> dict[str, object]:
    subject, pairs = node
    members: dict[str, object] = {"@id": subject}
    for key, value in filter(None, map(_member, pairs)):
        if key not in members:
            members[key] = value
        elif isinstance(earlier := members[key], list):
            earlier.append(value)
        else:
            members[key] = [earlier, value]
    return members


@lru_cache(maxsize=1024)  # a file repeats its classes, its scheme and its rules
def _member(pair: tuple[str, str]) -> tuple[str, object] | None:
    property, value = pair
    if not _fits_jsonld(property, value):
        return None
    if property == "rdf:type" and not is_literal(value):
        return "@type", _CLASSES.get(value) or text_of(value)
    return property.strip("<>"), _value_object(value)


@lru_cache(maxsize=1024)  # a record repeats its heading
def _value_object(value: str) -> object:
    if not is_literal(value):
        return {"@id": text_of(value)}
    text, suffix = text_of(value), value.rpartition('"')[2]
    if suffix.startswith("@"):
        language, _, direction = suffix[1:].partition("--")
        tagged = {"@value": text, "@language": language}
        return tagged | {"@direction": direction} if direction else tagged
    return {"@value": text, "@type": suffix[3:-1]} if suffix else text


def _fits_jsonld(property: str, value: str) -> bool:
    return not value.startswith("<<")


def _fits_xml(property: str, value: str) -> bool:
    """RDF/XML needs a property to end in an XML name, and has no way to write some characters."""
    has_name = _XML_NAME_AT_END.search(expand(property)) is not None
    return has_name and not ("\\" in value and _NOT_IN_XML.search(text_of(value)))


def ntriples_for_xml(nodes: Iterable[Node]) -> bytes:
    return ntriples((subject, [p for p in pairs if _fits_xml(*p)]) for subject, pairs in nodes)


def rdf_xml(pieces: Iterable[bytes], stream: BinaryIO) -> None:
    """Convert N-Triples as they stream by."""
    triples = (t for piece in pieces for t in pyoxigraph.parse(piece, RdfFormat.N_TRIPLES))
    pyoxigraph.serialize(triples, stream, RdfFormat.RDF_XML, prefixes=PREFIXES)
    stream.write(b"\n")


def _write_turtle(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(TURTLE_HEADER + turtle(dataset_nodes(dataset)))
    stream.writelines(pieces)


def _write_ntriples(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(ntriples(dataset_nodes(dataset)))
    stream.writelines(pieces)


def _write_xml(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    rdf_xml(chain([ntriples_for_xml(dataset_nodes(dataset))], pieces), stream)


def _writer(
    serialise: Callable[[Iterable[Node]], bytes],
    write: Callable[[Iterable[bytes], BinaryIO, Dataset], None],
    fits: Callable[[str, str], bool] = lambda property, value: True,
) -> Writer:
    def render(record: Record, row: Row, dataset: Dataset) -> bytes:
        return serialise(record_nodes(record, dataset))

    def unwritable(source: object) -> Iterator[str]:
        for _, pairs in source.nodes if isinstance(source, RdfSource) else ():
            yield from (property for property, value in pairs if not fits(property, value))

    return Writer(render, write, unwritable=unwritable)


def jsonld_writer(
    serialise: Callable[[Iterable[Node]], bytes], context: Callable[[], object]
) -> Writer:
    def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
        stream.write(b'{"@context":%b,\n"@graph":[\n' % json.encode(context()))
        filled = filter(None, chain([serialise(dataset_nodes(dataset))], pieces))
        stream.write(next(filled, b"").removeprefix(b",\n"))
        stream.writelines(filled)
        stream.write(b"\n]}\n")

    return _writer(serialise, write, _fits_jsonld)


TURTLE = _writer(turtle, _write_turtle)
NTRIPLES = _writer(ntriples, _write_ntriples)
JSONLD = jsonld_writer(jsonld, lambda: PREFIXES)
RDF_XML = _writer(ntriples_for_xml, _write_xml, _fits_xml)
