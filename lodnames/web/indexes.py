"""Build the A-Z index of headings and see-references."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lodnames.conventions import Conventions
from lodnames.web.addresses import OWN
from lodnames.web.listings import Listing

PAGE_LENGTH = 300
NO_LETTER = "#"


class IndexEntry(NamedTuple):
    key: str
    text: str
    id: str
    is_reference: bool


class IndexPage(NamedTuple):
    folder: str
    entries: list[IndexEntry]


def index_entries(listings: Iterable[Listing]) -> list[IndexEntry]:
    """Return the headings and variants of the current records, in filing order."""
    entries = []
    for listing in listings:
        if not listing.deprecated:
            entries.append(IndexEntry(listing.filing_key, listing.heading, listing.id, False))
            entries += [IndexEntry(key, text, listing.id, True) for key, text in listing.references]
    return sorted(entries)


def index_pages(
    entries: Iterable[IndexEntry], conventions: Conventions
) -> dict[str, list[IndexPage]]:
    """Return the pages of each letter that has entries."""
    initials: dict[str, list[IndexEntry]] = defaultdict(list)
    for entry in entries:
        # The filing key writes a separate letter, such as ñ, as its plain letter and a tilde.
        initial = entry.key[: 2 if entry.key[1:2] == "~" else 1]
        initials[initial if "a" <= initial[:1] <= "z" else "other"].append(entry)
    return {
        _letter(initial, conventions): list(_paginate(initial, found))
        for initial, found in sorted(initials.items(), key=lambda pair: pair[0] == "other")
    }


def _paginate(initial: str, entries: list[IndexEntry]) -> Iterator[IndexPage]:
    for number, start in enumerate(range(0, len(entries), PAGE_LENGTH), 1):
        name = initial if number == 1 else f"{initial}-{number}"
        yield IndexPage(f"{OWN}browse/{name}/", entries[start : start + PAGE_LENGTH])


def _letter(initial: str, conventions: Conventions) -> str:
    if initial == "other":
        return NO_LETTER
    separate = (c.words("SeparateLetter").get(initial[0]) for c in conventions if initial[1:])
    return next(filter(None, separate), initial).upper()
