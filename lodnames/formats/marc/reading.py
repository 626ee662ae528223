"""MARC 21 records as our inputs: an authority record whole, or the names in a bibliographic one."""

import re
from collections.abc import Iterable, Iterator, Sequence
from urllib.parse import unquote

from lodnames.authority.crosswalk import distinct
from lodnames.authority.identifiers import DEFAULT_BASE, is_derived_id, registry_of
from lodnames.authority.kinds import FAMILY, NAMES, Kind, refusal_of
from lodnames.dates import activity_dates, life_dates
from lodnames.formats.marc.facts import facts_in
from lodnames.formats.marc.names import (
    IRI,
    SUBDIVISION_CODES,
    TITLE_CODES,
    as_written,
    display,
    iris_among,
    kind_in,
    links_in,
    personal_name,
)
from lodnames.formats.marc.provenance import (
    REVIEW,
    is_our_field,
    is_placeholder,
    is_review_note,
    is_rule_citation,
    own_iri_field,
    read_rule_citation,
)
from lodnames.inputs.encodings import garbling
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Fact, Field, Input, MarcSource, Relation, Row, SourceRecord
from lodnames.text import tidy

_ENTRIES = {"0": "forename", "1": "surname", "2": "surname"}
_CONTROL_NUMBER = re.compile(r"(?:\(([^)]*)\))?(.*)", re.S)


def read_records(
    records: Iterable[MarcSource | Row], file: str, options: ReadOptions
) -> Iterator[Input]:
    """A damaged record comes as its refused Row."""
    nameless = 0
    for number, marc in enumerate(records, 1):
        if isinstance(marc, Row):
            rows = [marc]
        elif re.match(r"\d{8}[a-z]", _first(marc, "100", "a")):
            rows = [Row(refusal="is UNIMARC, and only MARC 21 is read")]
        elif marc.leader[6] != "z":
            rows = list(map(_access_point, marc.tagged("100", "600", "700")))
        elif refusal := _refusal(marc, options.all_kinds):
            shown = " ".join(display(field) for field in heading_fields(marc))
            rows = [Row(id=_control(marc, "001"), heading=shown, refusal=refusal)]
        else:
            yield _authority(marc, file, number)
            continue
        nameless += not rows
        yield from (row._replace(source=file, number=number) for row in rows)
    if nameless:
        options.notify(f"{file}: records without a personal name (100, 600, 700): {nameless:,}")


def whole_record(leader: str, fields: Sequence[Field]) -> MarcSource | Row:
    """Without a leader, nothing tells an authority record from a bibliographic one."""
    if not leader.strip():
        return damaged(leader, fields, "it has no leader")
    return MarcSource(leader.ljust(24)[:24], tuple(fields))


def damaged(leader: str, fields: Sequence[Field], cause: str) -> Row:
    """Refuse a record. An authority record keeps its id, so that it is not taken as withdrawn."""
    id = _control(MarcSource(leader, tuple(fields)), "001")[:100] if leader[6:7] == "z" else ""
    return Row(id=id, refusal=f"the record is damaged: {cause}")


def heading_fields(marc: MarcSource) -> list[Field]:
    return [field for field in marc.fields if field.tag[:1] == "1" and field.tag.isdigit()]


def _access_point(field: Field) -> Row:
    heading = personal_name(field)
    row = Row(
        heading=heading,
        entry=_ENTRIES.get(field.indicators[0], ""),
        kind=FAMILY if field.indicators[0] == "3" else "",
        refusal=_missing_name(field) or garbling(heading),
    )
    if field.values(TITLE_CODES + SUBDIVISION_CODES):
        return row  # its identifiers are those of the work or the subject
    return row._replace(
        same_as=iris_among(field.values("0")),
        identities=iris_among(field.values("1")),
        authority_keys=_authority_keys(field),
    )


def _authority_keys(field: Field) -> tuple[str, ...]:
    """Koha and other systems put the number of their own authority record in $9."""
    numbers = [text for text in field.values("0") if text and not IRI.fullmatch(text)]
    keys = [number if number[0] == "(" else f"($0){number}" for number in numbers]
    return (*keys, *(f"($9){number}" for number in field.values("9") if number.strip("0")))


def _missing_name(field: Field) -> str:
    return "" if field.value("a") else f"its {field.tag} field has no name in $a"


def _refusal(marc: MarcSource, all_kinds: bool) -> str:
    headings = heading_fields(marc)
    if len(headings) != 1:
        return f"has {len(headings) or 'no'} heading fields (1XX), and should have one"
    field, other = headings[0], "is not a personal or family name: its heading is"
    if _control(marc, "008", strip=False)[9:10] in ("b", "c"):
        return "is a reference record (008/09), not an established heading"
    if field.values(SUBDIVISION_CODES):
        return f"{other} a subject with subdivisions ({field.tag} $v, $x, $y or $z)"
    if not (kind := kind_in(field)):
        return f"{other} of another kind ({field.tag})"
    return refusal_of(kind, all_kinds, field.tag) or _missing_name(field)


def _authority(marc: MarcSource, file: str, number: int) -> SourceRecord:
    (field,) = heading_fields(marc)
    kind = kind_in(field)
    assert kind
    citation = next(filter(is_rule_citation, marc.tagged("670", "883")), None)
    convention, rule = read_rule_citation(citation) if citation else ("", "")
    text_of = as_written if citation else display
    agency = _control(marc, "003")
    id, iri, base = _identity(marc, agency, is_ours=bool(citation))
    # Our own IRI for the record is no link to another. That of another library's record is.
    is_link = not citation and not iri.startswith(DEFAULT_BASE)
    links = [links_in(f) for f in marc.fields if is_link or not base or f != own_iri_field(iri)]
    matches = iris_among(link for records, _ in links for link in records)
    identities = iris_among(link for _, agents in links for link in agents)
    variants = [other for other in marc.fields if _is_variant(other, kind)]
    qualified = f"{agency}-{id}"
    return SourceRecord(
        content=marc,
        file=file,
        number=number,
        id=id,
        spare_ids=(qualified,) if agency and id == _control(marc, "001") else (),
        agency=agency,
        iri=iri,
        base=base,
        authority_keys=(*_authority_keys(field), *(f"(lccn){n}" for n in _all(marc, "010", "a"))),
        kind=kind.name,
        heading=text_of(field),
        entry=_ENTRIES.get(field.indicators[0], "") if kind.name in NAMES else "",
        variants=tuple(dict.fromkeys(filter(None, map(text_of, variants)))),
        former_headings=tuple(text_of(f) for f in variants if f.value("w")[2:3] == "e"),
        dates="" if field.values("d") or kind.name not in NAMES else _coded_dates(marc, kind),
        fuller_form=_first(marc, "378", "q"),
        matches=tuple(match for match in matches if match not in identities),
        identities=identities,
        deprecated=marc.leader[5] in "dosx",
        successors=tuple(
            Relation(text) if citation else _successor(text, agency, base)
            for text in filter(None, _all(marc, "682", "0"))
        ),
        is_ours=bool(citation),
        is_enriched=not citation or not all(map(is_our_field, marc.fields)),
        facts=distinct(_facts(marc, kind, is_ours=bool(citation))),
        convention=convention,
        rule=rule,
        honours=_all(marc, "368", "d"),
        review=tuple(f.value("a").removeprefix(REVIEW) for f in marc.fields if is_review_note(f)),
    )


def _facts(marc: MarcSource, kind: Kind, is_ours: bool) -> Iterator[Fact]:
    """In a record of ours, what lodnames would write anyway is no fact."""
    for field in (Field("LDR", marc.leader), *marc.fields):
        if is_ours and (is_rule_citation(field) or is_review_note(field)):
            continue
        for fact in facts_in(field, kind.name):
            is_bare_variant = (
                fact.mapping == "variant" and not fact.details and _is_variant(field, kind)
            )
            if not (is_bare_variant or (is_ours and is_placeholder(fact, field, marc))):
                yield fact


def _identity(marc: MarcSource, agency: str, is_ours: bool) -> tuple[str, str, str]:
    """Return the id, and the IRI and base that an 024 shows. Of several, the last is the newest."""
    number = _control(marc, "001")
    ids = [tidy(f"{agency}-{number}"), tidy(number)] if number else []
    iris = [f.value("a") for f in marc.tagged("024") if f == own_iri_field(f.value("a"))]
    if is_ours and iris:  # Koha and others overwrite the 001, so the 035 or the IRI has our id
        ids += [tidy(text.partition(")")[2]) for text in _all(marc, "035", "a")]
        ids.append(unquote(iris[0].rpartition("/")[2]))
    for wanted in ids or [""]:
        for iri in reversed(iris):
            for start in range(1, len(iri)):
                id = "" if iri[start - 1].isalnum() else unquote(iri[start:])
                if id and (id == wanted if ids else is_derived_id(id)):
                    base = iri[:start] if is_ours or not (registry_of(iri) or "#" in iri) else ""
                    return number if id == tidy(number) else id, iri, base
    return number, "", ""


def _is_variant(field: Field, kind: Kind) -> bool:
    if kind.name not in NAMES:
        return field.tag[:1] == "4" and field.tag.isdigit()
    return field.tag == "400" and not field.values(TITLE_CODES + SUBDIVISION_CODES)


def _successor(text: str, agency: str, base: str) -> Relation:
    if iris := iris_among([text]):
        is_here = base and iris[0].startswith(base)
        return Relation(unquote(iris[0].removeprefix(base)) if is_here else "", iris[0])
    number = _CONTROL_NUMBER.fullmatch(text)
    assert number
    return Relation(tidy(number[2]) or text, agency=number[1] or agency)


def _coded_dates(marc: MarcSource, kind: Kind) -> str:
    birth, death, start, end = (_first(marc, "046", code) for code in "fgst")
    if kind.name == FAMILY:
        birth, death = birth or start, death or end
    return life_dates(birth, death) or activity_dates(start, end)


def _all(marc: MarcSource, tag: str, code: str) -> tuple[str, ...]:
    return tuple(text for field in marc.tagged(tag) for text in field.values(code))


def _first(marc: MarcSource, tag: str, code: str) -> str:
    return next(iter(_all(marc, tag, code)), "")


def _control(marc: MarcSource, tag: str, strip: bool = True) -> str:
    text = next((field.data for field in marc.tagged(tag)), "")
    return text.strip() if strip else text
