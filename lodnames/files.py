"""Where our own data lies, and how a file is replaced whole or not at all."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from lodnames.errors import OutputError

_PACKAGE = Path(__file__).parent
# In a checkout the two folders stand beside the package; in a wheel, inside it.
_DATA = _PACKAGE.parent if (_PACKAGE.parent / "ontology/lodnames.ttl").exists() else _PACKAGE
ONTOLOGY = _DATA / "ontology"
SHAPES = _DATA / "shapes"


@contextmanager
def open_output(path: Path | None) -> Iterator[BinaryIO]:
    """A stream to the file, which appears only once it is complete; or to standard output."""
    if path is None or str(path) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    try:
        # A device or a named pipe cannot be replaced, only written to.
        in_place = path.exists() and not path.is_file()
        with path.open("wb") if in_place else _replacing(path.resolve()) as stream:
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}") from error


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    draft = path.with_name(f".lodnames-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb", buffering=1 << 20) as stream:
            if path.exists():
                shutil.copymode(path, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
