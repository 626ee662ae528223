"""Repair the years that a spreadsheet has changed: 1964.0, 1.964, 09/10/1964 or a serial date."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date
from functools import lru_cache

from lodnames.dates import PLAIN_YEARS, join_years
from lodnames.dates.days import TIME
from lodnames.errors import InputError
from lodnames.formats.tables.columns import DATE_FIELDS, Cells, Layout
from lodnames.formats.tables.vocabulary import known_value
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Fact

_SPAN = re.compile(PLAIN_YEARS).fullmatch  # such dates need no repair
_NUMBER = re.compile(r"(-?)(?:([12])[.,' ])?(\d{3,4})(?:[.,]0{1,2})?")
_EXPONENT = re.compile(r"\d[.,]\d{3,}[Ee]\+?0*3")
_YEAR_FIRST = re.compile(rf"\+?(\d{{4}})[-/.](\d\d?)[-/.](\d\d?){TIME}")
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.](\d{{4}}){TIME}")
_MONTH_IN_WORDS = re.compile(r"(?:\d\d?[-/ ]\D{3,20}|[^\W\d]{3,10}\.? \d\d?,? )(\d{4})")

DAY_ZERO = date(1899, 12, 30)
_YEARS = range(1000, 2100)


@lru_cache(maxsize=4096)
def plain_year(cell: str, serial: bool = False) -> str:
    """Return the year of a number or of a full date. Any other text is left for `read_dates`.

    With `serial`, a date stands for the number under which the spreadsheet stores it.
    """
    text = unicodedata.normalize("NFKC", cell).strip()
    if known_value("dates", text) == "":
        return ""
    if number := _NUMBER.fullmatch(text):
        return "".join(number.groups(""))
    if _EXPONENT.fullmatch(text):
        return f"{float(text.replace(',', '.')):g}"
    if serial and (year := serial_year(text)):
        return str(year)
    if full := _YEAR_FIRST.fullmatch(text) or _MONTH_IN_WORDS.fullmatch(text):
        return full[1].lstrip("0")
    if full := _YEAR_LAST.fullmatch(text):
        return full[3].lstrip("0")
    return text


def names_a_day(cell: str) -> bool:
    return _MONTH_IN_WORDS.fullmatch(cell) is not None


def life_span(birth: str, death: str) -> str:
    """Join two cells, although the first may end with a dash or the second begin with one."""
    return join_years(birth.removesuffix("-"), death.removeprefix("-"))


def _days_in_figures(cells: Iterable[str]) -> list[str]:
    """Return the distinct cells that give a day, a month and a year in figures."""
    return [cell for cell in dict.fromkeys(map(str.strip, cells)) if _possible_days(cell)]


def serial_year(cell: str) -> int | None:
    """Recover a year from a cell formatted as a date, which shows 1964 as 17 May 1905."""
    years = {(day - DAY_ZERO).days for day in _possible_days(cell)}
    return years.pop() if len(years) == 1 and min(years) in _YEARS else None


def may_be_serial(cell: str) -> bool:
    return any((day - DAY_ZERO).days in _YEARS for day in _possible_days(cell))


def _possible_days(cell: str) -> list[date]:
    if full := _YEAR_FIRST.fullmatch(cell):
        orders = [full.group(1, 2, 3)]
    elif full := _YEAR_LAST.fullmatch(cell):
        orders = [full.group(3, 2, 1), full.group(3, 1, 2)]
    else:
        return []
    days = []
    for order in orders:
        try:
            days.append(date(*map(int, order)))
        except ValueError:
            continue
    return days


class DateColumns:
    """Reads the columns `dates`, `birth` and `death` of one table."""

    def __init__(
        self, layout: Layout, sample: Sequence[Cells], source: str, options: ReadOptions
    ) -> None:
        self._columns = [layout.places.get(field, [-1])[0] for field in DATE_FIELDS]
        self._only_span = self._columns[1:] == [-1, -1]
        seen = _days_in_figures(
            row[at] for row in sample for at in self._columns if 0 <= at < len(row)
        )
        doubtful = bool(seen) and all(map(may_be_serial, seen))
        self._serial = doubtful and len(seen) > 2
        if self._serial and not all(map(serial_year, seen)):
            raise InputError(
                f"{source}: dates such as {seen[0]} seem to be years that a spreadsheet showed as "
                "days; format the column as numbers, or write the years"
            )
        if doubtful:
            options.notify(
                f"{source}: {seen[0]} is read as the year {plain_year(seen[0], self._serial)}; a "
                "year in a cell formatted as a date shows as a day in 1902-1905, "
                "so check such cells"
            )

    def years(self, cells: Cells) -> str:
        if self._only_span and (not (span := cells[self._columns[0]]) or _SPAN(span)):
            return span
        span, birth, death = [
            plain_year(cells[at], self._serial) if at >= 0 else "" for at in self._columns
        ]
        return span or life_span(birth, death)

    def as_typed(self, cells: Cells) -> tuple[Fact, ...]:
        """Return each cell as a fact named for its column, which `with_full_dates` then reads."""
        typed = [
            (f, cells[at].strip())
            for f, at in zip(DATE_FIELDS, self._columns, strict=True)
            if at >= 0
        ]
        return tuple(
            Fact(f, text) for f, text in typed if text and not (self._serial and serial_year(text))
        )
