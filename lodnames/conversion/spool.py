"""Converted batches, kept on disk until every row has been seen."""

import pickle
import tempfile
from array import array
from collections.abc import Iterator, Set
from contextlib import ExitStack
from itertools import chain
from typing import IO, Any, Self

from lodnames.conversion.batches import Batch, Converted, Entry, unpacked
from lodnames.rows import Row


class Shelf:
    """Byte strings in a temporary file, by their number."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._ends = array("Q", [0])

    def append(self, blob: bytes) -> None:
        self._file.write(blob)
        self._ends.append(self._ends[-1] + len(blob))

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __getitem__(self, number: int) -> bytes:
        self._file.seek(self._ends[number])
        return self._file.read(self._ends[number + 1] - self._ends[number])

    def unpickled(self) -> Iterator[Any]:
        return chain.from_iterable(pickle.loads(self[number]) for number in range(len(self)))


class Spool(ExitStack):
    """Rows, the fields of their entries, and their pieces, each in the order of the input."""

    def __enter__(self) -> Self:
        self._rows, self._pieces = self.shelf(), self.shelf()
        self._columns = {field: self.shelf() for field in Entry._fields}
        return self

    def shelf(self) -> Shelf:
        return Shelf(self.enter_context(tempfile.TemporaryFile()))

    def keep(self, rows: list[Row]) -> Batch:
        batch = Batch(rows)
        self._rows.append(batch.packed)
        return batch

    def add(self, batch: Converted) -> None:
        self._pieces.append(batch.pieces)
        for shelf, column in zip(self._columns.values(), batch.columns, strict=True):
            shelf.append(column)

    def column(self, field: str) -> Iterator[Any]:
        return self._columns[field].unpickled()

    def pieces(self) -> Iterator[bytes]:
        return self._pieces.unpickled()

    def rows_with(self, ids: Set[str]) -> Iterator[tuple[int, str, Row]]:
        """The position, id and row of each row that has one of the ids."""
        start = 0
        for number in range(len(self._rows) if ids else 0):
            batch = pickle.loads(self._columns["id"][number])
            if not ids.isdisjoint(batch):
                rows = enumerate(zip(batch, unpacked(self._rows[number]).rows, strict=True), start)
                yield from ((at, id, row) for at, (id, row) in rows if id in ids)
            start += len(batch)
