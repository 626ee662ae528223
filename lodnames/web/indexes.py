"""Build the A-Z index of headings and see-references."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lodnames.conventions import Conventions
from lodnames.web.addresses import OWN
from lodnames.web.listings import IndexEntry, Listing

PAGE_LENGTH = 300
NO_LETTER = "#"


class IndexPage(NamedTuple):
    folder: str
    packed: list[bytes]

    @property
    def entries(self) -> list[IndexEntry]:
        return list(map(IndexEntry.unpack, self.packed))

    @property
    def first(self) -> IndexEntry:
        return IndexEntry.unpack(self.packed[0])


def index_pages(current: Iterable[Listing], conventions: Conventions) -> dict[str, list[IndexPage]]:
    """Return the pages of each letter that has headings or variants, in filing order."""
    initials: dict[str, list[bytes]] = defaultdict(list)
    for listing in current:
        heading = IndexEntry(listing.filing_key, listing.heading, listing.id, False)
        for entry in (heading.pack(), *listing.references):
            # The filing key writes a separate letter, such as ñ, as its plain letter and a tilde.
            initial = entry[: 2 if entry[1:2] == b"~" else 1]
            initials[initial.decode() if initial[:1].islower() else "other"].append(entry)
    return {
        _letter(initial, conventions): list(_paginate(initial, sorted(initials[initial])))
        for initial in sorted(initials, key=lambda initial: (initial == "other", initial))
    }


def _paginate(initial: str, entries: list[bytes]) -> Iterator[IndexPage]:
    for number, start in enumerate(range(0, len(entries), PAGE_LENGTH), 1):
        name = initial if number == 1 else f"{initial}-{number}"
        yield IndexPage(f"{OWN}browse/{name}/", entries[start : start + PAGE_LENGTH])


def _letter(initial: str, conventions: Conventions) -> str:
    if initial == "other":
        return NO_LETTER
    separate = (c.words("SeparateLetter").get(initial[0]) for c in conventions if initial[1:])
    return next(filter(None, separate), initial).upper()
