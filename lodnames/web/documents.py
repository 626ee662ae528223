"""Write a site's data: the VoID description, the dumps, and each record in each syntax."""

import gzip
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import chain
from typing import BinaryIO, NamedTuple, cast

from msgspec import json

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.formats.marc import marcxml
from lodnames.formats.rdf import syntaxes
from lodnames.formats.rdf.description import describe_dataset
from lodnames.formats.rdf.writing import dataset_nodes, record_nodes
from lodnames.formats.writing import FORMATS
from lodnames.model import Node, RdfSource, Row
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
_SERIALISERS: dict[str, Callable[[Iterable[Node]], bytes]] = {
    "ttl": syntaxes.turtle,
    "nt": syntaxes.ntriples,
    "jsonld": syntaxes.jsonld,
}


class Documents:
    """A document is a frame, which describes the file, around the pieces of one record or all."""

    def __init__(self, dataset: Dataset) -> None:
        self._dataset = dataset._replace(sources=tuple(map(_without_top_concepts, dataset.sources)))
        # Statements about no record are in the dumps, and not beside every record.
        self._record_frames = {e: _frame(e, dataset._replace(sources=())) for e in DUMPS}

    def pieces(self, record: Record, extensions: Iterable[str]) -> dict[str, bytes]:
        nodes = record_nodes(record, self._dataset)
        return {
            extension: _SERIALISERS[extension](nodes)
            if extension in _SERIALISERS
            else marcxml.WRITER.render(record, Row(), self._dataset)
            for extension in extensions
        }

    def framed(self, piece: bytes, extension: str) -> bytes:
        return piece.join(self._record_frames[extension])

    def of_record(self, record: Record, extension: str) -> bytes:
        if extension == "rdf":
            scheme = dataset_nodes(self._dataset._replace(sources=()))
            return _rdf_xml([*scheme, *record_nodes(record, self._dataset)])
        return self.framed(self.pieces(record, [extension])[extension], extension)

    def dump(
        self, records: Sequence[Record], streams: dict[str, BinaryIO]
    ) -> Iterator[tuple[Record, dict[str, bytes]]]:
        """Write the dump in each syntax, and yield each record with its pieces on the way."""
        frames = {extension: _frame(extension, self._dataset) for extension in streams}
        for extension, stream in streams.items():
            stream.write(frames[extension][0])
        for record in records:
            pieces = self.pieces(record, streams)
            for extension, stream in streams.items():
                stream.write(pieces[extension])
            yield record, pieces
        for extension, stream in streams.items():
            if extension in _SERIALISERS:
                stream.write(_SERIALISERS[extension](self._top_concepts(records)))
            stream.write(frames[extension][1])

    def _top_concepts(self, records: Iterable[Record]) -> list[Node]:
        """SKOS browsers begin at the top concepts, so every current record is made one."""
        current = (self._dataset.iri_of(record) for record in records if not record.deprecated)
        pairs = [("skos:hasTopConcept", f"<{iri}>") for iri in current]
        return [(self._dataset.base, pairs)] if pairs else []

    def count_triples(self, records: Sequence[Record]) -> int:
        nodes = chain(
            dataset_nodes(self._dataset),
            self._top_concepts(records),
            chain.from_iterable(record_nodes(record, self._dataset) for record in records),
        )
        return sum(len(set(pairs)) for _, pairs in nodes)

    def void(self, records: Sequence[Record], triples: int, root: str, endpoint: str) -> Node:
        """Describe the file in VoID. `root` is the site's address, if it has one."""
        iri, pairs = describe_dataset(self._dataset)
        dumps = (DUMPS[extension] for extension in _SERIALISERS if root)
        pairs += [
            ("void:entities", f'"{len(records)}"^^<{XSD}integer>'),
            ("void:triples", f'"{triples}"^^<{XSD}integer>'),
            *(("void:vocabulary", f"<{vocabulary}>") for vocabulary in _VOCABULARIES),
            *(("void:exampleResource", f"<{self._dataset.iri_of(r)}>") for r in records[:1]),
            *(("void:dataDump", f"<{root}{DATA}{name}>") for name in dumps),
        ]
        if endpoint:
            pairs.append(("void:sparqlEndpoint", f"<{endpoint}>"))
        return iri, pairs


def _without_top_concepts(source: RdfSource) -> RdfSource:
    """The input may be one of our dumps, whose list of top concepts is made again."""
    nodes = (
        (subject, [p for p in pairs if (subject, p[0]) != (source.subject, "skos:hasTopConcept")])
        for subject, pairs in source.nodes
    )
    return source._replace(nodes=tuple(nodes))


def _frame(extension: str, dataset: Dataset) -> list[bytes]:
    """Return what stands before the pieces, and what stands after them."""
    stream, gap = io.BytesIO(), b"\0"
    FORMATS[SYNTAXES[extension].format].writer.write([gap], stream, dataset)
    return stream.getvalue().split(gap)


def packed(stream: BinaryIO, name: str) -> AbstractContextManager[BinaryIO]:
    """Wrap the stream in gzip if the dump's name says so. No date is written into it."""
    if not name.endswith(".gz"):
        return nullcontext(stream)
    return cast(BinaryIO, gzip.GzipFile("", "wb", 6, stream, mtime=0))


def node_document(node: Node, extension: str) -> bytes:
    if extension == "ttl":
        return syntaxes.TURTLE_HEADER + syntaxes.turtle([node])
    if extension == "jsonld":
        return json.encode({"@context": PREFIXES, "@graph": [syntaxes.node_object(node)]}) + b"\n"
    return syntaxes.ntriples([node]) if extension == "nt" else _rdf_xml([node])


def _rdf_xml(nodes: Iterable[Node]) -> bytes:
    stream = io.BytesIO()
    syntaxes.rdf_xml([syntaxes.ntriples_for_xml(nodes)], stream)
    return stream.getvalue()
