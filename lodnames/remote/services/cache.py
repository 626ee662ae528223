"""The services' good replies, one file each, so that no question is asked twice."""

import gzip
import os
import zlib
from hashlib import sha256
from pathlib import Path

from lodnames.errors import OutputError
from lodnames.files import open_output


def default_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lodnames"


class Cache:
    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise OutputError(f"{folder}: cannot hold the cache: {error.strerror}") from error
        self._folder = folder

    def get(self, url: str) -> bytes | None:
        """A damaged file counts as absent."""
        try:
            return gzip.decompress(self._path(url).read_bytes())
        except (OSError, EOFError, zlib.error):
            return None

    def put(self, url: str, reply: bytes) -> None:
        with open_output(self._path(url)) as stream:
            stream.write(gzip.compress(reply))

    def _path(self, url: str) -> Path:
        return self._folder / f"{sha256(url.encode()).hexdigest()[:32]}.json.gz"
