"""Opens files, standard input and gzip as streams that can be rewound."""

import gzip
import os
import shutil
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from lodnames import limits
from lodnames.errors import InputError


def ignore(note: str) -> None:
    """Discard the note. Callers that want notes pass their own function."""


class ReadOptions(NamedTuple):
    format: str = ""  # --from
    encoding: str = ""
    sheet: str = ""  # its name, or its number from 1
    columns: Sequence[str] = ()  # each HEADER, NUMBER, FIELD=HEADER or FIELD=NUMBER
    all_kinds: bool = False  # records of bodies, meetings, places and titles are read too
    notify: Callable[[str], None] = ignore  # told what was inferred, skipped or left unused
    full_dates: bool = False  # the days and months of a table's dates are kept
    order: str = ""  # of the names that have no comma: one of model.ORDERS
    split: str = ""  # what separates several people in a cell


CHUNK = 1 << 18
HEAD = 1 << 13  # how much of a file is examined to detect its format


def source_name(path: Path | str) -> str:
    if str(path) == "-":
        return "standard input"
    return os.fsencode(path).decode(errors="replace")


def extension(path: Path | str) -> str:
    """Return the extension that tells the format, such as csv for names.CSV.gz."""
    return Path(str(path).lower().removesuffix(".gz")).suffix.removeprefix(".")


@contextmanager
def open_input(path: Path | str) -> Iterator[IO[bytes]]:
    """Open the unpacked content. A pipe or a gzip file is copied to a temporary file first."""
    source = source_name(path)
    try:
        with ExitStack() as stack:
            piped = str(path) == "-"
            if piped and sys.stdin is None:
                raise InputError(f"{source}: is closed")
            stream: IO[bytes] = (
                sys.stdin.buffer if piped else stack.enter_context(Path(path).open("rb"))
            )
            if piped or not stream.seekable():
                copy = stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(stream, copy)
                stream = copy
            if head(stream, 2) == b"\x1f\x8b":
                copy = stack.enter_context(tempfile.TemporaryFile())
                _unpack(stream, copy, source)
                stream = copy
            stream.seek(0)
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {error.strerror or error}") from error


def head(stream: IO[bytes], size: int = HEAD) -> bytes:
    """Return the first bytes, and leave the stream at its start."""
    stream.seek(0)
    start = stream.read(size)
    stream.seek(0)
    return start


def chunks(stream: IO[bytes]) -> Iterator[bytes]:
    """Read the whole stream from its start, one chunk at a time."""
    stream.seek(0)
    return iter(partial(stream.read, CHUNK), b"")


def check_unpacked_size(size: int, packed_size: int, source: str) -> None:
    if size > limits.unpacked_size(packed_size):
        raise InputError(
            f"{source}: unpacks to more than {limits.UNPACKED_SIZE // 10**6} MB and "
            f"{limits.UNPACKED_RATIO} times its own size, which is the limit"
        )


def _unpack(packed: IO[bytes], plain: IO[bytes], source: str) -> None:
    try:
        with gzip.GzipFile(fileobj=packed, mode="rb") as archive:
            while chunk := archive.read(CHUNK):
                plain.write(chunk)
                check_unpacked_size(plain.tell(), packed.tell(), source)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{source}: the gzip file is damaged or cut short: {error}") from error
