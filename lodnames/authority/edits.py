"""The changes that commands make to a record.

An edited record remembers what it was when it was read. A writer compares the two, and changes
only that much of the source.
"""

from collections.abc import Iterable
from typing import Any

from msgspec.structs import replace

from lodnames.authority.crosswalk import distinct
from lodnames.authority.identifiers import sort_links
from lodnames.authority.record import Record
from lodnames.headings.variants import drop_duplicates
from lodnames.model import Fact, Relation


def edit(record: Record, **changes: Any) -> Record:
    return with_sources_of(replace(record, **changes), [record])


def with_sources_of(record: Record, others: Iterable[Record]) -> Record:
    """Make the record stand for the others, so that all their sources are written with it."""
    originals = tuple(original for other in others for original, _ in other.as_read)
    iri = next((original.iri for original in originals if original.iri), "")
    return replace(record, iri=iri, source=None, originals=originals)


def add_links(record: Record, same_as: Iterable[str], identities: Iterable[str] = ()) -> Record:
    matches, identities = sort_links([*record.matches, *same_as], [*record.identities, *identities])
    return edit(record, matches=matches, identities=identities)


def add_variants(record: Record, forms: Iterable[str]) -> Record:
    """Add the forms that the record does not have yet, under NACO comparison."""
    found = zip(*drop_duplicates(record.key, list(forms)), strict=True)
    new = {key: form for key, form in found if key not in record.variant_keys}
    variants, keys = (*record.variants, *new.values()), (*record.variant_keys, *new)
    return edit(record, variants=variants, variant_keys=keys)


def add_former_headings(record: Record, headings: Iterable[str]) -> Record:
    former = dict.fromkeys([*headings, *record.former_headings])
    former.pop(record.heading.text, None)
    return edit(add_variants(record, former), former_headings=tuple(former))


def deprecate(record: Record, successors: Iterable[Relation]) -> Record:
    """Withdraw the record. Without new successors, it keeps those that it has."""
    return edit(record, deprecated=True, successors=tuple(sorted(successors)) or record.successors)


def add_facts(record: Record, facts: Iterable[Fact]) -> Record:
    """Where a record can have only one such fact, it keeps its own."""
    return edit(record, facts=distinct([*record.facts, *facts]))
