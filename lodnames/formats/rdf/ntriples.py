"""N-Triples."""

from collections.abc import Iterable
from typing import BinaryIO

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.formats.rdf.statements import Node, describe, describe_dataset, term
from lodnames.memo import Memo
from lodnames.model import Row

_SPACED = Memo[str, str](lambda prefixed_name: f" {term(prefixed_name)} ")


def serialise(nodes: Iterable[Node]) -> bytes:
    parts: list[str] = []
    for iri, pairs in nodes:
        subject = f"<{iri}>"
        following = " .\n" + subject
        for property, value in pairs:
            parts += subject, _SPACED[property], value
            subject = following
        parts.append(" .\n")
    return "".join(parts).encode()


def render(record: Record, row: Row, dataset: Dataset) -> bytes:
    return serialise(describe(record, dataset.base))


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(serialise([describe_dataset(dataset)]))
    stream.writelines(pieces)
