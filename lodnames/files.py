"""Where our own data lies, how a file is replaced whole or not at all, and temporary storage."""

import os
import pickle
import shutil
import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import accumulate, islice
from pathlib import Path
from typing import BinaryIO, Generic, TypeVar

from lodnames.errors import OutputError

T = TypeVar("T")

_PACKAGE = Path(__file__).parent
# In a checkout the two folders stand beside the package; in a wheel, inside it.
_DATA = _PACKAGE.parent if (_PACKAGE.parent / "ontology/lodnames.ttl").exists() else _PACKAGE
ONTOLOGY = _DATA / "ontology"
SHAPES = _DATA / "shapes"
_CHUNK = 500  # values


class Discarded(Exception):  # noqa: N818 (it is a decision, not an error)
    """Raise this inside `open_output` to leave the earlier file as it is."""


@contextmanager
def open_output(path: Path | None) -> Iterator[BinaryIO]:
    """Open standard output, or a file that appears only once it is complete."""
    if path is None or str(path) == "-":
        with suppress(Discarded):
            yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    try:
        # A device or a named pipe cannot be replaced, only written to.
        in_place = path.exists() and not path.is_file()
        with (
            suppress(Discarded),
            path.open("wb") if in_place else _replacing(path.resolve()) as stream,
        ):
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}") from error


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    draft = path.with_name(f".lodnames-{os.urandom(6).hex()}.part")
    try:
        with draft.open("x+b", buffering=1 << 20) as stream:
            if path.exists():
                shutil.copymode(path, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


class BlobFile:
    """Byte strings in a temporary file, by their number. The file goes with this object."""

    def __init__(self) -> None:
        import tempfile
        import weakref

        self._file = tempfile.SpooledTemporaryFile(1 << 16)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._ends = array("Q", [0])

    def append(self, blob: bytes) -> None:
        self.extend([blob])

    def extend(self, blobs: Sequence[bytes]) -> None:
        start = self._ends.pop()  # `accumulate` gives it back first
        self._ends.extend(accumulate(map(len, blobs), initial=start))
        self._file.seek(start)
        self._file.write(b"".join(blobs))

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __getitem__(self, number: int) -> bytes:
        return self.joined(number, number + 1)

    def joined(self, start: int, stop: int) -> bytes:
        self._file.seek(self._ends[start])
        return self._file.read(self._ends[stop] - self._ends[start])


class DiskList(Generic[T]):
    """A list that is only extended and iterated, and so can be longer than memory allows."""

    def __init__(self, values: Iterable[T] = ()) -> None:
        self._chunks, self._length = BlobFile(), 0
        self.extend(values)

    def extend(self, values: Iterable[T]) -> None:
        iterator = iter(values)
        while chunk := list(islice(iterator, _CHUNK)):
            self._chunks.append(pickle.dumps(chunk))
            self._length += len(chunk)

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        for number in range(len(self._chunks)):
            yield from pickle.loads(self._chunks[number])
