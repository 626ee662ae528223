"""A row's links and facts are checked before its record gets them.

A faulty one is left out, and the record is flagged, since its heading is still good.
"""

import re
import unicodedata
from functools import lru_cache

from msgspec.structs import replace

from lodnames import limits
from lodnames.authority.crosswalk import Mapping, crosswalk, distinct
from lodnames.authority.identifiers import possible_registries, read_identifier, sort_links
from lodnames.authority.kinds import PERSON, kinds
from lodnames.authority.record import Record
from lodnames.dates import Dates
from lodnames.dates.edtf import full_edtf, read_edtf
from lodnames.messages import ReviewFlag, review_flag
from lodnames.model import Fact, Relation, Row
from lodnames.text import tidy

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_FAMILY_EVENTS = {"birth": "activeFrom", "death": "activeUntil"}


def with_cells(record: Record, row: Row) -> Record:
    """Give the record the links and the facts of its row, and the doubts about its cells."""
    if not (row.same_as or row.identities or row.facts or row.repair):
        return record
    flags = list(record.flags)
    is_reviewed = row.sheet_record and row.heading and not row.pending
    if row.repair and not is_reviewed:
        flags += row.repair.flags
    links = (
        [iri for text in column if (iri := _checked_link(text, flags))]
        for column in (row.same_as, row.identities)
    )
    matches, identities = sort_links(*links)
    facts = list(filter(None, [_checked_fact(fact, record, flags) for fact in row.facts]))
    for event in _FAMILY_EVENTS:  # Several rows with one id may each give a day.
        first, *others = [fact.value for fact in facts if fact.mapping == event] or [""]
        flags += (review_flag("ConflictingDates", first, day) for day in others if day != first)
    return replace(
        record,
        matches=matches,
        identities=identities,
        facts=distinct(facts),
        flags=tuple(dict.fromkeys(flags)),
    )


def _checked_link(text: str, flags: list[ReviewFlag]) -> str:
    """Return the canonical IRI, or "" if the identifier is faulty. Add any reason for review."""
    registry, typed = read_identifier(text)
    if not registry:
        alike = [r for r in possible_registries(typed) if r.has_check_digit]
        if not alike:
            return text
        registry = alike[0]
        if registry.passes_check(registry.spell(typed)):
            flags.append(review_flag("UnclearRegistry", typed, registry.label))
    id = registry.spell(typed)
    if id and registry.passes_check(id):
        return registry.prefix + id
    if not id and "://" in text and not registry.has_check_digit:
        return text  # The registry may have other forms of identifier than those that we know.
    reason = "WrongCheckDigit" if id else "MalformedIdentifier"
    flags.append(review_flag(reason, _one_line(typed)[:100], registry.label))
    return ""


def _checked_fact(fact: Fact, record: Record, flags: list[ReviewFlag]) -> Fact | None:
    """Return the fact as this record can hold it, or None. Add any reason for review."""
    if fact.mapping in _FAMILY_EVENTS:
        if flag := _date_fault(fact, record.name.dates):
            flags.append(flag)
            return None
        is_person = record.kind == PERSON
        return fact if is_person else fact._replace(mapping=_FAMILY_EVENTS[fact.mapping])
    column = crosswalk()[fact.mapping].column
    if not column:
        return fact
    mapping, text = mapping_of_column(column, record.kind), _one_line(fact.value)
    target = fact.target and Relation(tidy(_one_line(fact.target.id)), *fact.target[1:])
    if not mapping.applies_to(record.kind):
        flags.append(review_flag("ColumnForPersons", column))
    elif len((target.id if target else text).encode()) > limits.FACT_SIZE:
        flags.append(review_flag("TextTooLong", column, str(limits.FACT_SIZE)))
    elif text or (target and target.id):
        if "\ufffd" in text:
            flags.append(review_flag("DamagedText", column))
        return fact._replace(mapping=mapping.name, value=text, target=target)
    return None


def _one_line(text: str) -> str:
    """Prose keeps its own dashes and quotation marks, unlike a name."""
    return " ".join(unicodedata.normalize("NFC", _CONTROLS.sub(" ", text)).split())


def _date_fault(fact: Fact, dates: Dates | None) -> ReviewFlag | None:
    coded = fact.value
    if not all(map(full_edtf, re.split(r",|\.\.", coded.strip("[.]~?%")))):
        return review_flag("NoSuchDay", _one_line(coded))
    if "," in coded:
        return review_flag("UnclearDay", *coded.strip("[]").split(","))
    shown, given = read_edtf(getattr(dates, fact.mapping, "")), read_edtf(coded)
    if dates and shown and given and shown.number != given.number:
        return review_flag("ConflictingDates", dates.text, coded)
    return None


@lru_cache(maxsize=256)
def mapping_of_column(column: str, kind: str) -> Mapping:
    """Return the mapping that a column gives to this kind of name, or else its first mapping."""
    kind = kind if kind in kinds() else PERSON
    mappings = [mapping for mapping in crosswalk().values() if mapping.column == column]
    return next((mapping for mapping in mappings if mapping.applies_to(kind)), mappings[0])
