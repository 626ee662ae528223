"""Read and write dates, as a heading shows them (1495?-1525, s. XVI) and in EDTF (1495?, 15XX)."""

import re
from functools import cache, partial
from typing import NamedTuple

from msgspec import Struct

from lodnames.conventions import Convention, load_conventions
from lodnames.rdf.subjects import Description
from lodnames.text import fold, memoize, roman_value

PLAIN_YEARS = "[0-9]{4}-(?:[0-9]{4})?"  # the pattern of the commonest dates: 1832-1867, 1896-

_MARKS = (
    *("BornMark", "DiedMark", "ActiveMark", "CircaMark", "CenturyMark"),
    *("BeforeEraMark", "EraMark", "OrMark", "OpenEndMark"),
)
_YEAR = re.compile(r"\d+")
_LONG_YEAR = re.compile(r"[0-9]{3,4}")
_CENTURY = re.compile(r"\b(?:[IVX]+\b|\d\d?(?!\d))")
_DASH = re.compile(r" ?- ?")
_CLOSING_DOTS = re.compile(r"(?<=[\d?-])\.$|(?<=-)\.{3,}$")
_SHORT_DEATH = re.compile(r"\d{4}-\d\d")  # 1900-80, or 1875-39
_CODED_DATE = re.compile(
    r"(?P<one_of>\[)?(?P<year>-?[0-9]{4})(?:-?[0-9X]{2}){0,2}(?![0-9])"
    r"(?:T[0-9:.]+)?(?:Z|[+-][0-9]{2}:[0-9]{2})?"  # the time and its zone
    r"(?P<mark>[?~%]?)(?P<more>.*[\w/])?"
)
_CODED_CENTURY = re.compile(r"([01]\d|20)(?:XX|uu)?")
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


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


def read_dates(text: str, convention: Convention) -> Dates | None:
    """Return None if the text is not dates. The convention supplies the marks, such as "fl."."""
    return _grammar_of(convention).read(text)


def set_off_dates(text: str, convention: Convention) -> str:
    """Put a comma before dates that end the text without one."""
    if not _YEAR.search(text) or text.endswith((")", "]")):
        return text
    for space in _grammar_of(convention).at_end.finditer(text):
        name, rest = text[: space.start()], text[space.end() :]
        # In "Pérez, Juan M. 1900-1950" the M. is an initial, not a mark of death.
        if not re.match(r"[A-Z]\. ", rest) and read_dates(rest, convention):
            return f"{name.rstrip(',')}, {rest}"
    return text


def first_year(text: str) -> str:
    """Return the first number of three or four digits, such as the year of a full date."""
    found = _LONG_YEAR.search(text)
    return found[0] if found else ""


class _Grammar:
    """The patterns of dates that are written with one set of marks."""

    def __init__(self, words: tuple[tuple[str, ...], ...]) -> None:
        """`words` holds the forms of each of the roles in `_MARKS`."""
        self.read = memoize(self._read)  # A long list repeats the same few thousand dates.
        self._code_year = memoize(self._find_coded_year)
        forms = dict(zip(_MARKS, words, strict=True))
        mark = {role: _any_of(listed) for role, listed in forms.items()}
        born, died, active = mark["BornMark"], mark["DiedMark"], mark["ActiveMark"]
        circa, century = mark["CircaMark"], mark["CenturyMark"]
        era = f"(?: ?(?:{mark['BeforeEraMark']}|{mark['EraMark']}))?"
        alternative = rf"(?:/| {mark['OrMark']} )\d{{1,4}}"
        year = rf"(?:{circa} ?)?¿?[0-9]{{1,4}}(?:{alternative})?\??{era}"
        birth = rf"(?:{born} ?)?(?P<birth>{year})|\?"
        centuries = rf"(?:{century} ?(?:[IVX]+|\d\d?)(?:[-/][IVX\d]+)?|\d\d?\w\w {century}){era}"
        compile = partial(re.compile, flags=re.IGNORECASE)
        self._life = compile(rf"(?:{birth})?(?:(?:-|-?{died} ?)(?P<death>{year}|\?)?)?")
        self._activity = compile(rf"{active} ?(?:{year}(?:-{year})?|{centuries})|{centuries}")
        self._circa, self._alternative = compile(circa), compile(alternative)
        self._before_era = compile(mark["BeforeEraMark"] + "$")
        self._open_ends = set(map(fold, forms["OpenEndMark"]))
        # Without a comma or a bracket, only a year of three digits or more is taken for a date.
        self.at_end = compile(rf"\s(?=.*\d{{3}})(?={active}|{born}|{died}|{circa}|[-¿\d])")

    def _read(self, text: str) -> Dates | None:
        text = self._normalize(text)
        if self._activity.fullmatch(text):
            return Dates(text, activity=text)
        life = self._life.fullmatch(text)
        if not life or not _YEAR.search(text):
            return None
        birth, death = life["birth"] or "", (life["death"] or "").lstrip("?")
        if birth == text and not self._circa.match(text):
            return Dates(text)  # A year alone does not say what happened in it.
        if birth == text:
            return Dates(text, activity=text)
        if birth and death:
            text = join_years(birth, death)  # Two years together need no marks of birth and death.
        ancient = bool(self._before_era.search(death))  # "106-43 a.C." marks only one year.
        return Dates(text, self._code_year((birth, ancient)), self._code_year((death, ancient)))

    def _normalize(self, text: str) -> str:
        """Remove brackets and stray punctuation, and complete an open or abbreviated end."""
        text = _CLOSING_DOTS.sub("", _DASH.sub("-", text.strip("()[] ")))
        start, _, end = text.rpartition("-")
        if start and end.lower() in self._open_ends:
            return start + "-"
        if _SHORT_DEATH.fullmatch(text):
            century = int(start[:2]) + 1 if end < start[2:] else int(start[:2])
            return f"{start}-{century}{end}"
        return text

    def _find_coded_year(self, written: tuple[str, bool]) -> str:
        """Write one year in EDTF. If it is ancient, it is before our era even without a mark."""
        text, ancient = written
        found = _YEAR.search(text)
        if not found:
            return ""
        year = int(found[0])
        if ancient or self._before_era.search(text):
            year = 1 - year  # EDTF has a year 0, and the calendar does not.
        uncertain = "?" in text or bool(self._alternative.search(text))
        return write_edtf(CodedYear(year, uncertain, bool(self._circa.match(text))))


_shared_grammar = cache(_Grammar)


@memoize
def _grammar_of(convention: Convention) -> _Grammar:
    """Conventions that have the same marks share a grammar, and so share its cache."""
    return _shared_grammar(tuple(tuple(convention.words(role).values()) for role in _MARKS))


def _any_of(forms: tuple[str, ...]) -> str:
    """Make a pattern for a mark, which people type with or without its stops and spaces."""
    longest_first = map(re.escape, sorted(forms, key=len, reverse=True))
    spelled = (form.replace(r"\ ", " ?").replace(r"\.", r"\.? ?") for form in longest_first)
    return f"(?:{'|'.join(spelled)})"


class CodedYear(NamedTuple):
    """A year as EDTF counts it: 0 is 1 BC, and -1 is 2 BC."""

    number: int
    uncertain: bool = False
    approximate: bool = False


def read_edtf(coded: str) -> CodedYear | None:
    """Return the year of a date. The first year of a set or of an interval is uncertain."""
    found = _CODED_DATE.match(coded)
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
    centuries = [divmod(int(m[1]) + 1, 10) for m in map(_CODED_CENTURY.fullmatch, ends) if m]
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
