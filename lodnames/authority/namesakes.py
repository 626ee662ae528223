"""Different people who would get one id are kept apart.

That happens when two files number their records alike, and when a list without ids has two people
of one name, since an id is then derived from the name.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from hashlib import blake2b
from typing import NamedTuple

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.identifiers import Identifier
from lodnames.authority.matching import could_be_one_person
from lodnames.authority.record import Record
from lodnames.model import Input, Row, SourceRecord, as_row
from lodnames.text import tidy


class Separation(NamedTuple):
    """What becomes of an item that is not the person whom its id stands for."""

    position: int
    id: str = ""  # its new id; without one, and without a refusal, the id is derived from its name
    refusal: str = ""


def separate(
    id: str, items: Mapping[int, Input], cataloguer: Cataloguer, earlier: Input | None
) -> Iterator[Separation]:
    """`items` have this id, and are given by position. `earlier` had it in the last edition."""
    unnumbered = {at: item for at, item in items.items() if not item.id}
    yield from _separate_by_identifiers(id, unnumbered, earlier)
    numbered = {at: item for at, item in items.items() if item.id}
    first = next((item for item in numbered.values() if isinstance(item, SourceRecord)), None)
    if first is None:
        # A table's rows with one id are one person, because the user says so. But zero is also
        # what many databases export for a missing number.
        if not id.strip("0") and not _could_be_one(list(numbered.values()), cataloguer):
            yield from map(Separation, numbered)
        return
    holder = cataloguer.catalogue(first)
    for position, item in numbered.items():
        if item is first or _belongs_to(item, first, holder, cataloguer):
            continue
        if isinstance(item, SourceRecord) and item.spare_ids and _origin(item) != _origin(first):
            yield Separation(position, item.spare_ids[0])
        else:
            place = as_row(first).location
            cause = f'its id "{id}" is already that of "{first.heading}" ({place})'
            yield Separation(position, refusal=f"{cause}; give one of them another id")


def keep_published_id(
    position: int,
    item: SourceRecord,
    published: Callable[[str], Input | None],
    cataloguer: Cataloguer,
) -> Iterator[Separation]:
    """A record takes the id that it had in the previous edition, and never another person's."""
    spare = next(iter(item.spare_ids), "")
    own, holder = published(spare), published(tidy(item.id))
    if isinstance(own, SourceRecord) and not _have_different_origins(item, own):
        yield Separation(position, spare)
    elif (
        isinstance(holder, SourceRecord)
        and _have_different_origins(item, holder)
        and not _could_be_one([item, holder], cataloguer)
    ):
        cause = f'in the previous edition, its id is that of "{holder.heading}"'
        yield Separation(position, spare, "" if spare else cause)


def _could_be_one(items: Sequence[Input], cataloguer: Cataloguer) -> bool:
    records = list(map(cataloguer.catalogue, items))
    fullest = max(records, key=lambda record: (len(record.key), record.key))
    return all(could_be_one_person(record, fullest) for record in records)


def _origin(record: SourceRecord) -> tuple[str, str]:
    return record.agency, record.iri


def _belongs_to(item: Input, first: SourceRecord, holder: Record, cataloguer: Cataloguer) -> bool:
    if isinstance(item, Row):
        if item.links_only or item.sheet_record:
            return True  # it was made from the record, and a cataloguer has seen it
    elif _have_different_origins(item, first):
        return False
    record = cataloguer.catalogue(item)
    if record.other_kind or holder.other_kind:
        return (record.other_kind, record.key) == (holder.other_kind, holder.key)
    return could_be_one_person(record, holder)


def _have_different_origins(one: SourceRecord, other: SourceRecord) -> bool:
    # An outside IRI cannot be compared with the one that lodnames gave to the same record.
    if one.iri and other.iri and bool(one.base) == bool(other.base):
        return one.iri != other.iri
    return _agencies_differ(one, other)


def _agencies_differ(one: SourceRecord, other: SourceRecord) -> bool:
    return bool(one.agency and other.agency) and one.agency != other.agency


def _separate_by_identifiers(
    id: str, items: Mapping[int, Input], earlier: Input | None
) -> Iterator[Separation]:
    """Each person gets an id from their identifier, so the order of the rows does not matter."""
    identifiers = {at: _identifiers(item) for at, item in items.items()}
    people = _people(identifiers.values())
    if not _shared_registries(people):
        return
    published = _identifiers(earlier) if earlier else set()
    heirs = [person for person in people if not person.isdisjoint(published)]
    ids: dict[Identifier, str] = {}
    for person in people:
        suffix = blake2b("".join(min(person)).encode(), digest_size=4).hexdigest()
        ids |= dict.fromkeys(person, id if heirs == [person] else f"{id}-{suffix}")
    for position, own in identifiers.items():
        if own and ids[min(own)] != id:
            yield Separation(position, ids[min(own)])


def conflicting_identifiers(items: Sequence[Input]) -> list[str]:
    """Return the identifiers by which one registry knows these items as different people."""
    people = _people(map(_identifiers, items))
    shared = _shared_registries(people)
    return sorted(i.value for person in people for i in person if i.registry in shared)


def _identifiers(item: Input) -> set[Identifier]:
    row = as_row(item)
    found = set(map(Identifier.of_key, row.authority_keys))
    for identifier in map(Identifier.of, [*row.same_as, *row.identities]):
        if not identifier.registry:  # in an unknown file, the IRIs differ in their last segment
            address = identifier.value.partition("://")[2].removeprefix("www.").rstrip("/")
            start = max(map(address.rfind, "/#=")) + 1
            identifier = Identifier(address[:start], address[start:] or identifier.value)
        found.add(identifier)
    return found


def _people(groups: Iterable[set[Identifier]]) -> list[set[Identifier]]:
    """Join the groups that share an identifier."""
    person_of: dict[Identifier, set[Identifier]] = {}
    for group in filter(None, groups):
        person = max((person_of.get(i, set()) for i in group), key=len)
        new = {j for i in group - person for j in person_of.get(i, {i})}
        person |= new
        person_of |= dict.fromkeys(new, person)
    return list({id(person): person for person in person_of.values()}.values())


def _shared_registries(people: Collection[set[Identifier]]) -> set[str]:
    known: dict[str, int] = defaultdict(int)
    for person in people:
        for registry in {identifier.registry for identifier in person}:
            known[registry] += 1
    return {registry for registry, count in known.items() if registry and count > 1}
