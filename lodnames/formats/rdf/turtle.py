"""Turtle, with one paragraph for each node."""

from collections.abc import Iterable
from typing import BinaryIO

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.formats.rdf.statements import CLASSES, Node, describe, describe_dataset, term
from lodnames.model import Row
from lodnames.rdf.namespaces import PREFIXES, XSD

HEADER = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items()).encode()

_CLASSES = {term(name): name for name in CLASSES}
_TYPED = f'"^^<{XSD}'


def serialise(nodes: Iterable[Node]) -> bytes:
    """Without the HEADER that it needs."""
    return "".join(map(_paragraph, nodes)).encode()


def _paragraph(node: Node) -> str:
    iri, pairs = node
    text, previous = f"\n<{iri}>", ""
    for property, value in pairs:
        if value[0] == '"' and value[-1] == ">":
            lexical, _, datatype = value.rpartition(_TYPED)
            value = f'{lexical}"^^xsd:{datatype[:-1]}'
        if property == "rdf:type":
            value = _CLASSES.get(value, value)
            text += f", {value}" if previous else f" a {value}"
        elif property == previous:
            text += f",\n        {value}"
        else:
            text += f"{' ;' if previous else ''}\n    {property} {value}"
        previous = property
    return text + " .\n"


def render(record: Record, row: Row, dataset: Dataset) -> bytes:
    return serialise(describe(record, dataset.base))


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(HEADER + serialise([describe_dataset(dataset)]))
    stream.writelines(pieces)
