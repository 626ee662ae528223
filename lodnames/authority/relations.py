"""Related identities become links where the other record is in the same file.

A tracing names the other record by its heading or its number, a `related` cell by its id, and a
pseudonym by the real name.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from msgspec.structs import replace

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.edits import add_facts, edit
from lodnames.authority.record import Record
from lodnames.dates import dates_conflict
from lodnames.errors import RefusedNameError
from lodnames.headings.keys import naco_key
from lodnames.messages import review_flag
from lodnames.model import Fact, RdfSource, Relation, Row

_REAL, _ALTERNATE = "Real identity", "Alternate identity"
_DATES = re.compile(r" (?:\w+ )?\d.*")  # in a NACO key, with any mark before them


class Directory:
    """The records that other records refer to, each under the reference that finds it."""

    def __init__(self, wanted: set[str], records: Iterable[tuple[str, str, str, str]]) -> None:
        """`records` has the id, the IRI, the agency and the NACO key of each."""
        self._found: dict[str, list[Relation]] = defaultdict(list)
        for id, iri, agency, key in records:
            number = f"({agency}){id.removeprefix(agency + '-')}"
            references = {key, *map(_by_id, (id, iri, number)), *map(_by_name, _names_in(key))}
            for reference in references & wanted:
                self._found[reference].append(Relation(id, iri, agency))

    def __contains__(self, reference: str) -> bool:
        return reference in self._found

    def find(self, references: Iterable[str], other_than: str) -> Relation | None:
        """Take the first reference that fits exactly one record."""
        for reference in references:
            found = [target for target in self._found.get(reference, ()) if target.id != other_than]
            if len(found) == 1:
                return found[0]
        return None


def _by_id(id: str) -> str:
    return "id:" + id.replace(" ", "")


def _by_name(key: str) -> str:
    return "name:" + key


def _names_in(key: str) -> set[str]:
    """Return a heading's key without its dates. A word before them may or may not be a mark."""
    found = _DATES.search(key)
    names = {key[: found.start()], re.split(r" \d", key)[0]} if found else {key}
    return {name.rstrip(",") for name in names}


def references_of(record: Record, cataloguer: Cataloguer) -> tuple[str, ...]:
    """Return what must be looked up for this record."""
    related = (fact for fact in record.facts if fact.mapping == "related")
    references = [reference for fact in related for reference in _references(fact, record)]
    return (*references, *(_by_name(key) for key in _real_name_keys(record, cataloguer)))


def _references(fact: Fact, record: Record) -> Iterator[str]:
    if fact.value:
        yield naco_key(fact.value)
    if fact.target:
        yield _by_id(fact.target.id)
    for number in (value for name, value in fact.details if name == "relatedNumber"):
        yield _by_id(
            number if number[0] == "(" or "://" in number else f"({record.agency}){number}"
        )


def _real_name_keys(record: Record, cataloguer: Cataloguer) -> list[str]:
    with suppress(RefusedNameError):
        if record.real_name and not (record.source and record.source.real_name):
            real = cataloguer.catalogue(Row(record.real_name, convention=record.convention.tag))
            return [naco_key(real.heading.preferred_name)]
    return []


def with_targets(record: Record, directory: Directory) -> Record:
    """Link the tracings of an existing record. That is no change to the record."""
    if record.source and isinstance(record.source.content, RdfSource):
        return record  # RDF already has the links that it means

    def linked(fact: Fact) -> Fact:
        is_open = fact.mapping == "related" and not fact.target
        found = directory.find(_references(fact, record), record.id) if is_open else None
        return fact._replace(target=found) if found else fact

    return replace(record, facts=tuple(map(linked, record.facts)))


def earlier_keys(record: Record) -> set[str]:
    """Return the keys of the headings that an edit or a new edition has taken from the record."""
    headings = [*(original.heading.text for original in record.originals), *record.former_headings]
    return set(map(naco_key, headings)) - {record.key}


def retraced(record: Record, renamed: Mapping[str, Record]) -> Record:
    """Give each tracing the new heading of its record. `renamed` has those by their old keys."""

    def followed(fact: Fact) -> Fact:
        other = renamed.get(naco_key(fact.value)) if fact.mapping == "related" else None
        return fact._replace(value=other.heading.text) if other and other.id != record.id else fact

    return edit(record, facts=tuple(map(followed, record.facts)))


def related_ids(record: Record, directory: Directory) -> Iterator[tuple[str, Relation | None]]:
    """Yield each id of a `related` cell, with its record if the file has one."""
    for fact in record.facts:
        if fact.target and not fact.value:
            yield fact.target.id, directory.find([_by_id(fact.target.id)], record.id)


def real_identity(record: Record, directory: Directory, cataloguer: Cataloguer) -> Relation | None:
    return directory.find(map(_by_name, _real_name_keys(record, cataloguer)), record.id)


def relate(record: Record, other: Record, relationship: str = "") -> Record:
    """Give the record a tracing for the other, unless it has one that says as much."""
    facts = [f for f in record.facts if f.value or not (f.target and f.target.id == other.id)]
    same = [
        fact
        for fact in facts
        if fact.mapping == "related"
        and (fact.target.id == other.id if fact.target else naco_key(fact.value) == other.key)
    ]
    details = tuple(
        d for d in (("relationship", relationship), ("relatedKind", other.kind)) if d[1]
    )
    new = Fact("related", other.heading.text, details, Relation(other.id, other.iri, other.agency))
    return add_facts(edit(record, facts=tuple(facts)), [] if same else [new])


def relate_identities(pseudonym: Record, real: Record) -> tuple[Record, Record]:
    """Link the two both ways, unless their dates show that the real name is a namesake's."""
    one, other = pseudonym.name.dates, real.name.dates
    if one and other and dates_conflict(one, other):
        return pseudonym, real
    name = naco_key(real.heading.preferred_name)  # it is now a heading, and so cannot be a variant
    forms = zip(pseudonym.variants, pseudonym.variant_keys, strict=True)
    kept = {form: key for form, key in forms if name not in _names_in(key)}
    pseudonym = edit(pseudonym, variants=tuple(kept), variant_keys=tuple(kept.values()))
    return relate(pseudonym, real, _REAL), relate(real, pseudonym, _ALTERNATE)


def flag_unknown(record: Record, id: str) -> Record:
    return edit(record, flags=(*record.flags, review_flag("UnknownRelated", id)))
