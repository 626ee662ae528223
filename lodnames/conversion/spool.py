"""Inputs and their converted pieces wait on disk until the last input has been read."""

import marshal
import pickle
from collections.abc import Iterator
from itertools import chain
from typing import Any

from lodnames.conversion.batches import COLUMNS, Converted
from lodnames.files import BlobFile
from lodnames.model import Input, SourceRecord


class Spool:
    """Everything is in the order of the input, and is found by its position there."""

    def __init__(self) -> None:
        self._inputs, self.pieces = BlobFile(), BlobFile()
        self._columns = {field: BlobFile() for field in COLUMNS}  # with a blob for each batch
        self.with_file_statements: list[int] = []  # positions

    def keep(self, items: list[Input]) -> list[Input]:
        self.with_file_statements += (
            position
            for position, item in enumerate(items, len(self))
            if isinstance(item, SourceRecord) and item.file_statements
        )
        self._inputs.extend(list(map(pickle.dumps, items)))
        return items

    def add(self, batch: Converted) -> None:
        self.pieces.extend(batch.pieces)
        for blobs, column in zip(self._columns.values(), batch.columns, strict=True):
            blobs.append(column)

    def __len__(self) -> int:
        return len(self._inputs)

    def __getitem__(self, position: int) -> Input:
        item: Input = pickle.loads(self._inputs[position])
        return item

    def column(self, field: str) -> Iterator[Any]:
        blobs = self._columns[field]
        return chain.from_iterable(marshal.loads(blobs[number]) for number in range(len(blobs)))
