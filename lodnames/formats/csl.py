"""CSL-JSON: one item for each record, with the name as its author."""

from collections.abc import Iterable
from typing import BinaryIO

import orjson

from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import record_iri
from lodnames.authority.record import Record
from lodnames.conventions import terms
from lodnames.headings.heading import join_segments
from lodnames.model import Row


def csl_name(record: Record) -> dict[str, str]:
    """A particle that moves behind is a dropping one. An article that leads stays in `family`."""
    heading = record.heading
    if heading.entry != "surname" or record.is_family:
        return {"literal": join_segments(p for p in heading.parts if p.element != terms.DATES)}
    parts = {part.element: part.text for part in heading.parts}
    fields = {
        "family": terms.SURNAME,
        "given": terms.FORENAME,
        "dropping-particle": terms.PREFIX,
        "suffix": terms.QUALIFIER,
    }
    return {field: parts[element] for field, element in fields.items() if element in parts}


def render(record: Record, row: Row, dataset: Dataset) -> bytes:
    if record.deprecated:
        return b""
    item = {
        "id": record.id,
        "type": "entry",
        "title": record.heading.text,
        "URL": record_iri(dataset.base, record.id),
        "author": [csl_name(record)],
    }
    return orjson.dumps(item)


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(b"[")
    for index, piece in enumerate(filter(None, pieces)):
        stream.write((b",\n" if index else b"\n") + piece)
    stream.write(b"\n]\n")
