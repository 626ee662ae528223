"""A MARC field as the facts that the crosswalk finds in it, and a fact as a field."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import lru_cache

from lodnames.authority.crosswalk import Mapping, crosswalk, mappings_of
from lodnames.dates.edtf import full_edtf
from lodnames.formats.marc.names import (
    FIELDS_CACHED,
    display,
    is_in_latin_script,
    is_inexact,
    kind_in,
    links_in,
    shown_subfields,
)
from lodnames.model import Fact, Field
from lodnames.text import printable, tidy

_FIRST_YEAR = "68"  # of MARC, so that a lower year in an 008 is in this century
_LANGUAGE = re.compile(r"\(bcp47\) ?([a-z]{2,3}(?:-[a-z0-9]{2,8})*)", re.I)
_IN_KEY = re.compile("[${\x00-\x1e\x7f-\x9f\ufffe\uffff]")
_ESCAPE = re.compile(r"\{(?:dollar|U\+([0-9A-F]{4}))\}")


@lru_cache(maxsize=FIELDS_CACHED)
def facts_in(field: Field, kind: str) -> tuple[Fact, ...]:
    """`kind` is that of the record. The leader counts as a field, with the tag LDR."""
    return tuple(_facts(field, kind))


def _facts(field: Field, kind: str) -> Iterator[Fact]:
    if is_inexact(field) or (field.tag == "024" and any(links_in(field))):
        return
    for mapping in mappings_of(field.tag):
        if mapping.form != "field" and mapping.applies_to(kind):
            values = _values(mapping, field)
            details = tuple(_details(mapping, field, values)) if mapping.details else ()
            if details and not values and mapping.form != "name":  # a source without a citation
                yield Fact(mapping.name, "", details)
            for at, value in enumerate(values[:1] if mapping.is_single else values):
                yield Fact(mapping.name, value, () if at else details)


def _details(mapping: Mapping, field: Field, values: list[str]) -> Iterator[tuple[str, str]]:
    for detail in mapping.details:
        found = _values(detail, field)
        if detail.form == "language" and not found and not all(map(is_in_latin_script, values)):
            found = ["und"]  # it is not in the language of the heading, whichever that is
        if detail.form != "parts" or len(found) > 1:
            yield from ((detail.name, value) for value in found)


def _values(mapping: Mapping, field: Field) -> list[str]:
    if mapping.form == "name":
        texts = [tidy(display(field))]
    elif mapping.form == "parts":
        texts = [tidy(text).rstrip(" ,:;") for _, text in shown_subfields(field)]
    elif mapping.form == "kind":
        texts = [kind.name] if (kind := kind_in(field)) else []
    else:
        texts = field.values(mapping.subfields) if mapping.subfields else [field.data]
    if not texts or (mapping.prefix and field.value("2")):  # $2 names another list of codes
        return []
    if mapping.form == "joined":
        texts = [" ".join(filter(None, texts))]
    return list(dict.fromkeys(filter(None, (_decode(mapping, printable(text)) for text in texts))))


def _decode(mapping: Mapping, text: str) -> str:
    if mapping.position is not None:
        code = text[mapping.position : mapping.position + 1]
        return next((v for v, coded in mapping.coded_values.items() if coded.code == code), "")
    match mapping.form:
        case "edtf":
            return full_edtf(text)
        case "date":
            return _moment(("19" if text[:2] >= _FIRST_YEAR else "20") + text[:6] + "000000")
        case "timestamp":
            return _moment(text[:14])
        case "language":
            return found[1].lower() if (found := _LANGUAGE.fullmatch(text)) else ""
        case "label":
            text = text.rstrip(" ,:;")
            return next((v for v in mapping.coded_values if v.lower() == text.lower()), text)
    return text


def _moment(digits: str) -> str:
    with suppress(ValueError):
        if re.fullmatch("[12][0-9]{13}", digits):
            moment = datetime.fromisoformat(f"{digits[:8]}T{digits[8:]}")
            return moment.isoformat().removesuffix("T00:00:00")
    return ""


def subfields_for(fact: Fact) -> list[tuple[str, str]]:
    """Return the fact's own subfield, unless it is a name, and then those of its details."""
    known = crosswalk()
    pairs = [(known[name], value) for name, value in ((fact.mapping, fact.value), *fact.details)]
    subfields = (
        (mapping.subfields[0], encode(mapping, value))
        for mapping, value in pairs
        if mapping.subfields
    )
    return [(code, text) for code, text in subfields if text]


def encode(mapping: Mapping, value: str) -> str:
    """Write a value as MARC has it. In a subfield, a code comes after an n for each position."""
    if mapping.position is not None:
        code = coded.code if (coded := mapping.coded_values.get(value)) else ""
        return code and code.rjust(mapping.position + 1 if mapping.subfields else 1, "n")
    match mapping.form:
        case "date":
            return value[2:10].replace("-", "")
        case "timestamp":
            return re.sub("[^0-9]", "", value[:19]).ljust(14, "0") + ".0"
        case "language":
            return "" if value == "und" else f"(bcp47){value}"
        case "label":
            return f"{value}:"
    return value


def to_key(field: Field) -> str:
    """Write a whole field as id.loc.gov does in bflc:marcKey: "1001 $aValim, Jose"."""
    escaped = _IN_KEY.sub(
        lambda found: "{dollar}" if found[0] == "$" else f"{{U+{ord(found[0]):04X}}}", field.data
    )
    return field.tag + escaped.replace("\x1f", "$")


def from_key(key: str) -> Field:
    def character(found: re.Match[str]) -> str:
        code = int(found[1], 16) if found[1] else ord("$")
        return "\ufffd" if 0x1D <= code <= 0x1F or 0xD800 <= code <= 0xDFFF else chr(code)

    return Field(key[:3], _ESCAPE.sub(character, printable(key[3:]).replace("$", "\x1f")))
