"""Build the two indexes of a site: the A-Z list of headings and references, and the search."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from lodnames.authority.matching import direct_order_key, words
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


def current_records(record: Record, records: Mapping[str, Record]) -> list[Record]:
    """Return the record itself or, if it is deprecated, the records that now replace it."""
    found, waiting, seen = [], [record], {record.id}
    while waiting:
        record = waiting.pop(0)
        if not record.deprecated:
            found.append(record)
            continue
        waiting += [records[id] for id in record.replaced_by if id in records and id not in seen]
        seen.update(record.replaced_by)
    return found


def whole_key(text: str) -> str:
    """Keep every word in its place. A body, a meeting, a place or a title is never inverted."""
    return " ".join(words(text))


class SearchIndex:
    """An index from words to records, each of which is given by its rank in filing order.

    A record is also found under the names of the deprecated records that it replaces.
    """

    def __init__(self, ordered: Sequence[Record], records: Mapping[str, Record]) -> None:
        inherited: dict[str, list[str]] = defaultdict(list)
        for old in (record for record in records.values() if record.deprecated):
            for successor in current_records(old, records):
                inherited[successor.id] += _other_names(old, old.heading.text)
        self.records = ordered
        # Each record has the keys of its own name, and the keys of its other names.
        self.names: list[tuple[tuple[str, ...], tuple[str, ...]]] = []
        postings = defaultdict(list)
        for rank, record in enumerate(ordered):
            heading = record.heading
            forms = dict.fromkeys([heading.text, heading.preferred_name, record.direct_order])
            key = whole_key if record.other_kind else direct_order_key
            own = dict.fromkeys(map(key, forms))
            other_names = _other_names(record, *inherited.get(record.id, ()))
            others = dict.fromkeys(map(key, other_names))
            self.names.append((tuple(own), tuple(form for form in others if form not in own)))
            for word in self.words_of(rank):
                postings[word].append(rank)
        self.postings: dict[str, list[int]] = dict(postings)
        self.vocabulary = sorted(postings)

    def words_of(self, rank: int) -> set[str]:
        found = " ".join(chain(*self.names[rank])).split()
        return {*found, *words(self.records[rank].heading.text)}

    def search(self, text: str) -> list[Record]:
        """Return the records in which each typed word begins some word of a name.

        Those whose heading begins with the typed text come first.
        """
        typed = words(text)
        if not typed:
            return []
        ranks = self._ranks_with_prefix(max(typed, key=len))
        for word in set(typed):
            ranks = ranks & self._ranks_with_prefix(word) if ranks else ranks
        opening = " ".join(typed)
        found = (self.records[rank] for rank in sorted(ranks))
        return sorted(found, key=lambda r: not r.key.lower().replace(",", "").startswith(opening))

    def _ranks_with_prefix(self, prefix: str) -> set[int]:
        start, end = (bisect_left(self.vocabulary, prefix + last) for last in ("", "\U0010ffff"))
        return set().union(*map(self.postings.__getitem__, self.vocabulary[start:end]))


def _other_names(record: Record, *more: str) -> Iterator[str]:
    fuller = record.fuller_form if record.name.fuller and record.name.fuller.surnames else ""
    forms: Iterable[str] = (*record.variants, *record.former_headings, record.real_name, fuller)
    return filter(None, chain(forms, more))
