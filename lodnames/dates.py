"""The dates of a heading: 1832-1867, 1495?-1525, fl. 1400-1470, n. 1896, ca. 1200, s. XVI."""

import re
from functools import cache
from typing import NamedTuple

from msgspec import Struct

from lodnames.conventions import Convention
from lodnames.text import roman_value

LONGEST_LIFE = 125  # years

_YEAR = re.compile(r"\d+")
_CENTURY = re.compile(r"\b(?:[IVX]+\b|\d\d?(?!\d))")
_TWO_YEARS = re.compile(r"([0-9]{4})-([0-9]{4})?")  # by far the commonest form


class Dates(Struct, frozen=True, gc=False):
    text: str  # as a heading shows them
    birth: str = ""  # in EDTF: 1832, 1495?, 1200~, -0003
    death: str = ""
    activity: str = ""  # as written

    @property
    def years(self) -> tuple[int | None, int | None]:
        """Of birth and death, however uncertain."""
        return (
            int(self.birth.rstrip("?~%")) if self.birth else None,
            int(self.death.rstrip("?~%")) if self.death else None,
        )

    @property
    def when_alive(self) -> tuple[int, int] | None:
        """The first and last years in which the person could have lived."""
        birth, death = self.years
        if birth is not None:
            return birth, birth + LONGEST_LIFE if death is None else death
        return None if death is None else (death - LONGEST_LIFE, death)

    @property
    def when_active(self) -> tuple[int, int] | None:
        """The years of our era that the period of activity covers."""
        if self.period:
            return int(self.period[0]), int(self.period[-1])
        centuries = [
            roman_value(n) if n.isalpha() else int(n)
            for n in _CENTURY.findall(self.activity.upper())
        ]
        return (100 * min(centuries) - 99, 100 * max(centuries)) if centuries else None

    @property
    def period(self) -> list[str]:
        """The first and last years of activity, where it is given in full years of our era."""
        return re.findall(r"\b\d{4}\b", self.activity)[:2]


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


def read_dates(text: str, convention: Convention) -> Dates | None:
    """None if the text is not dates."""
    if plain := _TWO_YEARS.fullmatch(text):
        return Dates(text, plain[1], plain[2] or "")
    grammar = _grammar(convention)
    text = re.sub(r" ?- ?", "-", text.strip("()[] "))
    text = re.sub(r"(?<=[\d?-])\.$|(?<=-)\.{3,}$", "", text)
    start, _, end = text.rpartition("-")
    if start and end.lower() in convention.words("OpenEndMark"):
        text = start + "-"
    elif re.fullmatch(r"\d{4}-\d\d", text):  # 1900-80, and 1875-39
        text = f"{start}-{int(start[:2]) + (end < start[2:])}{end}"
    if grammar.activity.fullmatch(text):
        return Dates(text, activity=text)
    life = grammar.life.fullmatch(text)
    if not life or not _YEAR.search(text):
        return None
    birth, death = life["birth"] or "", (life["death"] or "").lstrip("?")
    if birth == text and not grammar.circa.match(text):
        return Dates(text)  # a bare year does not say what happened in it
    if birth == text:
        return Dates(text, activity=text)
    if birth and death:
        text = f"{birth}-{death}"  # side by side, the years need no marks
    ancient = bool(grammar.before_era.search(death))  # 106-43 a.C. marks only its second year
    return Dates(text, _edtf(birth, grammar, ancient), _edtf(death, grammar, ancient))


def _edtf(text: str, grammar: _Grammar, ancient: bool) -> str:
    found = _YEAR.search(text)
    if not found:
        return ""
    year = int(found[0])
    if ancient or grammar.before_era.search(text):
        year = 1 - year  # there is a year 0 in EDTF, and none in history
    uncertain = "?" in text or bool(grammar.alternative.search(text))
    approximate = bool(grammar.circa.match(text))
    mark = "%" if uncertain and approximate else "?" * uncertain + "~" * approximate
    return f"{'-' * (year < 0)}{abs(year):04}{mark}"


def set_off_dates(text: str, convention: Convention) -> str:
    """Put a comma before dates that end the text without one."""
    if text.endswith((")", "]")) or not _YEAR.search(text):
        return text
    for space in _grammar(convention).at_end.finditer(text):
        name, rest = text[: space.start()], text[space.end() :]
        # In "Pérez, Juan M. 1900-1950" the M. is an initial, and no mark of death.
        if not re.match(r"[A-Z]\. ", rest) and read_dates(rest, convention):
            return f"{name.rstrip(',')}, {rest}"
    return text


def dates_conflict(one: Dates, other: Dates) -> bool:
    """Whether they cannot be one person's. 1900- and 1900-1980 can."""
    pairs = zip(one.years, other.years, strict=True)
    if any(a is not None and b is not None and a != b for a, b in pairs):
        return True
    alive, active = (one.when_alive, other.when_alive), (one.when_active, other.when_active)
    first, second = alive[0] or active[0], alive[1] or active[1]
    if not first or not second or one.years == other.years != (None, None):
        return False
    leeway = 0 if any(alive) else LONGEST_LIFE // 2  # two periods of activity need not overlap
    return max(first[0], second[0]) - min(first[1], second[1]) > leeway
