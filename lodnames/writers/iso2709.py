"""MARC 21 authority records in ISO 2709, in UTF-8."""

from collections.abc import Iterable
from typing import BinaryIO

from lodnames.authority.record import Authority
from lodnames.errors import RefusedNameError
from lodnames.rows import Row
from lodnames.writers.dataset import Dataset
from lodnames.writers.marc import marc_record


def render(record: Authority, row: Row, dataset: Dataset) -> bytes:
    marc = marc_record(record, dataset)
    piece: bytes = marc.as_marc()
    long_field = len(piece) > 9_999 and any(len(f.as_marc("utf-8")) > 9_999 for f in marc.fields)
    if long_field or len(piece) > 99_999:
        raise RefusedNameError("the record is longer than ISO 2709 allows: use --to marcxml")
    return piece


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.writelines(pieces)
