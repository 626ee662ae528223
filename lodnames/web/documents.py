"""The file as data: its VoID description, its dumps, and each record in each syntax."""

import gzip
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import BinaryIO, NamedTuple, cast

import orjson
import pyoxigraph

from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import record_iri
from lodnames.authority.record import Record
from lodnames.formats.marc import marcxml
from lodnames.formats.rdf import jsonld, ntriples, turtle
from lodnames.formats.rdf.statements import Node, describe, describe_dataset
from lodnames.formats.writing import FORMATS
from lodnames.model import Row
from lodnames.rdf.namespaces import (
    FOAF,
    LN,
    PREFIXES,
    RDAAD,
    RDAC,
    RDAND,
    SCHEMA,
    SKOS,
    SKOSXL,
    XSD,
)
from lodnames.web.addresses import OWN

DATA = OWN + "data/"


class Syntax(NamedTuple):
    format: str
    label: str
    media_type: str


SYNTAXES = {  # by extension
    "ttl": Syntax("ttl", "Turtle", "text/turtle"),
    "jsonld": Syntax("jsonld", "JSON-LD", "application/ld+json"),
    "rdf": Syntax("rdfxml", "RDF/XML", "application/rdf+xml"),
    "nt": Syntax("nt", "N-Triples", "application/n-triples"),
    "marcxml": Syntax("marcxml", "MARCXML", "application/marcxml+xml"),
}
BESIDE = ("ttl", "jsonld")  # what a static site has beside each page
DUMPS = {"ttl": "dump.ttl", "jsonld": "dump.jsonld", "nt": "dump.nt.gz", "marcxml": "dump.marcxml"}

_VOCABULARIES = (SKOS, SKOSXL, RDAC, RDAAD, RDAND, SCHEMA, FOAF, LN)
_SERIALISERS: dict[str, Callable[[list[Node]], bytes]] = {
    "ttl": turtle.serialise,
    "nt": ntriples.serialise,
    "jsonld": lambda nodes: b"".join(b",\n" + orjson.dumps(jsonld.node_object(n)) for n in nodes),
}


class Documents:
    """A document is a frame, which describes the file, around the pieces of one record or all."""

    def __init__(self, dataset: Dataset) -> None:
        self._dataset = dataset
        self._frames = {extension: self._frame(extension) for extension in DUMPS}

    def _frame(self, extension: str) -> list[bytes]:
        stream, gap = io.BytesIO(), b"\0"
        FORMATS[SYNTAXES[extension].format].writer.write([gap], stream, self._dataset)
        return stream.getvalue().split(gap)

    def pieces(self, record: Record, extensions: Iterable[str]) -> dict[str, bytes]:
        nodes = describe(record, self._dataset.base)
        return {
            extension: _SERIALISERS[extension](nodes)
            if extension in _SERIALISERS
            else marcxml.render(record, Row(), self._dataset)
            for extension in extensions
        }

    def framed(self, piece: bytes, extension: str) -> bytes:
        return piece.join(self._frames[extension])

    def of_record(self, record: Record, extension: str) -> bytes:
        if extension == "rdf":
            return _rdf_xml(self.of_record(record, "nt"))
        return self.framed(self.pieces(record, [extension])[extension], extension)

    def dump(
        self, records: Sequence[Record], streams: dict[str, BinaryIO]
    ) -> Iterator[tuple[Record, dict[str, bytes]]]:
        """Writes the dump in each syntax, and gives each record with its pieces on the way.

        Every current record is made a top concept, which is where SKOS browsers begin.
        """
        base = self._dataset.base
        tops = [f"<{record_iri(base, record.id)}>" for record in records if not record.deprecated]
        scheme = [(base, [("skos:hasTopConcept", top) for top in tops])]
        for extension, stream in streams.items():
            stream.write(self._frames[extension][0])
        for record in records:
            pieces = self.pieces(record, streams)
            for extension, stream in streams.items():
                stream.write(pieces[extension])
            yield record, pieces
        for extension, stream in streams.items():
            if tops and extension in _SERIALISERS:
                stream.write(_SERIALISERS[extension](scheme))
            stream.write(self._frames[extension][1])

    def dump_size(self, records: Iterable[Record]) -> int:
        """In triples."""
        base = self._dataset.base
        return len(describe_dataset(self._dataset)[1]) + sum(
            (not record.deprecated) + sum(len(set(pairs)) for _, pairs in describe(record, base))
            for record in records
        )

    def void(self, records: Sequence[Record], triples: int, root: str, endpoint: str) -> Node:
        """`root` is the site's address, if it has one."""
        iri, pairs = describe_dataset(self._dataset)
        dumps = (DUMPS[extension] for extension in _SERIALISERS if root)
        pairs += [
            ("void:entities", f'"{len(records)}"^^<{XSD}integer>'),
            ("void:triples", f'"{triples}"^^<{XSD}integer>'),
            *(("void:vocabulary", f"<{vocabulary}>") for vocabulary in _VOCABULARIES),
            *(("void:exampleResource", f"<{record_iri(iri, r.id)}>") for r in records[:1]),
            *(("void:dataDump", f"<{root}{DATA}{name}>") for name in dumps),
        ]
        return iri, pairs + [("void:sparqlEndpoint", f"<{endpoint}>")] * bool(endpoint)


def packed(stream: BinaryIO, name: str) -> AbstractContextManager[BinaryIO]:
    """Through gzip, with no date in it, if the dump's name says so."""
    if not name.endswith(".gz"):
        return nullcontext(stream)
    return cast(BinaryIO, gzip.GzipFile("", "wb", 6, stream, mtime=0))


def node_document(node: Node, extension: str) -> bytes:
    if extension == "ttl":
        return turtle.HEADER + turtle.serialise([node])
    if extension == "jsonld":
        document = {"@context": PREFIXES, "@graph": [jsonld.node_object(node)]}
        return orjson.dumps(document, option=orjson.OPT_APPEND_NEWLINE)
    lines = ntriples.serialise([node])
    return lines if extension == "nt" else _rdf_xml(lines)


def _rdf_xml(lines: bytes) -> bytes:
    triples = pyoxigraph.parse(lines, pyoxigraph.RdfFormat.N_TRIPLES)
    document = pyoxigraph.serialize(triples, None, pyoxigraph.RdfFormat.RDF_XML, prefixes=PREFIXES)
    return (document or b"") + b"\n"
