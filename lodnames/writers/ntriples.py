"""N-Triples."""

from collections.abc import Iterable
from typing import BinaryIO

from lodnames.authority.record import Authority
from lodnames.rows import Row
from lodnames.writers.dataset import Dataset
from lodnames.writers.statements import Node, describe, describe_dataset, term


class _Terms(dict[str, str]):
    def __missing__(self, prefixed_name: str) -> str:
        self[prefixed_name] = term(prefixed_name)
        return self[prefixed_name]


_TERMS = _Terms()


def serialise(nodes: Iterable[Node]) -> bytes:
    lines = [
        f"<{iri}> {_TERMS[property]} {value} .\n"
        for iri, pairs in nodes
        for property, value in pairs
    ]
    return "".join(lines).encode()


def render(record: Authority, row: Row, dataset: Dataset) -> bytes:
    return serialise(describe(record, dataset.base))


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(serialise([describe_dataset(dataset)]))
    stream.writelines(pieces)
