"""Read and write coded dates (EDTF and ISO 8601), and turn them into the dates of a heading."""

import re
from functools import cache
from typing import NamedTuple

from lodnames.conventions import load_conventions
from lodnames.rdf.subjects import Description

_DATE = re.compile(
    r"(?P<one_of>\[)?(?P<year>-?[0-9]{4})(?:-?[0-9X]{2}){0,2}(?![0-9])"
    r"(?:T[0-9:.]+)?(?:Z|[+-][0-9]{2}:[0-9]{2})?"  # the time and its zone
    r"(?P<mark>[?~%]?)(?P<more>.*[\w/])?"
)
_CENTURY = re.compile(r"([01]\d|20)(?:XX|uu)?")
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


class CodedYear(NamedTuple):
    """A year as EDTF counts it: 0 is 1 BC, and -1 is 2 BC."""

    number: int
    uncertain: bool = False
    approximate: bool = False


def read_edtf(coded: str) -> CodedYear | None:
    """Return the year of a date. The first year of a set or of an interval is uncertain."""
    found = _DATE.match(coded)
    if not found:
        return None
    uncertain = found["mark"] in ("?", "%") or bool(found["one_of"] or found["more"])
    return CodedYear(int(found["year"]), uncertain, found["mark"] in ("~", "%"))


def write_edtf(year: CodedYear) -> str:
    digits = f"{year.number:05}" if year.number < 0 else f"{year.number:04}"
    if year.uncertain:
        return digits + ("%" if year.approximate else "?")
    return digits + "~" if year.approximate else digits


def life_dates(birth: str, death: str) -> str:
    """Turn 1495? and 1525-03-02 into "1495?-1525". Years before the common era give no text."""
    if birth.startswith("-") or death.startswith("-"):
        return ""
    return join_years(_heading_year(birth), _heading_year(death))


def activity_dates(start: str, end: str) -> str:
    """Turn 1400 and 1470 into "fl. 1400-1470", and the coded century 15 into "s. XVI"."""
    ends = list(dict.fromkeys(filter(None, (start, end))))
    if years := "-".join(filter(None, map(_heading_year, ends))):
        return _with_mark("ActiveMark", years)
    centuries = [divmod(int(m[1]) + 1, 10) for m in map(_CENTURY.fullmatch, ends) if m]
    numerals = "-".join("X" * tens + _ROMAN_UNITS[units] for tens, units in centuries)
    return _with_mark("CenturyMark", numerals) if numerals else ""


def join_years(birth: str, death: str) -> str:
    return f"{birth}-{death}" if birth or death else ""


@cache
def date_mark(role: str) -> Description:
    """Return the word list of ontology/common.ttl that holds one kind of date mark."""
    graph = load_conventions().graph
    common = {baseline.iri for baseline in graph.instances("Baseline")}
    lists = (words for words in graph.instances("WordList") if words.value("convention") in common)
    return next(words for words in lists if words.name("role") == role)


def _with_mark(role: str, text: str) -> str:
    return f"{date_mark(role).value('headingForm')} {text}"


def _heading_year(coded: str) -> str:
    year = read_edtf(coded)
    if not year or year.number < 0:
        return ""
    text = f"{year.number}?" if year.uncertain else str(year.number)
    return _with_mark("CircaMark", text) if year.approximate else text
