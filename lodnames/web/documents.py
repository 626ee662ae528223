"""Write a site's data: the VoID description, the dumps, and each record in each syntax."""

import gzip
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache, lru_cache
from typing import BinaryIO, NamedTuple, cast

from msgspec import json

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.formats.marc.marcxml import record_element
from lodnames.formats.marc.writing import marc_of
from lodnames.formats.rdf import syntaxes
from lodnames.formats.rdf.description import describe_dataset
from lodnames.formats.rdf.writing import dataset_nodes, record_nodes
from lodnames.formats.writing import FORMATS, Writer
from lodnames.model import MarcSource, Node, RdfSource, Relation, Row, batches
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
from lodnames.web.listings import Listing
from lodnames.web.publication import Publication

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
    "mrc": Syntax("marc", "MARC 21", "application/marc"),
}
BESIDE = ("ttl", "jsonld", "marcxml")  # what a static site has beside the page of a record
BESIDE_FRONT = ("ttl", "jsonld")
DUMPS = {"ttl": "dump.ttl", "jsonld": "dump.jsonld", "nt": "dump.nt.gz", "marcxml": "dump.marcxml"}

_TOP_CONCEPT = "skos:hasTopConcept"
_VOCABULARIES = (SKOS, SKOSXL, RDAC, RDAAD, RDAND, SCHEMA, FOAF, LN)
_SERIALISERS: dict[str, Callable[[Iterable[Node]], bytes]] = {
    "ttl": syntaxes.turtle,
    "nt": syntaxes.ntriples,
    "jsonld": syntaxes.jsonld,
}


class RecordData:
    """One record's data. A document is a frame, which describes the file, around a piece."""

    def __init__(
        self, record: Record, publication: Publication, shared: Sequence[Node] = ()
    ) -> None:
        """`shared` are the nodes that it refers to, and that another record holds."""
        self.record, self.publication, self._shared = record, publication, shared
        # cached_property would not do: before Python 3.12, it holds one lock for all threads.
        self._nodes: list[Node] | None = None
        self._marc: MarcSource | None = None
        self._pieces: dict[str, bytes] = {}

    @property
    def nodes(self) -> list[Node]:
        if self._nodes is None:
            nodes = record_nodes(self.record, self.publication.dataset)
            self._nodes = self.publication.shown_nodes(nodes)
        return self._nodes

    @property
    def marc(self) -> MarcSource:
        if self._marc is None:
            self._marc = marc_of(self.record, self.publication.dataset)
        return self._marc

    def piece(self, extension: str) -> bytes:
        """Return the record as a dump holds it."""
        if extension not in self._pieces:
            if extension in _SERIALISERS:
                self._pieces[extension] = _SERIALISERS[extension](self.nodes)
            elif extension == "marcxml":
                self._pieces[extension] = record_element(self.marc)
            else:
                writer, dataset = _writer(extension), self.publication.dataset
                self._pieces[extension] = writer.render(self.record, Row(), dataset)
        return self._pieces[extension]

    def document(self, extension: str) -> bytes:
        # Statements about no record are in the dumps, and not beside every record.
        dataset = self.publication.dataset
        if extension == "rdf":
            return _rdf_xml([*dataset_nodes(dataset), *self.nodes, *self._shared])
        piece = self.piece(extension)
        if self._shared and extension in _SERIALISERS:
            piece += _SERIALISERS[extension](self._shared)
        return piece.join(_record_frame(extension, dataset))


class FileData:
    """The data of the whole file: what a dump holds besides its records, and the VoID."""

    def __init__(self, listings: Sequence[Listing], dataset: Dataset) -> None:
        self._listings = listings
        sources = (_without_top_concepts(source, listings, dataset) for source in dataset.sources)
        self._dataset = dataset._replace(sources=tuple(sources))

    @contextmanager
    def dump(self, file: BinaryIO, extension: str) -> Iterator[BinaryIO]:
        """Yield the stream to which the pieces of the records are to be written."""
        opening, closing = _frame(extension, self._dataset)
        with _packed(file, DUMPS[extension]) as stream:
            stream.write(opening)
            yield stream
            for node in self._top_concepts() if extension in _SERIALISERS else ():
                stream.write(_SERIALISERS[extension]([node]))
            stream.write(closing)

    def _top_concepts(self) -> Iterator[Node]:
        """SKOS browsers begin at the top concepts, so every current record is made one."""
        for batch in batches(listing for listing in self._listings if not listing.deprecated):
            yield self._dataset.base, [(_TOP_CONCEPT, f"<{self._iri(r)}>") for r in batch]

    def _iri(self, listing: Listing) -> str:
        return self._dataset.iri_of(Relation(listing.id, listing.iri))

    def void(self, record_triples: int, root: str, endpoint: str = "") -> Node:
        """Describe the file in VoID. `root` is the site's address, if it has one."""
        listings, (iri, pairs) = self._listings, describe_dataset(self._dataset)
        current = sum(not listing.deprecated for listing in listings)
        triples = record_triples + triple_count(dataset_nodes(self._dataset)) + current
        dumps = (DUMPS[extension] for extension in _SERIALISERS if root)
        pairs += [
            ("void:entities", f'"{len(listings)}"^^<{XSD}integer>'),
            ("void:triples", f'"{triples}"^^<{XSD}integer>'),
            *(("void:vocabulary", f"<{vocabulary}>") for vocabulary in _VOCABULARIES),
            *(("void:exampleResource", f"<{self._iri(listing)}>") for listing in listings[:1]),
            *(("void:dataDump", f"<{root}{DATA}{name}>") for name in dumps),
        ]
        if endpoint:
            pairs.append(("void:sparqlEndpoint", f"<{endpoint}>"))
        return iri, pairs


def triple_count(nodes: Iterable[Node]) -> int:
    return sum([len(set(pairs)) for _, pairs in nodes])


def _without_top_concepts(
    source: RdfSource, listings: Iterable[Listing], dataset: Dataset
) -> RdfSource:
    """The input may be one of our dumps. Leave out the top concepts that will be listed again."""
    scheme = source.subject if source.subject and not dataset.keep_iris else dataset.base
    listed = {(_TOP_CONCEPT, f"<{listing.iri}>") for listing in listings if not listing.deprecated}
    nodes = (
        (subject, [pair for pair in pairs if subject != scheme or pair not in listed])
        for subject, pairs in source.nodes
    )
    return source._replace(nodes=tuple(nodes))


@cache
def _writer(extension: str) -> Writer:
    return FORMATS[SYNTAXES[extension].format].writer


def _frame(extension: str, dataset: Dataset) -> list[bytes]:
    """Return what stands before the pieces, and what stands after them."""
    stream, gap = io.BytesIO(), b"\0"
    _writer(extension).write([gap], stream, dataset)
    return stream.getvalue().split(gap)


# A dataset can be hashed when it has no sources.
_record_frame: Callable[..., list[bytes]] = lru_cache(maxsize=32)(_frame)


def _packed(stream: BinaryIO, name: str) -> AbstractContextManager[BinaryIO]:
    """Wrap the stream in gzip if the dump's name says so. No date is written into it."""
    if not name.endswith(".gz"):
        return nullcontext(stream)
    return cast(BinaryIO, gzip.GzipFile("", "wb", 3, stream, mtime=0))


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
