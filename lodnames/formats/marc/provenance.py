"""The fields by which a MARC record shows that lodnames made it, and how."""

import re
from collections.abc import Iterator

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.conventions import load_conventions
from lodnames.messages import is_known_reason
from lodnames.model import Fact, Field, MarcSource

REVIEW = "Review: "  # opens a 667 that holds a reason for review
NO_AGENCY = "lodnames"  # stands where MARC needs an agency, if the user gives none

_CITATION = re.compile(r"lodnames(?: \((.*?)\))?")
_OUR_SUBFIELDS = {
    **dict.fromkeys(("001", "003", "005", "008"), ""),
    "024": "a201",
    "035": "a",
    "040": "abec",
    "046": "fgst2",
    "100": "abcdq",
    "368": "d",
    "378": "q",
    "400": "wabcdq",
    "682": "i0",
}


def our_notes(record: Record, dataset: Dataset) -> Iterator[Field]:
    """The 035 keeps the id when a library system gives the record a 001 of its own."""
    number = f"({dataset.agency or NO_AGENCY}){record.id}"
    yield Field.of("035", "  ", ("a", number))
    if not record.other_kind:
        yield from (Field.of("667", "  ", ("a", REVIEW + reason)) for reason in record.review)
        rule = record.heading.rule
        process = f"lodnames ({record.convention.tag}), after {rule.citation}"
        yield Field.of("883", "  ", ("a", process), ("u", rule.iri))


def own_iri_field(iri: str) -> Field:
    return Field.of("024", "7 ", ("a", iri), ("2", "uri"))


def is_rule_citation(field: Field) -> bool:
    """This field marks a record that lodnames made. In release 1, it was a 670."""
    is_signed = field.tag in ("670", "883") and field.value("a").startswith("lodnames")
    return is_signed and all(read_rule_citation(field))


def read_rule_citation(field: Field) -> tuple[str, str]:
    """Return the tag of the convention, and the IRI of the rule."""
    found = _CITATION.match(field.value("a"))
    return (found and found[1]) or field.value("b"), field.value("u")


def is_review_note(field: Field) -> bool:
    """Any other 667 is private, so it is not enough that the note begins like ours."""
    is_marked = field.tag == "667" and field.value("a").startswith(REVIEW)
    return is_marked and is_known_reason(field.value("a").removeprefix(REVIEW))


def is_our_field(field: Field) -> bool:
    """Tell whether `describe` writes fields like this one for a plain list of names."""
    if field.tag in ("667", "670", "883"):
        return is_review_note(field) or is_rule_citation(field)
    codes = _OUR_SUBFIELDS.get(field.tag)
    return codes is not None and all(code in codes for code, _ in field.subfields)


def is_placeholder(fact: Fact, field: Field, marc: MarcSource) -> bool:
    """Tell whether a fact in a record of ours is there only because MARC needs a value."""
    match fact.mapping:
        case "created" | "modified":
            return fact.value == load_conventions().date
        case "status":
            return True
        case "establishment":
            return any(map(is_review_note, marc.fields))
        case "systemNumber":
            return any(fact.value.endswith(f"){number.data}") for number in marc.tagged("001"))
        case "variant":
            return is_our_field(field)
    return field.tag == "040" and field.value("a") == NO_AGENCY and is_our_field(field)
