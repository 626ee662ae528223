"""Build the A-Z index, which lists headings and see-references in filing order, page by page."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lodnames.authority.record import Record
from lodnames.conventions import terms
from lodnames.headings.heading import Heading
from lodnames.headings.keys import filing_key
from lodnames.names.name import Segment
from lodnames.web.addresses import OWN

PAGE_LENGTH = 300
NO_LETTER = "#"


class IndexEntry(NamedTuple):
    key: str
    reference: str  # the variant that leads to the record, or "" for the heading itself
    record: Record

    @property
    def text(self) -> str:
        return self.reference or self.record.heading.text


class IndexPage(NamedTuple):
    folder: str
    entries: list[IndexEntry]


def index_entries(records: Iterable[Record]) -> list[IndexEntry]:
    """Return the headings and variants of the current records, in filing order."""
    entries = [
        entry
        for record in records
        if not record.deprecated
        for entry in (
            IndexEntry(record.filing_key, "", record),
            *(
                IndexEntry(_variant_key(variant, record), variant, record)
                for variant in record.variants
            ),
        )
    ]
    return sorted(entries, key=lambda entry: (entry.key, entry.text, entry.record.id))


def _variant_key(variant: str, record: Record) -> str:
    parts = [
        Segment(terms.DATES if any(map(str.isdigit, text)) else terms.SURNAME, ", ", text)
        for text in variant.replace(" (", ", ").split(", ")
    ]
    parts[0] = parts[0]._replace(element=terms.SURNAME)
    return filing_key(Heading.of_parts(variant, record.heading.rule, parts), record.convention)


def index_pages(entries: Iterable[IndexEntry]) -> dict[str, list[IndexPage]]:
    """Return the pages of each letter that has entries."""
    initials: dict[str, list[IndexEntry]] = defaultdict(list)
    for entry in entries:
        # The filing key writes a separate letter, such as ñ, as its plain letter and a tilde.
        initial = entry.key[: 2 if entry.key[1:2] == "~" else 1]
        initials[initial if "a" <= initial[:1] <= "z" else "other"].append(entry)
    return {
        _letter(initial, found[0]): list(_paginate(initial, found))
        for initial, found in sorted(initials.items(), key=lambda pair: pair[0] == "other")
    }


def _paginate(initial: str, entries: list[IndexEntry]) -> Iterator[IndexPage]:
    for number, start in enumerate(range(0, len(entries), PAGE_LENGTH), 1):
        name = initial if number == 1 else f"{initial}-{number}"
        yield IndexPage(f"{OWN}browse/{name}/", entries[start : start + PAGE_LENGTH])


def _letter(initial: str, first: IndexEntry) -> str:
    if initial == "other":
        return NO_LETTER
    letters = first.record.convention.words("SeparateLetter")
    return (letters.get(initial[0], initial) if initial[1:] else initial).upper()
