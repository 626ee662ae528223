"""What the user left unsaid, settled by a look at the first rows."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import DEFAULT_BASE
from lodnames.authority.styles import with_style
from lodnames.model import Row


class Settled(NamedTuple):
    rows: Iterator[Row]  # all of them still
    settings: Settings
    dataset: Dataset
    is_empty: bool


def settle(
    rows: Iterable[Row], settings: Settings, given: Dataset, earlier: Row | None = None
) -> Settled:
    """Empty fields of the dataset are filled from our own file: the rows', or the earlier row's."""
    settings, rows = with_style(settings, rows)
    first = list(islice(rows, 1))
    known = {"base": DEFAULT_BASE, "language": cataloguer_for(settings).default.language}
    recorded = (earlier or next(iter(first), Row())).recorded
    if recorded and recorded.base:
        known |= dict(recorded.scheme) | {"base": recorded.base}
    dataset = given._replace(**{k: v for k, v in known.items() if not getattr(given, k)})
    return Settled(chain(first, rows), settings, dataset.checked(), not first)
