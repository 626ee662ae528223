"""A process that owns the store on disk, and removes it when its input ends.

That happens however the server ends, even if it is killed. The input is Turtle documents, each
after a line with its length. After a length of 0 the process prints the store's path, and waits.
"""

import signal
import sys
from tempfile import TemporaryDirectory

from pyoxigraph import RdfFormat, Store


def _load(path: str) -> bool:
    store, source = Store(path), sys.stdin.buffer
    for line in source:
        length = int(line)
        if not length:
            store.optimize()
            return True
        document = source.read(length)
        if len(document) == length:
            store.bulk_load(document, RdfFormat.TURTLE, lenient=True)
    return False


def main() -> None:
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    with TemporaryDirectory(prefix="lodnames-store-") as path:
        if _load(path):
            print(path, flush=True)
            sys.stdin.buffer.read()


if __name__ == "__main__":
    main()
