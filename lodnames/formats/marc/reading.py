"""The names in MARC 21 authority and bibliographic records, however they were stored."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

import pymarc
from pymarc import Field

from lodnames.authority.links import registries
from lodnames.dates import activity_dates, life_dates
from lodnames.formats.tables.vocabulary import is_abbreviation
from lodnames.inputs.mojibake import garbling
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Recorded, Row

# The fields that are read. The others need not be decoded.
TAGS = frozenset(
    {"001", "008", "024", "046", "368", "378", "400", "600", "667", "670", "682", "700"}
    | {str(tag) for tag in range(100, 200)}
)

_ENTRIES = {"0": "forename", "1": "surname", "2": "surname"}
_BEYOND_THE_NAME = ("t", "k", "v", "x", "y", "z")  # a title or a subject subdivision
_OTHER_HEADINGS = {
    "110": "a corporate name",
    "111": "a meeting",
    "130": "a title",
    "150": "a topic",
    "151": "a place",
    "155": "a genre",
}
_IRI = re.compile(r"(?:\(uri\) ?)?((?:[a-z][a-z\d+.-]*://|urn:|ark:|info:|tag:)\S+)", re.I)
_AGENCY = re.compile(r"^\([^)]*\)")
_NON_SORTING = str.maketrans("", "", "\x98\x9c")
_REVIEW = "Review: "


def rows_from_records(
    records: Iterable[pymarc.Record | Row], source: str, options: ReadOptions
) -> Iterator[Row]:
    """A damaged record comes as its refused Row."""
    nameless = 0
    for number, record in enumerate(records, 1):
        rows = [record] if isinstance(record, Row) else _rows(record)
        nameless += not rows
        for row in rows:
            yield row._replace(source=source, number=number)
    if nameless:
        options.notify(f"{source}: records without a personal name (100, 600, 700): {nameless:,}")


def _rows(record: pymarc.Record) -> list[Row]:
    if re.match(r"\d{8}[a-z]", _first(record, "100", "a")):
        return [Row(refusal="is UNIMARC, and only MARC 21 is read")]
    if record.leader[6] == "z":
        return [_authority(record)]
    return [_access_point(field) for field in record.get_fields("100", "600", "700")]


def _access_point(field: Field) -> Row:
    # With a title or a subdivision, the links are those of the work or the subject.
    linked = not field.get_subfields(*_BEYOND_THE_NAME)
    return _name_row(field, _display(field))._replace(
        same_as=_iris(field.get_subfields("0")) if linked else (),
        identities=_iris(field.get_subfields("1")) if linked else (),
    )


def _name_row(field: Field, heading: str) -> Row:
    named = field.get("a", "").strip()
    return Row(
        heading=heading,
        entry=_ENTRIES.get(field.indicator1, ""),
        kind="family" if field.indicator1 == "3" else "",
        refusal=garbling(heading) if named else f"its {field.tag} field has no name in $a",
    )


def _authority(record: pymarc.Record) -> Row:
    id = _control(record, "001").strip()
    headings = [field for field in record.fields if field.tag.startswith("1")]
    if refusal := _not_a_name(record, headings):
        shown = " ".join(field.format_field() for field in headings)
        return Row(id=id, heading=shown, refusal=refusal, recorded=Recorded())
    ours = next(
        (f for f in record.get_fields("670") if f.get("a", "").startswith("lodnames")), None
    )
    display = _as_written if ours else _display
    field, links = headings[0], record.get_fields("024")
    uri = links[0].get("a", "") if ours and links else ""
    base = _base(uri, id)
    links = links[1:] if base else links
    identities = _iris(iri for link in (*links, field) for iri in link.get_subfields("1"))
    records = [iri for link in (*links, field) for iri in link.get_subfields("0")]
    same_as = _iris([*map(_identified, links), *records])
    variants = [f for f in record.get_fields("400") if not f.get_subfields(*_BEYOND_THE_NAME)]
    successors = _values(record, "682", "0")
    return _name_row(field, display(field))._replace(
        id=id,
        convention=ours.get("b", "") if ours else "",
        dates="" if "d" in field else _coded_dates(record, field),
        fuller_form=_first(record, "378", "q"),
        variant_names=tuple(dict.fromkeys(filter(None, map(display, variants)))),
        same_as=tuple(iri for iri in same_as if iri not in identities),
        identities=identities,
        recorded=Recorded(
            uri=uri if base else "",
            base=base,
            rule=ours.get("u", "") if ours else "",
            review=tuple(
                note.removeprefix(_REVIEW)
                for note in _values(record, "667", "a")
                if note.startswith(_REVIEW)
            ),
            former_headings=tuple(display(f) for f in variants if f.get("w", "")[2:3] == "e"),
            honours=_values(record, "368", "d"),
            deprecated=record.leader[5] in "dsx",
            replaced_by=successors if ours else tuple(_AGENCY.sub("", s) for s in successors),
        ),
    )


def _not_a_name(record: pymarc.Record, headings: list[Field]) -> str:
    if len(headings) != 1:
        return f"has {len(headings) or 'no'} heading fields (1XX), and should have one"
    tag, reason = headings[0].tag, "is not a personal or family name: its heading is"
    if tag != "100":
        return f"{reason} {_OTHER_HEADINGS.get(tag, 'of another kind')} ({tag})"
    if headings[0].get_subfields("t", "k"):
        return f"{reason} a name with a title (100 $t)"
    if headings[0].get_subfields(*_BEYOND_THE_NAME):
        return f"{reason} a subject with subdivisions (100 $v, $x, $y or $z)"
    if _control(record, "008")[9:10] in ("b", "c"):
        return "is a reference record (008/09), not an established heading"
    return ""


def _name_parts(field: Field) -> Iterator[tuple[str, str]]:
    for code, value in field.subfields:
        if code in ("t", "k"):
            return
        if code in ("a", "b", "c", "d", "q") and (text := value.translate(_NON_SORTING).strip()):
            yield code, text


def _as_written(field: Field) -> str:
    return " ".join(text for _, text in _name_parts(field))


def _display(field: Field) -> str:
    """The name with the punctuation that belongs to it, and none that belongs to the field."""
    name = code = ""
    for code, text in _name_parts(field):
        if code == "q" and "(" not in text:
            name, text = name.rstrip(","), f"({text.rstrip(',')})"
        elif name and code in "cd" and name[-1] not in ",:;(" and text[0] not in "(,":
            name += ","
        name += text if text[0] == "," or not name else f" {text}"
    name = name.rstrip(" ,;:/")
    word = re.split(r"[ ,.(-]", name[:-1])[-1]
    is_initial = word[:1].isalpha() and not any(map(str.isalnum, word[1:])) and code not in "b"
    if name.endswith(".") and not (is_initial or is_abbreviation(word) or name.endswith("...")):
        return name[:-1].rstrip(" ,")
    return name


def _coded_dates(record: pymarc.Record, heading: Field) -> str:
    birth, death, start, end = (_first(record, "046", code) for code in "fgst")
    if heading.indicator1 == "3":  # a family's start and end
        birth, death = birth or start, death or end
    return life_dates(birth, death) or activity_dates(start, end)


def _identified(field: Field) -> str:
    """The IRI of the identifier in an 024, unless the field gives it in $0 or $1."""
    identifier = field.get("a", "").strip()
    if _IRI.fullmatch(identifier):
        return identifier
    code = field.get("2", "").strip().lower()
    if not (identifier and code) or _iris(field.get_subfields("0", "1")):
        return ""
    prefixes = (registry.prefix for registry in registries() if registry.marc_code == code)
    return next((prefix + identifier.replace(" ", "") for prefix in prefixes), "")


def _base(uri: str, id: str) -> str:
    """What stands before the percent-encoded id."""
    starts = range(len(uri) - len(id), 0, -1) if id else ()
    return next((uri[:start] for start in starts if unquote(uri[start:]) == id), "")


def _iris(values: Iterable[str]) -> tuple[str, ...]:
    found = (_IRI.fullmatch(value.strip()) for value in values)
    return tuple(dict.fromkeys(match[1] for match in found if match))


def _values(record: pymarc.Record, tag: str, code: str) -> tuple[str, ...]:
    return tuple(v.strip() for field in record.get_fields(tag) for v in field.get_subfields(code))


def _first(record: pymarc.Record, tag: str, code: str) -> str:
    return next(iter(_values(record, tag, code)), "")


def _control(record: pymarc.Record, tag: str) -> str:
    return next((field.data or "" for field in record.get_fields(tag)), "")
