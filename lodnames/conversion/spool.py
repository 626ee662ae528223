"""Converted batches, kept on disk until every row has been seen."""

import marshal
import tempfile
from array import array
from collections.abc import Iterable, Iterator, Set
from contextlib import ExitStack
from itertools import accumulate, chain
from typing import IO, Any, Self

from lodnames.conversion.batches import Batch, Converted, Entry, unpacked
from lodnames.model import Row


class BlobFile:
    """Byte strings in a temporary file, by their number."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._ends = array("Q", [0])

    def append(self, blob: bytes) -> None:
        self.extend(blob, [len(blob)])

    def extend(self, joined: bytes, sizes: Iterable[int]) -> None:
        self._file.write(joined)
        start = self._ends.pop()  # `accumulate` gives it back first
        self._ends.extend(accumulate(sizes, initial=start))

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __getitem__(self, number: int) -> bytes:
        return self.joined(number, number + 1)

    def joined(self, start: int, stop: int) -> bytes:
        self._file.seek(self._ends[start])
        return self._file.read(self._ends[stop] - self._ends[start])


class Spool(ExitStack):
    """Rows, the fields of their entries, and their pieces, each in the order of the input."""

    def __enter__(self) -> Self:
        self.pieces = self._shelf()  # by row; the other shelves are by batch
        self._rows = self._shelf()
        self._columns = {field: self._shelf() for field in Entry._fields}
        return self

    def _shelf(self) -> BlobFile:
        return BlobFile(self.enter_context(tempfile.TemporaryFile()))

    def keep(self, rows: list[Row]) -> Batch:
        batch = Batch(rows)
        self._rows.append(batch.packed)
        return batch

    def add(self, batch: Converted) -> None:
        self.pieces.extend(batch.pieces, batch.sizes)
        for shelf, column in zip(self._columns.values(), batch.columns, strict=True):
            shelf.append(column)

    def column(self, field: str) -> Iterator[Any]:
        shelf = self._columns[field]
        return chain.from_iterable(marshal.loads(shelf[number]) for number in range(len(shelf)))

    def rows_with(self, ids: Set[str]) -> Iterator[tuple[int, str, Row]]:
        """The position, id and row of each row that has one of the ids."""
        start = 0
        for number in range(len(self._rows) if ids else 0):
            batch = marshal.loads(self._columns["id"][number])
            if not ids.isdisjoint(batch):
                rows = enumerate(zip(batch, unpacked(self._rows[number]).rows, strict=True), start)
                yield from ((at, id, row) for at, (id, row) in rows if id in ids)
            start += len(batch)
