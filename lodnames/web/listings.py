"""A listing holds what the indexes need of one record, so that the record can wait on disk."""

import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct

from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import Identifier
from lodnames.authority.matching import direct_order_key, words
from lodnames.authority.record import DATES_OF_CHANGE, Record
from lodnames.conventions import terms
from lodnames.headings.keys import filing_key
from lodnames.model import Fact, RdfSource
from lodnames.rdf.terms import node_term

_DIGIT = re.compile(r"\d")


class IndexEntry(NamedTuple):
    """A line of the A-Z index. Packed, it takes a third of the memory, and sorts the same."""

    key: str
    text: str
    id: str
    is_reference: bool

    def pack(self) -> bytes:
        return f"{self.key}\0{self.text}\0{self.id}\0{self.is_reference:d}".encode()

    @classmethod
    def unpack(cls, packed: bytes) -> "IndexEntry":
        key, _, rest = packed.decode().partition("\0")
        text, id, mark = rest.rsplit("\0", 2)
        return cls(key, text, id, mark == "1")


class Listing(Struct, gc=False):
    id: str
    iri: str  # the one that it came with, if any
    heading: str
    key: str  # the heading's NACO comparison form
    filing_key: str
    convention: str  # its tag
    other_kind: str
    deprecated: bool
    replaced_by: tuple[str, ...]
    related: tuple[str, ...]  # ids
    references: tuple[bytes, ...]  # the packed IndexEntry of each variant
    own_names: str  # their keys for the search, one to a line, like the next
    other_names: str
    identifiers: tuple[Identifier, ...]  # apart from its id
    created: str  # in UTC as RFC 3339 writes it, or empty, like the next
    modified: str
    held_nodes: tuple[str, ...]  # nodes in its RDF that another record may refer to as well
    folder: str = ""  # it is chosen once every id is known

    @property
    def language(self) -> str:
        return self.convention.partition("-")[0].lower()

    @property
    def changed(self) -> str:
        return max(self.created, self.modified)


def listing_of(record: Record, dataset: Dataset) -> Listing:
    facts, heading = record.dated_facts(dataset.date), record.heading
    key = whole_key if record.other_kind else direct_order_key
    own = dict.fromkeys(
        map(key, {heading.text: 0, heading.preferred_name: 0, record.direct_order: 0})
    )
    variants = variants_of(record, facts)
    fuller = record.fuller_form if record.name.fuller and record.name.fuller.surnames else ""
    others = filter(None, (*variants, *record.former_headings, record.real_name, fuller))
    dates = {
        fact.mapping: _instant(fact.value) for fact in facts if fact.mapping in DATES_OF_CHANGE
    }
    return Listing(
        id=record.id,
        iri=record.iri,
        heading=heading.text,
        key=record.key,
        filing_key=record.filing_key,
        convention=record.convention.tag,
        other_kind=record.other_kind,
        deprecated=record.deprecated,
        replaced_by=tuple(record.replaced_by),
        related=tuple([fact.target.id for fact in facts if fact.target]),
        references=tuple(
            [IndexEntry(_variant_key(v, record), v, record.id, True).pack() for v in variants]
        ),
        own_names="\n".join(own),
        other_names="\n".join(
            [name for name in dict.fromkeys(map(key, others)) if name not in own]
        ),
        identifiers=tuple(
            {Identifier(sys.intern(r), v): None for r, v in _identifiers(record, facts, dataset)}
        ),
        created=dates.get("created", ""),
        modified=dates.get("modified", ""),
        held_nodes=tuple(
            node_term(subject)
            for source in rdf_sources(record)
            for subject, _ in source.nodes
            if subject != source.subject and not subject.startswith(source.subject + "#")
        ),
    )


def variants_of(record: Record, facts: Sequence[Fact]) -> dict[str, Fact | None]:
    """Return each variant, with the fact that describes it if there is one."""
    return dict.fromkeys(record.variants) | {f.value: f for f in facts if f.mapping == "variant"}


def rdf_sources(record: Record) -> list[RdfSource]:
    return [s.content for _, s in record.as_read if isinstance(s.content, RdfSource)]


def whole_key(text: str) -> str:
    """Keep every word in its place. A body, a meeting, a place or a title is never inverted."""
    return " ".join(words(text))


def _variant_key(variant: str, record: Record) -> str:
    entry, *rest = variant.replace(" (", ", ").split(", ")
    parts = [(terms.SURNAME, "", entry)]
    parts += [(terms.DATES if _DIGIT.search(t) else terms.SURNAME, ", ", t) for t in rest]
    return filing_key(parts, record.convention)


def _identifiers(record: Record, facts: Sequence[Fact], dataset: Dataset) -> Iterator[Identifier]:
    yield from map(Identifier.of, (*record.matches, *record.identities))
    if record.iri and not record.iri.startswith((dataset.base, "_:")):
        yield Identifier.of(record.iri)
    for fact in facts:
        if fact.mapping == "lccn":
            yield Identifier.of_key(f"(lccn){fact.value}")
        elif fact.mapping in ("identifier", "systemNumber"):
            yield (Identifier.of_key if fact.value.startswith("(") else Identifier.of)(fact.value)


@lru_cache(maxsize=256)
def _instant(date: str) -> str:
    """MARC gives no time zone, so UTC is assumed. A date without its day counts as none."""
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(date)
        moment = moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
        return moment.isoformat(timespec="seconds") + "Z"
    return ""


def current_listings(listing: Listing, listings: Mapping[str, Listing]) -> list[Listing]:
    """Return the record itself or, if it is deprecated, the records that now replace it."""
    found, waiting, seen = [], [listing], {listing.id}
    while waiting:
        listing = waiting.pop(0)
        if not listing.deprecated:
            found.append(listing)
            continue
        waiting += [listings[id] for id in listing.replaced_by if id in listings and id not in seen]
        seen.update(listing.replaced_by)
    return found
