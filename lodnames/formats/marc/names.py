"""Read and write the names in MARC fields, and read the outside links that a field gives."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from lodnames.authority.identifiers import registries
from lodnames.authority.kinds import FAMILY, NAMES, PERSON, Kind, kinds
from lodnames.conventions import Convention, terms
from lodnames.formats.tables.repairs import without_closing_marks
from lodnames.model import Field
from lodnames.names.context import ParseContext
from lodnames.names.lexicon import load_lexicon
from lodnames.names.name import Segment
from lodnames.names.scorer import prior_for
from lodnames.names.segments import split_segments
from lodnames.names.tokens import is_numeral

TITLE_CODES, SUBDIVISION_CODES = "tk", "vxyz"
IRI = re.compile(r"(?:\(uri\) ?)?((?:[a-z][a-z\d+.-]*://|urn:|ark:|info:|tag:)\S+)", re.I)
# A field is looked at several times between reading and writing, so a batch's fields are cached.
FIELDS_CACHED = 16_384

_NAME_CODES = "abcdgjq"
_NON_SORTING = str.maketrans("", "", "\x98\x9c")
_EXACT = re.compile("^=?EQ$|exactMatch|sameAs|ExactExternal")
_WITH_LINKS = re.compile("024|1[0-9]{2}|7(00|10|11|30|51)")
_IN_THE_NAME = (terms.FORENAME, terms.SURNAME, terms.FULL_SURNAME, terms.PREFIX, terms.FAMILY)
_CODES = {terms.NUMERAL: "b", terms.DATES: "d", terms.FULLER_FORM: "q"}


@lru_cache(maxsize=FIELDS_CACHED)
def display(field: Field) -> str:
    """Return a heading or a variant as a catalogue shows it."""
    return (
        personal_name(field)
        if _is_name(field)
        else " ".join(as_written(field).split()).rstrip(" ,;:/")
    )


def _is_name(field: Field) -> bool:
    return field.tag[1:] == "00" and not field.values(TITLE_CODES)


def shown_subfields(field: Field) -> Iterator[tuple[str, str]]:
    if _is_name(field):
        return _name_parts(field)
    left_out = "ijw" if field.tag[1:] == "11" else "eiw"  # relators and control subfields
    parts = ((code, text.translate(_NON_SORTING).strip()) for code, text in field.subfields)
    return ((code, text) for code, text in parts if code.isalpha() and code not in left_out)


def _name_parts(field: Field) -> Iterator[tuple[str, str]]:
    for code, value in field.subfields:
        if code and code in TITLE_CODES:
            return
        if code and code in _NAME_CODES and (text := value.translate(_NON_SORTING).strip()):
            yield code, text


@lru_cache(maxsize=FIELDS_CACHED)
def as_written(field: Field) -> str:
    return " ".join(text for _, text in shown_subfields(field))


def personal_name(field: Field) -> str:
    """Supply the punctuation that belongs to the name, and remove that of the field."""
    name = code = ""
    for code, text in _name_parts(field):
        if code == "q" and "(" not in text:
            name, text = name.rstrip(","), f"({text.rstrip(',')})"
        elif name and code in "cdgj" and name[-1] not in ",:;(" and text[0] not in "(,":
            name += ","
        name += text if text[0] == "," or not name else f" {text}"
    return without_closing_marks(name, keeps_initial=code not in "b")


def kind_in(field: Field) -> Kind | None:
    if field.tag[1:] in ("00", "10", "11") and field.values("tk" if field.tag[1:] == "00" else "t"):
        return kinds()["name-title"]
    if field.tag[1:] == "00":
        return kinds()[FAMILY if field.indicators[0] == "3" else PERSON]
    return next((kind for kind in kinds().values() if kind.tag[1:] == field.tag[1:]), None)


def is_in_latin_script(text: str) -> bool:
    scripts = {unicodedata.name(c, "").partition(" ")[0] for c in set(text) if c.isalpha()}
    return "LATIN" in scripts or not scripts


def is_inexact(field: Field) -> bool:
    """Tell whether a 7XX is for a work, a subject or a near match, and not for the same name."""
    if not field.tag.startswith("7"):
        return False
    is_weaker = not all(map(_EXACT.search, field.values("4")))
    return is_weaker or bool(field.values(TITLE_CODES + SUBDIVISION_CODES))


def links_in(field: Field) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the IRIs of other records for the same name, and those of the person."""
    if not _WITH_LINKS.fullmatch(field.tag) or is_inexact(field):
        return (), ()
    stated = [_identified(field)] if field.tag == "024" else []
    return iris_among([*stated, *field.values("0")]), iris_among(field.values("1"))


def _identified(field: Field) -> str:
    """Return the IRI of the identifier in an 024, unless the field gives it in $0 or $1."""
    identifier, code = field.value("a"), field.value("2").lower()
    if IRI.fullmatch(identifier):
        return identifier
    if not (identifier and code) or iris_among(field.values("01")):
        return ""
    prefixes = (registry.prefix for registry in registries() if registry.marc_code == code)
    return next((prefix + identifier.replace(" ", "") for prefix in prefixes), "")


def iris_among(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(match[1] for match in map(IRI.fullmatch, texts) if match))


def tracing(block: str, text: str, kind_name: str, convention: Convention) -> Field:
    """Make a field of the 1XX, 4XX, 5XX or 7XX block for a name that is only text."""
    kind = kinds().get(kind_name) or kinds()[PERSON]
    if kind.name not in NAMES:
        return Field.of(block + kind.tag[1:], kind.indicators, ("a", text))
    parts = split_segments(text, _context(convention))
    if parts and parts[0].element == terms.FORENAME:
        forename, _, last = parts[0].text.rpartition(" ")
        if forename and last.isupper() and is_numeral(last.lower(), convention):
            parts[:1] = [Segment(terms.FORENAME, "", forename), Segment(terms.NUMERAL, " ", last)]
    return name_field(block + "00", text, parts, kind.name != PERSON)


@lru_cache(maxsize=64)
def _context(convention: Convention) -> ParseContext:
    return ParseContext(convention, load_lexicon(), prior_for({}))


def name_field(tag: str, text: str, parts: Sequence[Segment], is_family: bool) -> Field:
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
    return Field.of(
        tag, "3 " if is_family else "1 " if surname_first else "0 ", *(s for s in subfields if s[1])
    )


def _code(part: Segment, previous: str, surname_first: bool) -> str:
    joined = part.element == terms.BYNAME and part.mark == " "
    inverted_numeral = part.element == terms.NUMERAL and surname_first  # $b is for forename entries
    if previous == "a" and (part.element in _IN_THE_NAME or joined or inverted_numeral):
        return "a"
    code = _CODES.get(part.element, "c")
    return "c" if code == "b" and previous != "a" else code
