"""Write a site's data: the VoID description, the dumps, and each record in each syntax."""

import gzip
import io
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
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
from lodnames.rdf.terms import node_term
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

_TOP_CONCEPT = "skos:hasTopConcept"
_VOCABULARIES = (SKOS, SKOSXL, RDAC, RDAAD, RDAND, SCHEMA, FOAF, LN)
_SERIALISERS: dict[str, Callable[[Iterable[Node]], bytes]] = {
    "ttl": syntaxes.turtle,
    "nt": syntaxes.ntriples,
    "jsonld": syntaxes.jsonld,
}


class Documents:
    """A document is a frame, which describes the file, around the pieces of one record or all."""

    def __init__(self, records: Sequence[Record], dataset: Dataset) -> None:
        self._records = records
        sources = (_without_top_concepts(source, records, dataset) for source in dataset.sources)
        self._dataset = dataset._replace(sources=tuple(sources))
        # Statements about no record are in the dumps, and not beside every record.
        self._record_frames = {e: _frame(e, dataset._replace(sources=())) for e in DUMPS}
        # Records may share an agent or a blank node, but only the first has it in its source.
        self._holders = {
            node_term(subject): record
            for record in records
            for source in _rdf_sources(record)
            for subject, _ in source.nodes
            if subject != source.subject and not subject.startswith(source.subject + "#")
        }

    def of_record(self, record: Record, extension: str) -> bytes:
        if extension == "marcxml":
            return self._marcxml(record).join(self._record_frames[extension])
        nodes = record_nodes(record, self._dataset)
        if extension == "rdf":
            scheme = dataset_nodes(self._dataset._replace(sources=()))
            return _rdf_xml([*scheme, *nodes, *self._shared_nodes(record, nodes)])
        return self._framed(record, nodes, _SERIALISERS[extension](nodes), extension)

    def _marcxml(self, record: Record) -> bytes:
        return marcxml.WRITER.render(record, Row(), self._dataset)

    def _framed(self, record: Record, nodes: Sequence[Node], piece: bytes, extension: str) -> bytes:
        shared = _SERIALISERS[extension](self._shared_nodes(record, nodes))
        return (piece + shared).join(self._record_frames[extension])

    def _shared_nodes(self, record: Record, nodes: Sequence[Node]) -> list[Node]:
        """Return the nodes that this record refers to, and that another record holds."""
        if not self._holders:
            return []
        found, seen = list(nodes), set[str]()
        for _, pairs in found:  # The list grows as the loop runs.
            for _, value in pairs:
                if (holder := self._holders.get(value, record)) is not record and value not in seen:
                    seen.add(value)
                    held = record_nodes(holder, self._dataset)
                    found += (node for node in held if node_term(node[0]) == value)
        return found[len(nodes) :]

    def dump(
        self, streams: dict[str, BinaryIO], beside: Iterable[str] = ()
    ) -> Iterator[tuple[Record, dict[str, bytes]]]:
        """Write the dump in each syntax. Yield each record with its documents in those `beside`."""
        frames = {extension: _frame(extension, self._dataset) for extension in streams}
        for extension, stream in streams.items():
            stream.write(frames[extension][0])
        for record in self._records:
            nodes = record_nodes(record, self._dataset)
            pieces = {
                e: _SERIALISERS[e](nodes) if e in _SERIALISERS else self._marcxml(record)
                for e in streams
            }
            for extension, stream in streams.items():
                stream.write(pieces[extension])
            yield record, {e: self._framed(record, nodes, pieces[e], e) for e in beside}
        for extension, stream in streams.items():
            if extension in _SERIALISERS:
                stream.write(_SERIALISERS[extension](self._top_concepts()))
            stream.write(frames[extension][1])

    def _top_concepts(self) -> list[Node]:
        """SKOS browsers begin at the top concepts, so every current record is made one."""
        current = (self._dataset.iri_of(r) for r in self._records if not r.deprecated)
        pairs = [(_TOP_CONCEPT, f"<{iri}>") for iri in current]
        return [(self._dataset.base, pairs)] if pairs else []

    def unwritable(self, extension: str) -> Counter[str]:
        """Count by property the statements of RDF sources that a syntax cannot express."""
        writer = FORMATS[SYNTAXES[extension].format].writer
        sources = chain(self._dataset.sources, *map(_rdf_sources, self._records))
        return Counter(name for source in sources for name in writer.unwritable(source))

    @cached_property
    def _triple_count(self) -> int:
        nodes = chain(
            dataset_nodes(self._dataset),
            self._top_concepts(),
            chain.from_iterable(record_nodes(record, self._dataset) for record in self._records),
        )
        return sum(len(set(pairs)) for _, pairs in nodes)

    def void(self, root: str, endpoint: str = "") -> Node:
        """Describe the file in VoID. `root` is the site's address, if it has one."""
        records, (iri, pairs) = self._records, describe_dataset(self._dataset)
        dumps = (DUMPS[extension] for extension in _SERIALISERS if root)
        pairs += [
            ("void:entities", f'"{len(records)}"^^<{XSD}integer>'),
            ("void:triples", f'"{self._triple_count}"^^<{XSD}integer>'),
            *(("void:vocabulary", f"<{vocabulary}>") for vocabulary in _VOCABULARIES),
            *(("void:exampleResource", f"<{self._dataset.iri_of(r)}>") for r in records[:1]),
            *(("void:dataDump", f"<{root}{DATA}{name}>") for name in dumps),
        ]
        if endpoint:
            pairs.append(("void:sparqlEndpoint", f"<{endpoint}>"))
        return iri, pairs


def _rdf_sources(record: Record) -> list[RdfSource]:
    return [s.content for _, s in record.as_read if isinstance(s.content, RdfSource)]


def _without_top_concepts(
    source: RdfSource, records: Iterable[Record], dataset: Dataset
) -> RdfSource:
    """The input may be one of our dumps. Leave out the top concepts that will be listed again."""
    scheme = source.subject if source.subject and not dataset.keep_iris else dataset.base
    listed = {(_TOP_CONCEPT, f"<{record.iri}>") for record in records if not record.deprecated}
    nodes = (
        (subject, [pair for pair in pairs if subject != scheme or pair not in listed])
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
