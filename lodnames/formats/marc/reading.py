"""MARC 21 records as our inputs: an authority record whole, or the names in a bibliographic one."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

from lodnames.authority.identifiers import DEFAULT_BASE, is_derived_id, registries, registry_of
from lodnames.authority.kinds import FAMILY, NAMES, PERSON, Kind, kinds, refusal_of
from lodnames.dates import activity_dates, life_dates
from lodnames.formats.marc.description import REVIEW, is_our_field, is_rule_citation, own_iri_field
from lodnames.formats.tables.vocabulary import is_abbreviation
from lodnames.inputs.encodings import garbling
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Field, Input, MarcSource, Relation, Row, SourceRecord
from lodnames.text import tidy

_ENTRIES = {"0": "forename", "1": "surname", "2": "surname"}
_NAME_CODES = "abcdgjq"
_TITLE_CODES, _SUBDIVISION_CODES = "tk", "vxyz"
_IRI = re.compile(r"(?:\(uri\) ?)?((?:[a-z][a-z\d+.-]*://|urn:|ark:|info:|tag:)\S+)", re.I)
_CONTROL_NUMBER = re.compile(r"(?:\(([^)]*)\))?(.*)", re.S)
_NON_SORTING = str.maketrans("", "", "\x98\x9c")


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


def heading_fields(marc: MarcSource) -> list[Field]:
    return [field for field in marc.fields if field.tag[:1] == "1" and field.tag.isdigit()]


def _access_point(field: Field) -> Row:
    heading = _name(field)
    row = Row(
        heading=heading,
        entry=_ENTRIES.get(field.indicators[0], ""),
        kind=FAMILY if field.indicators[0] == "3" else "",
        refusal=_missing_name(field) or garbling(heading),
    )
    if field.values(_TITLE_CODES + _SUBDIVISION_CODES):
        return row  # its identifiers are those of the work or the subject
    return row._replace(
        same_as=_iris(field.values("0")),
        identities=_iris(field.values("1")),
        authority_keys=_authority_keys(field),
    )


def _authority_keys(field: Field) -> tuple[str, ...]:
    """Koha and other systems put the number of their own authority record in $9."""
    numbers = [text for text in field.values("0") if text and not _IRI.fullmatch(text)]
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
    if field.values(_SUBDIVISION_CODES):
        return f"{other} a subject with subdivisions ({field.tag} $v, $x, $y or $z)"
    if not (kind := _kind(field)):
        return f"{other} of another kind ({field.tag})"
    return refusal_of(kind, all_kinds, field.tag) or _missing_name(field)


def _kind(field: Field) -> Kind | None:
    if field.tag[1:] in ("00", "10", "11") and field.values("tk" if field.tag[1:] == "00" else "t"):
        return kinds()["name-title"]
    if field.tag[1:] == "00":
        return kinds()[FAMILY if field.indicators[0] == "3" else PERSON]
    return next((kind for kind in kinds().values() if kind.tag[1:] == field.tag[1:]), None)


def _authority(marc: MarcSource, file: str, number: int) -> SourceRecord:
    (field,) = heading_fields(marc)
    kind = _kind(field)
    assert kind
    citation = next(filter(is_rule_citation, marc.tagged("670")), None)
    text_of = _as_written if citation else display
    agency = _control(marc, "003")
    id, iri, base = _identity(marc, agency, is_ours=bool(citation))
    # Our own IRI for the record is no link to another. That of another library's record is.
    is_link = not citation and not iri.startswith(DEFAULT_BASE)
    links = [link for link in marc.tagged("024") if is_link or not base or link.value("a") != iri]
    identities = _iris(text for link in (*links, field) for text in link.values("1"))
    records = [text for link in (*links, field) for text in link.values("0")]
    matches = _iris([*map(_identified, links), *records])
    variants = _variant_fields(marc, kind)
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
        convention=citation.value("b") if citation else "",
        rule=citation.value("u") if citation else "",
        honours=_all(marc, "368", "d"),
        review=tuple(
            n.removeprefix(REVIEW) for n in _all(marc, "667", "a") if n.startswith(REVIEW)
        ),
    )


def _identity(marc: MarcSource, agency: str, is_ours: bool) -> tuple[str, str, str]:
    """Return the id, and the IRI and base that an 024 shows. Of several, the last is the newest."""
    number = _control(marc, "001")
    ids = (tidy(f"{agency}-{number}"), tidy(number)) if number else ()
    for field in reversed(marc.tagged("024")):
        iri = field.value("a")
        if field != own_iri_field(iri):
            continue
        for start in range(1, len(iri)):
            id = "" if iri[start - 1].isalnum() else unquote(iri[start:])
            if id in ids if number else is_derived_id(id):
                base = iri[:start] if is_ours or not (registry_of(iri) or "#" in iri) else ""
                return number if id == tidy(number) else id, iri, base
    return number, "", ""


def _variant_fields(marc: MarcSource, kind: Kind) -> list[Field]:
    if kind.name not in NAMES:
        return [field for field in marc.fields if field.tag[:1] == "4" and field.tag.isdigit()]
    return [f for f in marc.tagged("400") if not f.values(_TITLE_CODES + _SUBDIVISION_CODES)]


def _successor(text: str, agency: str, base: str) -> Relation:
    if iris := _iris([text]):
        is_here = base and iris[0].startswith(base)
        return Relation(unquote(iris[0].removeprefix(base)) if is_here else "", iris[0])
    number = _CONTROL_NUMBER.fullmatch(text)
    assert number
    return Relation(tidy(number[2]) or text, agency=number[1] or agency)


def display(field: Field) -> str:
    """Return a heading or a variant as a catalogue shows it."""
    return _name(field) if _is_name(field) else " ".join(_as_written(field).split()).rstrip(" ,;:/")


def _is_name(field: Field) -> bool:
    return field.tag[1:] == "00" and not field.values(_TITLE_CODES)


def shown_subfields(field: Field) -> Iterator[tuple[str, str]]:
    if _is_name(field):
        return _name_parts(field)
    left_out = "ijw" if field.tag[1:] == "11" else "eiw"  # relators and control subfields
    parts = ((code, text.translate(_NON_SORTING).strip()) for code, text in field.subfields)
    return ((code, text) for code, text in parts if code.isalpha() and code not in left_out)


def _name_parts(field: Field) -> Iterator[tuple[str, str]]:
    for code, value in field.subfields:
        if code and code in _TITLE_CODES:
            return
        if code and code in _NAME_CODES and (text := value.translate(_NON_SORTING).strip()):
            yield code, text


def _as_written(field: Field) -> str:
    return " ".join(text for _, text in shown_subfields(field))


def _name(field: Field) -> str:
    """Supply the punctuation that belongs to the name, and remove that of the field."""
    name = code = ""
    for code, text in _name_parts(field):
        if code == "q" and "(" not in text:
            name, text = name.rstrip(","), f"({text.rstrip(',')})"
        elif name and code in "cdgj" and name[-1] not in ",:;(" and text[0] not in "(,":
            name += ","
        name += text if text[0] == "," or not name else f" {text}"
    name = name.rstrip(" ,;:/")
    word = re.split(r"[ ,.(-]", name[:-1])[-1]
    is_initial = word[:1].isalpha() and not any(map(str.isalnum, word[1:])) and code not in "b"
    if name.endswith(".") and not (is_initial or is_abbreviation(word) or name.endswith("...")):
        return name[:-1].rstrip(" ,")
    return name


def _coded_dates(marc: MarcSource, kind: Kind) -> str:
    birth, death, start, end = (_first(marc, "046", code) for code in "fgst")
    if kind.name == FAMILY:
        birth, death = birth or start, death or end
    return life_dates(birth, death) or activity_dates(start, end)


def _identified(field: Field) -> str:
    """Return the IRI of the identifier in an 024, unless the field gives it in $0 or $1."""
    identifier, code = field.value("a"), field.value("2").lower()
    if _IRI.fullmatch(identifier):
        return identifier
    if not (identifier and code) or _iris(field.values("01")):
        return ""
    prefixes = (registry.prefix for registry in registries() if registry.marc_code == code)
    return next((prefix + identifier.replace(" ", "") for prefix in prefixes), "")


def _iris(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(match[1] for match in map(_IRI.fullmatch, texts) if match))


def _all(marc: MarcSource, tag: str, code: str) -> tuple[str, ...]:
    return tuple(text for field in marc.tagged(tag) for text in field.values(code))


def _first(marc: MarcSource, tag: str, code: str) -> str:
    return next(iter(_all(marc, tag, code)), "")


def _control(marc: MarcSource, tag: str, strip: bool = True) -> str:
    text = next((field.data for field in marc.tagged(tag)), "")
    return text.strip() if strip else text
