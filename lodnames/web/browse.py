"""The A-Z index: headings and see-references in filing order, cut into pages."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from lodnames.authority.record import Record
from lodnames.conventions import terms
from lodnames.headings.heading import Heading
from lodnames.headings.keys import filing_key
from lodnames.names.segments import Part
from lodnames.web.addresses import OWN

PAGE_LENGTH = 300
NO_LETTER = "#"


class Entry(NamedTuple):
    key: str
    reference: str  # the variant that leads to the record; empty at its heading
    record: Record

    @property
    def text(self) -> str:
        return self.reference or self.record.heading.text


class IndexPage(NamedTuple):
    folder: str
    entries: list[Entry]


def filed(records: Iterable[Record]) -> list[Entry]:
    entries = [
        entry
        for record in records
        if not record.deprecated
        for entry in (
            Entry(record.filing_key, "", record),
            *(Entry(_variant_key(variant, record), variant, record) for variant in record.variants),
        )
    ]
    return sorted(entries, key=lambda entry: (entry.key, entry.text, entry.record.id))


def _variant_key(variant: str, record: Record) -> str:
    parts = [
        Part(terms.DATES if any(map(str.isdigit, text)) else terms.SURNAME, ", ", text)
        for text in variant.replace(" (", ", ").split(", ")
    ]
    parts[0] = parts[0]._replace(element=terms.SURNAME)
    return filing_key(Heading.of_parts(variant, record.heading.rule, parts), record.convention)


def index_pages(entries: Iterable[Entry]) -> dict[str, list[IndexPage]]:
    """The pages of each letter that has any."""
    initials: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        # A letter of its own, such as ñ, files as its plain letter and a tilde.
        initial = entry.key[: 2 if entry.key[1:2] == "~" else 1]
        initials[initial if "a" <= initial[:1] <= "z" else "other"].append(entry)
    return {
        _letter(initial, found[0]): [
            IndexPage(f"{OWN}browse/{initial}{f'-{number}' * (number > 1)}/", found[start:end])
            for number, start in enumerate(range(0, len(found), PAGE_LENGTH), 1)
            for end in [start + PAGE_LENGTH]
        ]
        for initial, found in sorted(initials.items(), key=lambda pair: pair[0] == "other")
    }


def _letter(initial: str, first: Entry) -> str:
    if initial == "other":
        return NO_LETTER
    letters = first.record.convention.words("SeparateLetter")
    return (letters.get(initial[0], initial) if initial[1:] else initial).upper()
