"""Converted batches, kept on disk until every row has been seen."""

import pickle
import tempfile
from array import array
from collections.abc import Collection, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO, Any, Self

from lodnames.conversion.batches import Converted, Entry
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
    """Rows, entries and pieces, each in the order of the input."""

    def __enter__(self) -> Self:
        self._rows, self._entries, self._pieces = self.shelf(), self.shelf(), self.shelf()
        self._sizes: list[int] = []
        return self

    def shelf(self) -> Shelf:
        return Shelf(self.enter_context(tempfile.TemporaryFile()))

    def add(self, batch: Converted) -> None:
        self._rows.append(batch.rows)
        self._entries.append(batch.entries)
        self._pieces.append(batch.pieces)
        self._sizes.append(batch.size)

    def entries(self) -> Iterator[Entry]:
        return map(Entry._make, self._entries.unpickled())

    def pieces(self) -> Iterator[bytes]:
        return self._pieces.unpickled()

    def rows_with(self, ids: Collection[str]) -> Iterator[tuple[int, str, Row]]:
        """The position, id and row of each row that has one of the ids."""
        start = 0
        for number, size in enumerate(self._sizes if ids else ()):
            found = [
                (i, e[0]) for i, e in enumerate(pickle.loads(self._entries[number])) if e[0] in ids
            ]
            rows = pickle.loads(self._rows[number]) if found else []
            yield from ((start + index, id, Row._make(rows[index])) for index, id in found)
            start += size
