"""What a user can say about a file that does not speak for itself."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


def _ignore(note: str) -> None:
    """Notes go nowhere unless the caller asks for them."""


class ReadOptions(NamedTuple):
    format: str = ""  # --from
    encoding: str = ""
    sheet: str = ""  # its name, or its number from 1
    columns: Sequence[str] = ()  # each HEADER, NUMBER, FIELD=HEADER or FIELD=NUMBER
    notify: Callable[[str], None] = _ignore  # told what was inferred, skipped or left unused
