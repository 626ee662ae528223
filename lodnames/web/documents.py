"""The file as data: its VoID description, its dumps, and each record in each syntax."""

import gzip
import io
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import BinaryIO, NamedTuple, cast

import orjson
import pyoxigraph

from lodnames.authority.identifiers import record_iri
from lodnames.authority.record import Authority
from lodnames.namespaces import FOAF, LN, PREFIXES, RDAAD, RDAC, RDAND, SCHEMA, SKOS, SKOSXL, XSD
from lodnames.rows import Row
from lodnames.web.addresses import OWN
from lodnames.writers import FORMATS, Dataset, jsonld, ntriples, turtle
from lodnames.writers.statements import Node, describe, describe_dataset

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
BESIDE = ("ttl", "jsonld")  # the syntaxes that a static site has beside each page
DUMPS = {  # N-Triples are five times the size of the others
    "dump.ttl": SYNTAXES["ttl"],
    "dump.jsonld": SYNTAXES["jsonld"],
    "dump.nt.gz": SYNTAXES["nt"],
    "dump.marcxml": SYNTAXES["marcxml"],
}

_VOCABULARIES = (SKOS, SKOSXL, RDAC, RDAAD, RDAND, SCHEMA, FOAF, LN)
_PIECES: dict[str, Callable[[Node], bytes]] = {
    "ttl": lambda node: turtle.serialise([node]),
    "nt": lambda node: ntriples.serialise([node]),
    "jsonld": lambda node: b",\n" + orjson.dumps(jsonld.node_object(node)),
}


def record_document(record: Authority, extension: str, dataset: Dataset) -> bytes:
    stream = io.BytesIO()
    _write([record], SYNTAXES[extension], stream, dataset)
    return stream.getvalue()


def write_dump(name: str, records: Sequence[Authority], dataset: Dataset, stream: BinaryIO) -> None:
    """With every current record as a top concept, which is where SKOS browsers begin."""
    tops = [
        ("skos:hasTopConcept", f"<{record_iri(dataset.base, record.id)}>")
        for record in records
        if not record.deprecated
    ]
    piece = _PIECES.get(DUMPS[name].format)
    more = [piece((dataset.base, tops))] if piece and tops else []
    if name.endswith(".gz"):
        with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
            _write(records, DUMPS[name], cast(BinaryIO, packed), dataset, more)
    else:
        _write(records, DUMPS[name], stream, dataset, more)


def _write(
    records: Iterable[Authority],
    syntax: Syntax,
    stream: BinaryIO,
    dataset: Dataset,
    more: Iterable[bytes] = (),
) -> None:
    writer, row = FORMATS[syntax.format].writer, Row()
    writer.write(chain((writer.render(r, row, dataset) for r in records), more), stream, dataset)


def dump_size(records: Iterable[Authority], dataset: Dataset) -> int:
    """In triples."""
    return len(describe_dataset(dataset)[1]) + sum(
        (not record.deprecated)
        + sum(len(set(pairs)) for _, pairs in describe(record, dataset.base))
        for record in records
    )


def void(
    records: Sequence[Authority], dataset: Dataset, triples: int, root: str, endpoint: str = ""
) -> Node:
    """`root` is the site's address, if that is known."""
    iri, pairs = describe_dataset(dataset)
    pairs += [
        ("void:entities", f'"{len(records)}"^^<{XSD}integer>'),
        ("void:triples", f'"{triples}"^^<{XSD}integer>'),
        *(("void:vocabulary", f"<{vocabulary}>") for vocabulary in _VOCABULARIES),
        *(("void:exampleResource", f"<{record_iri(iri, r.id)}>") for r in records[:1]),
        *(("void:dataDump", f"<{root}{DATA}{name}>") for name in DUMPS if root and _is_rdf(name)),
    ]
    return iri, pairs + [("void:sparqlEndpoint", f"<{endpoint}>")] * bool(endpoint)


def _is_rdf(dump: str) -> bool:
    return FORMATS[DUMPS[dump].format].rdf


def linked_data(nodes: Iterable[Node]) -> dict[str, object]:
    return {"@context": PREFIXES, "@graph": list(map(jsonld.node_object, nodes))}


def node_document(node: Node, extension: str) -> bytes:
    if extension == "ttl":
        return turtle.HEADER + turtle.serialise([node])
    if extension == "jsonld":
        return orjson.dumps(linked_data([node]), option=orjson.OPT_APPEND_NEWLINE)
    lines = ntriples.serialise([node])
    if extension == "nt":
        return lines
    triples = pyoxigraph.parse(lines, pyoxigraph.RdfFormat.N_TRIPLES)
    return pyoxigraph.serialize(triples, None, pyoxigraph.RdfFormat.RDF_XML) or b""
