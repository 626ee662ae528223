"""A new MARC 21 authority record for what a Record holds, with LC's punctuation."""

from collections.abc import Iterator, Sequence

from lodnames.authority.dataset import Dataset
from lodnames.authority.kinds import PERSON, kinds
from lodnames.authority.record import Record
from lodnames.conventions import load_conventions, terms
from lodnames.model import Field, MarcSource
from lodnames.names.context import ParseContext
from lodnames.names.lexicon import load_lexicon
from lodnames.names.name import Segment
from lodnames.names.scorer import prior_for
from lodnames.names.segments import split_segments
from lodnames.names.tokens import is_numeral

REVIEW = "Review: "  # opens a 667 that holds a reason for review

_OUR_SUBFIELDS = {
    "001": "",
    "003": "",
    "008": "",
    "024": "a201",
    "040": "abc",
    "046": "fgst2",
    "100": "abcdq",
    "368": "d",
    "378": "q",
    "400": "wabcdq",
    "682": "i0",
}
_IN_THE_NAME = (terms.FORENAME, terms.SURNAME, terms.FULL_SURNAME, terms.PREFIX, terms.FAMILY)
_CODES = {terms.NUMERAL: "b", terms.DATES: "d", terms.FULLER_FORM: "q"}


def describe(record: Record, dataset: Dataset) -> MarcSource:
    agency, iri = dataset.agency or "lodnames", dataset.iri_of(record)
    status = "d" if record.deprecated else "c" if record.former_headings else "n"
    matches = (match for match in record.matches if match != iri)
    fields = [
        Field("001", record.id),
        Field("003", agency),
        Field("008", _fixed_data(record, dataset)),
        own_iri_field(iri),
        *(_field("024", "7 ", ("a", link), ("2", "uri"), ("0", link)) for link in matches),
        *(
            _field("024", "7 ", ("a", link), ("2", "uri"), ("1", link))
            for link in record.identities
        ),
        _field("040", "  ", ("a", agency), ("b", record.convention.marc_language), ("c", agency)),
        *(_other_kind_fields(record) if record.other_kind else _name_fields(record)),
    ]
    if record.deprecated:
        note = "Replaced by" if record.successors else "Withdrawn"
        fields.append(_field("682", "  ", ("i", note), *(("0", id) for id in record.replaced_by)))
    return MarcSource(f"00000{status}z  a2200000n  4500", tuple(fields))


def own_iri_field(iri: str) -> Field:
    return Field.of("024", "7 ", ("a", iri), ("2", "uri"))


def is_rule_citation(field: Field) -> bool:
    """This field marks a record that lodnames made."""
    return field.tag == "670" and field.value("a").startswith("lodnames")


def is_review_note(field: Field) -> bool:
    return field.tag == "667" and field.value("a").startswith(REVIEW)


def is_our_field(field: Field) -> bool:
    """Tell whether `describe` writes fields like this one."""
    if field.tag in ("667", "670"):
        return is_review_note(field) or is_rule_citation(field)
    codes = _OUR_SUBFIELDS.get(field.tag)
    return codes is not None and all(code in codes for code, _ in field.subfields)


def _name_fields(record: Record) -> Iterator[Field]:
    rule = record.heading.rule
    yield from _coded_dates(record)
    yield _name_field("100", record.heading.text, record.heading.parts, record)
    yield from (_field("368", "  ", ("d", honour)) for honour in record.name.honours)
    if record.fuller_form:
        yield _field("378", "  ", ("q", record.fuller_form))
    yield from (_variant_field(variant, record) for variant in record.variants)
    yield from (_field("667", "  ", ("a", REVIEW + reason)) for reason in record.review)
    citation = f"lodnames, after {rule.citation}"
    yield _field("670", "  ", ("a", citation), ("b", record.convention.tag), ("u", rule.iri))


def _other_kind_fields(record: Record) -> Iterator[Field]:
    kind = kinds()[record.other_kind]
    yield _field(kind.tag, kind.indicators, ("a", record.heading.text))
    for variant in record.variants:
        status = "nne" if variant in record.former_headings else ""
        yield _field("4" + kind.tag[1:], kind.indicators, ("w", status), ("a", variant))


def _field(tag: str, indicators: str, *subfields: tuple[str, str]) -> Field:
    return Field.of(tag, indicators, *((code, text) for code, text in subfields if text))


def _fixed_data(record: Record, dataset: Dataset) -> str:
    entered = (dataset.date or load_conventions().date).replace("-", "")[2:]
    references = "a" if record.variants else "n"
    differentiated = "a" if record.kind == PERSON else "n"
    level = "c" if record.flags else "a"  # provisional, or fully established
    return f"{entered}n| aznnnaabn          |{references} a{differentiated}{level}     d"


def _coded_dates(record: Record) -> Iterator[Field]:
    dates = record.name.dates
    if dates and (dates.birth or dates.death):
        birth, death = "st" if record.is_family else "fg"
        yield _field("046", "  ", (birth, dates.birth), (death, dates.death), ("2", "edtf"))
    elif dates and dates.period:
        yield _field("046", "  ", *zip("st", dates.period, strict=False), ("2", "edtf"))


def _variant_field(variant: str, record: Record) -> Field:
    parts = split_segments(variant, ParseContext(record.convention, load_lexicon(), prior_for({})))
    if parts and parts[0].element == terms.FORENAME:
        forename, _, last = parts[0].text.rpartition(" ")
        if forename and last.isupper() and is_numeral(last.lower(), record.convention):
            parts[:1] = [Segment(terms.FORENAME, "", forename), Segment(terms.NUMERAL, " ", last)]
    field = _name_field("400", variant, parts, record)
    if variant in record.former_headings:
        return Field.of("400", field.indicators, ("w", "nne"), *field.subfields)
    return field


def _name_field(tag: str, text: str, parts: Sequence[Segment], record: Record) -> Field:
    """The text is cut into subfields but never rewritten, so each mark ends its subfield."""
    surname_first = bool(parts) and parts[0].element in (
        terms.SURNAME,
        terms.FULL_SURNAME,
        terms.DESIGNATION,
    )
    cuts, at = [("a", 0)], 0
    for index, part in enumerate(parts):
        start = text.find(part.text, at)
        if start < 0:
            break
        at = start + len(part.text)
        code = _code(part, cuts[-1][0], surname_first) if index else "a"
        start = text.rfind(" ", 0, start) + 1
        if start > cuts[-1][1] and (code != cuts[-1][0] or code == "c"):
            cuts.append((code, start))
    ends = [*(start for _, start in cuts[1:]), len(text)]
    subfields = (
        (code, text[start:end].strip()) for (code, start), end in zip(cuts, ends, strict=True)
    )
    return _field(tag, "3 " if record.is_family else "1 " if surname_first else "0 ", *subfields)


def _code(part: Segment, previous: str, surname_first: bool) -> str:
    joined = part.element == terms.BYNAME and part.mark == " "
    inverted_numeral = part.element == terms.NUMERAL and surname_first  # $b is for forename entries
    if previous == "a" and (part.element in _IN_THE_NAME or joined or inverted_numeral):
        return "a"
    code = _CODES.get(part.element, "c")
    return "c" if code == "b" and previous != "a" else code
