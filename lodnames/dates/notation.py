"""Read and write dates, as a heading shows them (1495?-1525, s. XVI) and in EDTF (1495?, 15XX)."""

import re
from functools import cache, partial

from msgspec import Struct
from msgspec.structs import replace

from lodnames.conventions import Convention, load_conventions
from lodnames.dates.days import Day, split_days
from lodnames.dates.edtf import CodedYear, read_edtf, with_days, write_edtf, year_range
from lodnames.rdf.subjects import Description
from lodnames.text import fold, memoize, roman_value

PLAIN_YEARS = "[0-9]{4}-(?:[0-9]{4})?"  # the pattern of the commonest dates: 1832-1867, 1896-
LONGEST_LIFE = 125  # years

_MARKS = (
    *("BornMark", "DiedMark", "ActiveMark", "CircaMark", "CenturyMark"),
    *("BeforeEraMark", "EraMark", "OrMark", "OpenEndMark"),
    *("NoLaterMark", "NoEarlierMark", "BetweenMark", "AndMark"),
)
_PLAIN_YEARS = re.compile(PLAIN_YEARS)
_YEAR = re.compile(r"\d+")
_LONG_YEAR = re.compile(r"[0-9]{3,4}")
_CENTURY = re.compile(r"\b(?:[IVX]+\b|\d\d?(?!\d))")
_DASH = re.compile(r" ?- ?")
_CLOSING_DOTS = re.compile(r"(?<=[\d?-])\.$|(?<=-)\.{3,}$")
_SHORT_DEATH = re.compile(r"\d{4}-\d\d")  # 1900-80, or 1875-39
_UNKNOWN_DIGITS = r"[12][0-9](?:[0-9][xu]|xx|uu|\?\?)"  # 195X, 19??
_DECADE = re.compile(r"0(1[0-9]{2}|20[0-2])\?")  # "195?" was coded as a year, but may be the 1950s
_BARE_DOUBT = re.compile(r"(?<![\d¿])[12]\d\d\?(?:-|$)")
_CODED_CENTURY = re.compile(r"([01]\d|20)(?:XX|uu)?")
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


class Dates(Struct, frozen=True, gc=False):
    text: str  # as a heading shows them
    birth: str = ""  # in EDTF: 1832, 1495?, 1200~, -0003, 1947-09-13, 195X, [..1500]
    death: str = ""
    activity: str = ""  # as written

    @property
    def years(self) -> tuple[int | None, int | None]:
        """The years of birth and death, even if they are uncertain. A decade or a limit is none."""
        return _year_of(self.birth), _year_of(self.death)

    @property
    def period(self) -> list[str]:
        """The first and last years of activity, if they are written with four digits."""
        return re.findall(r"\b\d{4}\b", self.activity)[:2]

    @property
    def centuries(self) -> list[int]:
        """The centuries of activity, whether they are in Roman or in Arabic numerals."""
        numerals = _CENTURY.findall(self.activity.upper())
        return [roman_value(n) if n.isalpha() else int(n) for n in numerals]


@memoize
def _year_of(coded: str) -> int | None:
    year = None if ".." in coded else read_edtf(coded)
    return year.number if year else None


def read_dates(text: str, convention: Convention) -> Dates | None:
    """Return None if the text is not dates. The convention supplies the marks, such as "fl."."""
    return _grammar_of(convention).read(text)


def read_full_dates(text: str, convention: Convention, order: str = "") -> Dates | None:
    """Read dates that may give their days in figures, with the day and the month in this order."""
    return _grammar_of(convention).with_days(*split_days(text), order)


def set_off_dates(text: str, convention: Convention) -> str:
    """Put a comma before dates that end the text without one."""
    if not _YEAR.search(text) or text.endswith((")", "]")):
        return text
    for space in _grammar_of(convention).at_end.finditer(text):
        name, rest = text[: space.start()], text[space.end() :]
        if _LONG_YEAR.search(name.rpartition(",")[2]):
            break  # The dates began earlier, in a form that we do not know.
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
        no_later, no_earlier, between = (
            mark[r] for r in ("NoLaterMark", "NoEarlierMark", "BetweenMark")
        )
        year = (
            rf"(?:(?:{no_later}|{no_earlier}) )?(?:{circa} ?)?¿?"
            rf"(?:{_UNKNOWN_DIGITS}|[0-9]{{1,4}}(?:{alternative})?)\??{era}"
        )
        year = rf"(?:{year}|{between} [0-9]{{1,4}} {mark['AndMark']} [0-9]{{1,4}}{era})"
        birth = rf"(?:{born} ?)?(?P<birth>{year})|\?"
        centuries = rf"(?:{century} ?(?:[IVX]+|\d\d?)(?:[-/][IVX\d]+)?|\d\d?\w\w {century}){era}"
        compile = partial(re.compile, flags=re.IGNORECASE)
        self._life = compile(rf"(?:{birth})?(?:(?:-|-?{died} ?)(?P<death>{year}|\?)?)?")
        self._activity = compile(rf"{active} ?(?:{year}(?:-{year})?|{centuries})|{centuries}")
        self._circa, self._between = compile(rf"(?<!\w){circa} ?¿?\d"), compile(between)
        self._no_later, self._no_earlier = compile(no_later), compile(no_earlier)
        self._short_alternative = compile(rf"(?:/| {mark['OrMark']} )\d\d?(?!\d)")
        self._unknown_digits = compile(_UNKNOWN_DIGITS)
        self._before_era = compile(mark["BeforeEraMark"] + "$")
        self._open_ends = set(map(fold, forms["OpenEndMark"]))
        # Without a comma or a bracket, only a year of three digits or more is taken for a date.
        opening = "|".join([active, born, died, circa, no_later, no_earlier, between])
        self.at_end = compile(rf"\s(?=.*\d{{3}})(?={opening}|[-¿\d])")

    def _read(self, text: str) -> Dates | None:
        if _PLAIN_YEARS.fullmatch(text):
            return Dates(text, *text.split("-"))
        text = self._normalize(text)
        years, days = split_days(text, figures=False)
        if not days:
            return self._read_years(text)
        dates = self.with_days(years, days) if all(day.exists for day in days.values()) else None
        return replace(dates, text=text) if dates else None

    def with_days(self, years: str, days: dict[int, Day], order: str = "") -> Dates | None:
        """Read the years, and add each day to the birth or to the death."""
        dates = self._read_years(self._normalize(years))
        if not dates:
            return None
        birth, death = dates.birth, dates.death
        if days and self._short_alternative.search(years):
            return None  # In "1947 September 13 or 14", the 14 is no year.
        for at, day in days.items():
            if birth and not _YEAR.search(years[:at]):
                birth = with_days(birth, day.readings(order))
            else:
                death = with_days(death, day.readings(order))
        return replace(dates, birth=birth, death=death)

    def _read_years(self, text: str) -> Dates | None:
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
        coded = self._code_year((birth, ancient)), self._code_year((death, ancient))
        return Dates(text, *(_as_decades(*coded) if _BARE_DOUBT.search(text) else coded))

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
        numbers = _YEAR.findall(text)
        if not numbers:
            return ""
        if unknown := self._unknown_digits.search(text):
            years = [re.sub(r"\D", "X", unknown[0])]
        else:
            is_ancient = ancient or bool(self._before_era.search(text))
            # EDTF has a year 0, and the calendar does not.
            counted = [1 - int(n) for n in numbers] if is_ancient else _in_full(numbers)
            doubts = "?" in text, bool(self._circa.search(text))
            years = [write_edtf(CodedYear(year, *doubts)) for year in sorted(set(counted))]
        if self._no_later.match(text):
            return f"[..{years[-1]}]"
        if self._no_earlier.match(text):
            return f"[{years[0]}..]"
        separator = ".." if self._between.match(text) else ","
        return f"[{separator.join(years)}]" if len(years) > 1 else years[0]


def _in_full(numbers: list[str]) -> list[int]:
    """Complete the second of two years, as in 1510/11 or 1599/00."""
    first, unit = int(numbers[0]), 10 ** len(numbers[-1])
    if len(numbers[-1]) >= min(len(numbers[0]), 3):
        return list(map(int, numbers))
    return [first, first + (int(numbers[-1]) - first + unit // 2) % unit - unit // 2]


def _as_decades(birth: str, death: str) -> tuple[str, str]:
    """Read "195?" as the 1950s, unless that makes an impossible life, as in "185?-254?"."""
    first, last = (_DECADE.sub(r"\1X", coded) for coded in (birth, death))
    born, died = year_range(first, LONGEST_LIFE), year_range(last, LONGEST_LIFE)
    if born and died and not (born[0] <= died[1] and died[0] - born[1] <= LONGEST_LIFE):
        return birth, death
    return first, last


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
    if _DECADE.fullmatch(coded):
        return coded  # Its zero shows that it is no decade.
    return _with_mark("CircaMark", text) if year.approximate else text
