"""Read the dates of a heading: 1832-1867, 1495?-1525, fl. 1400-1470, n. 1896, s. XVI."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from msgspec import Struct

from lodnames.conventions import Convention
from lodnames.dates.edtf import CodedYear, join_years, write_edtf
from lodnames.text import roman_value

PLAIN_YEARS = "[0-9]{4}-(?:[0-9]{4})?"  # the pattern of the commonest dates: 1832-1867, 1896-

_YEAR = re.compile(r"\d+")
_LONG_YEAR = re.compile(r"[0-9]{3,4}")
_CENTURY = re.compile(r"\b(?:[IVX]+\b|\d\d?(?!\d))")
_DASH = re.compile(r" ?- ?")
_CLOSING_DOTS = re.compile(r"(?<=[\d?-])\.$|(?<=-)\.{3,}$")
_SHORT_DEATH = re.compile(r"\d{4}-\d\d")  # 1900-80, or 1875-39


class Dates(Struct, frozen=True, gc=False):
    text: str  # as a heading shows them
    birth: str = ""  # in EDTF: 1832, 1495?, 1200~, -0003
    death: str = ""
    activity: str = ""  # as written

    @property
    def years(self) -> tuple[int | None, int | None]:
        """The years of birth and death, even if they are uncertain."""
        return (
            int(self.birth.rstrip("?~%")) if self.birth else None,
            int(self.death.rstrip("?~%")) if self.death else None,
        )

    @property
    def period(self) -> list[str]:
        """The first and last years of activity, if they are written with four digits."""
        return re.findall(r"\b\d{4}\b", self.activity)[:2]

    @property
    def centuries(self) -> list[int]:
        """The centuries of activity, whether they are in Roman or in Arabic numerals."""
        numerals = _CENTURY.findall(self.activity.upper())
        return [roman_value(n) if n.isalpha() else int(n) for n in numerals]


class _Grammar(NamedTuple):
    life: re.Pattern[str]
    activity: re.Pattern[str]
    at_end: re.Pattern[str]
    circa: re.Pattern[str]
    before_era: re.Pattern[str]
    alternative: re.Pattern[str]


@cache
def _grammar(convention: Convention) -> _Grammar:
    def marks(role: str) -> str:
        forms = sorted(convention.words(role).values(), key=len, reverse=True)
        spelled = (re.escape(f).replace(r"\ ", " ?").replace(r"\.", r"\.? ?") for f in forms)
        return f"(?:{'|'.join(spelled)})"

    circa, era = marks("CircaMark"), f"(?:{marks('BeforeEraMark')}|{marks('EraMark')})"
    alternative = rf"(?:/| {marks('OrMark')} )\d{{1,4}}"
    year = rf"(?:{circa} ?)?¿?[0-9]{{1,4}}(?:{alternative})?\??(?: ?{era})?"
    born, died, century = marks("BornMark"), marks("DiedMark"), marks("CenturyMark")
    birth = rf"(?:{born} ?)?(?P<birth>{year})|\?"
    life = rf"(?:{birth})?(?:(?:-|-?{died} ?)(?P<death>{year}|\?)?)?"
    centuries = rf"(?:{century} ?(?:[IVX]+|\d\d?)(?:[-/][IVX\d]+)?|\d\d?\w\w {century})(?: ?{era})?"
    activity = rf"(?:{marks('ActiveMark')} ?(?:{year}(?:-{year})?|{centuries})|{centuries})"
    # Without a comma or a bracket, only a year of three digits or more is taken for a date.
    at_end = rf"\s(?=.*\d{{3}})(?={marks('ActiveMark')}|{born}|{died}|{circa}|[-¿\d])"
    patterns = (life, activity, at_end, circa, marks("BeforeEraMark") + "$", alternative)
    return _Grammar(*(re.compile(pattern, re.IGNORECASE) for pattern in patterns))


@lru_cache(maxsize=1 << 15)  # A long list repeats the same few thousand dates.
def read_dates(text: str, convention: Convention) -> Dates | None:
    """Return None if the text is not dates. The convention supplies the marks, such as "fl."."""
    grammar = _grammar(convention)
    text = _normalize(text, convention)
    if grammar.activity.fullmatch(text):
        return Dates(text, activity=text)
    life = grammar.life.fullmatch(text)
    if not life or not _YEAR.search(text):
        return None
    birth, death = life["birth"] or "", (life["death"] or "").lstrip("?")
    if birth == text and not grammar.circa.match(text):
        return Dates(text)  # A year alone does not say what happened in it.
    if birth == text:
        return Dates(text, activity=text)
    if birth and death:
        text = join_years(birth, death)  # Two years together need no marks of birth and death.
    ancient = bool(grammar.before_era.search(death))  # "106-43 a.C." marks only one year.
    return Dates(
        text, _code_year(birth, convention, ancient), _code_year(death, convention, ancient)
    )


def _normalize(text: str, convention: Convention) -> str:
    """Remove brackets and stray punctuation, and complete an open or abbreviated end."""
    text = _CLOSING_DOTS.sub("", _DASH.sub("-", text.strip("()[] ")))
    start, _, end = text.rpartition("-")
    if start and end.lower() in convention.words("OpenEndMark"):
        return start + "-"
    if _SHORT_DEATH.fullmatch(text):
        century = int(start[:2]) + 1 if end < start[2:] else int(start[:2])
        return f"{start}-{century}{end}"
    return text


@lru_cache(maxsize=4096)
def _code_year(text: str, convention: Convention, ancient: bool) -> str:
    """Write one year in EDTF. If it is `ancient`, it is before our era even without a mark."""
    grammar = _grammar(convention)
    found = _YEAR.search(text)
    if not found:
        return ""
    year = int(found[0])
    if ancient or grammar.before_era.search(text):
        year = 1 - year  # EDTF has a year 0, and the calendar does not.
    uncertain = "?" in text or bool(grammar.alternative.search(text))
    return write_edtf(CodedYear(year, uncertain, bool(grammar.circa.match(text))))


def first_year(text: str) -> str:
    """Return the first number of three or four digits, such as the year of a full date."""
    found = _LONG_YEAR.search(text)
    return found[0] if found else ""


def set_off_dates(text: str, convention: Convention) -> str:
    """Put a comma before dates that end the text without one."""
    if text.endswith((")", "]")) or not _YEAR.search(text):
        return text
    for space in _grammar(convention).at_end.finditer(text):
        name, rest = text[: space.start()], text[space.end() :]
        # In "Pérez, Juan M. 1900-1950" the M. is an initial, not a mark of death.
        if not re.match(r"[A-Z]\. ", rest) and read_dates(rest, convention):
            return f"{name.rstrip(',')}, {rest}"
    return text
