"""JSON-LD with its context inline, and one line for each node."""

from collections.abc import Iterable
from typing import BinaryIO

import orjson

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.formats.rdf.statements import CLASSES, Node, describe, describe_dataset, term
from lodnames.model import Row
from lodnames.rdf.namespaces import PREFIXES

_CLASSES = {term(name): name for name in CLASSES}


def node_object(node: Node) -> dict[str, object]:
    """To be read with PREFIXES as its context."""
    iri, pairs = node
    values: dict[str, list[object]] = {}
    for property, value in pairs:
        if property == "rdf:type":
            values.setdefault("@type", []).append(_CLASSES.get(value, value[1:-1]))
        else:
            values.setdefault(property, []).append(_value_object(value))
    return {"@id": iri} | {
        key: found[0] if len(found) == 1 else found for key, found in values.items()
    }


def _value_object(value: str) -> object:
    if value[0] == "<":
        return {"@id": value[1:-1]}
    literal, _, suffix = value.rpartition('"')
    text = orjson.loads(literal + '"')
    if suffix.startswith("@"):
        return {"@value": text, "@language": suffix[1:]}
    return {"@value": text, "@type": suffix[3:-1]} if suffix else text


def render(record: Record, row: Row, dataset: Dataset) -> bytes:
    nodes = describe(record, dataset.base)
    return b"".join(b",\n" + orjson.dumps(node_object(node)) for node in nodes)


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(b'{"@context":%b,\n"@graph":[\n' % orjson.dumps(PREFIXES))
    stream.write(orjson.dumps(node_object(describe_dataset(dataset))))
    stream.writelines(pieces)
    stream.write(b"\n]}\n")
