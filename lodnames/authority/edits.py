"""The changes that commands make to a record.

An edited record remembers what it was when it was read. A writer compares the two, and changes
only that much of the source.
"""

from collections.abc import Container, Iterable, Sequence
from typing import Any

from msgspec.structs import replace

from lodnames.authority.crosswalk import crosswalk, distinct
from lodnames.authority.identifiers import sort_links
from lodnames.authority.record import Record
from lodnames.dates import Dates, dates_differ
from lodnames.headings.variants import drop_duplicates
from lodnames.messages import review_flag
from lodnames.model import Fact, Relation
from lodnames.text import letters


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


def take_cells(record: Record, cells: Sequence[Fact], replaced: Container[str]) -> Record:
    """Give a record the facts of its rows. In the `replaced` columns, it keeps no others.

    A cell that only repeats a fact, as a sheet shows it, leaves that fact with all its details.
    """
    known = crosswalk()
    typed = {(cell.mapping, letters(cell.value)) for cell in cells}
    kept, shown = [], set()
    for fact in record.facts:
        mapping = known[fact.mapping]
        forms = {(fact.mapping, letters(fact.value)), (fact.mapping, letters(fact.text))}
        is_replaced = mapping.column in replaced and fact.mapping != "related"
        is_overruled = mapping.is_single and any(cell.mapping == fact.mapping for cell in cells)
        if not typed.isdisjoint(forms) or not (is_replaced or is_overruled):
            kept.append(fact)
            shown |= forms
    new = (
        cell for cell in cells if cell.target or (cell.mapping, letters(cell.value)) not in shown
    )
    return edit(record, facts=distinct([*kept, *new]))


def flag_stale_dates(record: Record) -> Record:
    """Flag a day of birth or death that the record kept, if its new heading has another year."""
    coded = {fact.mapping: fact.value for fact in record.facts}
    life = Dates("", coded.get("birth", ""), coded.get("death", ""))
    if not (record.name.dates and dates_differ(record.name.dates, life)):
        return record
    flag = review_flag("ConflictingDates", record.name.dates.text, f"{life.birth}/{life.death}")
    return edit(record, flags=(*record.flags, flag))
