"""A record in the MARC 21 format for authority data, with LC's punctuation."""

from collections.abc import Iterator, Sequence

import pymarc
from pymarc import Field, Indicators, Subfield

from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import record_iri
from lodnames.authority.record import Record
from lodnames.conventions import load_conventions, terms
from lodnames.names.context import ParseContext
from lodnames.names.lexicon import load_lexicon
from lodnames.names.name import Segment
from lodnames.names.scorer import prior_for
from lodnames.names.segments import split_segments
from lodnames.names.tokens import is_numeral

_IN_THE_NAME = (terms.FORENAME, terms.SURNAME, terms.FULL_SURNAME, terms.PREFIX, terms.FAMILY)
_CODES = {terms.NUMERAL: "b", terms.DATES: "d", terms.FULLER_FORM: "q"}


def marc_record(record: Record, dataset: Dataset) -> pymarc.Record:
    agency, name = dataset.agency or "lodnames", record.name
    status = "d" if record.deprecated else "c" if record.former_headings else "n"
    marc = pymarc.Record(leader=f"00000{status}z  a2200000n  4500", force_utf8=True)
    marc.add_field(Field("001", data=record.id), Field("003", data=agency))
    marc.add_field(Field("008", data=_fixed_data(record, dataset)))
    fields = [
        _field("024", "7 ", ("a", record_iri(dataset.base, record.id)), ("2", "uri")),
        *(_field("024", "7 ", ("a", iri), ("2", "uri"), ("0", iri)) for iri in record.matches),
        *(_field("024", "7 ", ("a", iri), ("2", "uri"), ("1", iri)) for iri in record.identities),
        _field("040", "  ", ("a", agency), ("b", record.convention.marc_language), ("c", agency)),
        *_coded_dates(record),
        _name_field("100", record.heading.text, record.heading.parts, record),
        *(_field("368", "  ", ("d", honour)) for honour in name.honours),
        _field("378", "  ", ("q", record.fuller_form)),
        *(_variant_field(variant, record) for variant in record.variants),
        *(_field("667", "  ", ("a", f"Review: {reason}")) for reason in record.review),
        _field(
            "670",
            "  ",
            ("a", f"lodnames, after {record.heading.rule.citation}"),
            ("b", record.convention.tag),
            ("u", record.heading.rule.iri),
        ),
    ]
    if record.deprecated:
        note = "Replaced by" if record.replaced_by else "Withdrawn"
        fields.append(_field("682", "  ", ("i", note), *(("0", id) for id in record.replaced_by)))
    marc.add_field(*(field for field in fields if field.subfields))
    return marc


def _field(tag: str, indicators: str, *subfields: tuple[str, str]) -> Field:
    filled = [Subfield(code, value) for code, value in subfields if value]
    return Field(tag, Indicators(*indicators), filled)


def _fixed_data(record: Record, dataset: Dataset) -> str:
    entered = (dataset.date or load_conventions().date).replace("-", "")[2:]
    references = "a" if record.variants else "n"
    differentiated = "n" if record.is_family else "a"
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
        field.add_subfield("w", "nne", 0)
    return field


def _name_field(tag: str, text: str, parts: Sequence[Segment], record: Record) -> Field:
    """The text is only cut, never rewritten: each mark stays at the end of its subfield."""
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
