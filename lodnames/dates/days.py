"""Find the days and months in a text: 1947 September 13, 13 de septiembre de 1947, 13/09/1947."""

import re
from functools import cache
from typing import NamedTuple

from lodnames.conventions import load_conventions
from lodnames.dates.edtf import full_edtf
from lodnames.rdf.namespaces import SKOS
from lodnames.text import letters

DAY_FIRST, MONTH_FIRST = "day first", "month first"

TIME = r"(?:[T ]\d\d?:\d\d[\d:.]*(?: ?[AP]M|Z|[+-]\d\d:?\d\d)?)?"
_IN_FIGURES = (
    rf"(?P<year>\d{{4}})(?P<mark>[-/.])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?){TIME}",
    rf"(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark)(?P<year>\d{{4}}){TIME}",
    # 1900-10 alone is a life of ten years, so a month needs the other dash of a life beside it.
    r"(?P<year>\d{4})-(?P<month>0[1-9]|1[0-2])(?=-(?:\d{4}|$))",
    r"(?<=-)(?P<year>\d{4})-(?P<month>0[1-9]|1[0-2])$",
    r"(?P<month>0?[1-9]|1[0-2])/(?P<year>\d{4})",
)
_MAY_HAVE_A_MONTH = re.compile(r"[^\W\d]{3}|\d[-/.]\d\d?(?!\d)|/").search


class Day(NamedTuple):
    """A day or a month. Where figures leave the order open, it is read with the day first."""

    month: int
    day: int | None
    order: str = ""  # the order that its figures prove
    is_ambiguous: bool = False

    @property
    def exists(self) -> bool:
        return bool(full_edtf("2000" + self.readings()[0]))  # a leap year has every day

    def readings(self, order: str = "") -> list[str]:
        """Return what follows the year in EDTF: two readings, if the order is left open."""
        if self.day is None:
            return [f"-{self.month:02}"]
        both = [f"-{self.month:02}-{self.day:02}", f"-{self.day:02}-{self.month:02}"]
        if not self.is_ambiguous or order == DAY_FIRST:
            return both[:1]
        return both[1:] if order == MONTH_FIRST else sorted(both)


def split_days(text: str, figures: bool = True) -> tuple[str, dict[int, Day]]:
    """Return the text with only the year of each date, and the days by the place of their years.

    Without `figures`, only those dates count that a heading could have.
    """
    years, days, at = "", dict[int, Day](), 0
    patterns = _patterns(figures) if _MAY_HAVE_A_MONTH(text) else []
    while matches := [found for pattern in patterns if (found := pattern.search(text, at))]:
        first = min(matches, key=lambda found: found.start())
        years += text[at : first.start()]
        days[len(years)] = _day(first.groupdict())
        years, at = years + first["year"], first.end()
    return years + text[at:], days


def without_days(text: str) -> str:
    return split_days(text)[0] if _MAY_HAVE_A_MONTH(text) else text


def _day(parts: dict[str, str]) -> Day:
    if "first" in parts:
        first, second = int(parts["first"]), int(parts["second"])
        if first <= 12 < second:
            return Day(first, second, MONTH_FIRST)
        order = DAY_FIRST if second <= 12 < first else ""
        return Day(second, first, order, first != second and max(first, second) <= 12)
    month = parts["month"]
    number = int(month) if month.isdecimal() else _months()[letters(month)]
    return Day(number, int(parts["day"]) if parts.get("day") else None)


@cache
def _patterns(figures: bool) -> list[re.Pattern[str]]:
    conventions = load_conventions()
    names = {name for m in conventions.graph.instances("Month") for name in m.values("monthName")}
    links = "|".join(conventions.get().words("DateLinkWord"))
    month = rf"(?P<month>{'|'.join(sorted(names | set(_months())))})(?![^\W\d])\.?"
    link = rf"(?:[-/]|,? (?:(?:{links}) ?)?)"
    year, day = r"(?P<year>\d{3,4})", r"(?P<day>\d\d?)[ºo°]?"
    forms = [
        rf"{year} {month}(?: {day})?",
        rf"{year}-{month}-{day}",
        rf"{day}{link}{month}{link}{year}",
    ]
    if figures:
        forms += [rf"(?<![^\W\d]){month}(?: {day})?{link}{year}", *_IN_FIGURES]
    else:  # Beside a name, as in "Ana Mayo, 1950-", a month before a year may be a surname.
        in_lower_case = rf"(?<![^\W\d])(?=(?-i:[a-z])){month} (?:{links}) {year}"
        forms += [rf"(?<=-){month}{link}{year}", in_lower_case]
    return [re.compile(rf"(?<!\d){form}(?!\d)", re.IGNORECASE) for form in forms]


@cache
def _months() -> dict[str, int]:
    return {
        letters(name): int(month.value(SKOS + "notation"))
        for month in load_conventions().graph.instances("Month")
        for name in month.values("monthName")
    }
