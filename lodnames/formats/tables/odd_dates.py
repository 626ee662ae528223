"""Finds the date cells that hold a serial number, a default or an impossible year."""

import re
from collections.abc import Iterator, Sequence
from datetime import timedelta

from lodnames import limits
from lodnames.dates.days import TIME
from lodnames.formats.tables.columns import DATE_FIELDS, Cells, Layout
from lodnames.formats.tables.repairs import CellRepair, Mended
from lodnames.formats.tables.vocabulary import words_of
from lodnames.formats.tables.years import DAY_ZERO, plain_year
from lodnames.inputs.streams import ReadOptions
from lodnames.messages import review_flag

_SERIAL = re.compile(r"(\d{4,5}|[1-9]\d?[.,]\d{3})(?:[.,]\d+)?")
_SERIALS = range(2_200, 73_051)  # days from 1906 to 2099; a smaller number is taken as a year
_DAY = re.compile(rf"(?:(\d{{1,4}})[-/.](\d\d?)[-/.](\d{{1,4}})|(\d{{4}})(\d\d)(\d\d)){TIME}")
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_PAST = r"(?:1\d{3}|20[01]\d)"
_PAST_YEARS = re.compile(rf"(?:{_PAST}?+(?:-{_PAST}?+)?+\n)*+")  # a cell on each line
_WITH_YEARS = re.compile(r"(?:\d\d?[-/.]\d\d?[-/.])?(\d{4})(?:-\d\d-\d\d|-(\d{4})?)?")


def date_repairs(
    layout: Layout, sample: Sequence[Cells], source: str, options: ReadOptions
) -> Iterator[CellRepair]:
    columns = {field: layout.places[field][0] for field in DATE_FIELDS if field in layout.places}
    first = [row[at].strip() for row in sample for at in columns.values() if at < len(row)]
    numbers = [cell for cell in first if _SERIAL.fullmatch(cell)]
    serials = [cell for cell in numbers if _serial_day(cell)]
    is_plain = len(serials) > 1 and len(serials) * 2 > len(numbers)
    if is_plain:
        options.notify(
            f"{source}: numbers such as {serials[0]} are read as a spreadsheet's days since 1900, "
            f"so that one is {_serial_day(serials[0])}"
        )
    for field, at in columns.items():
        column = _DateColumn(field, is_plain)
        yield CellRepair(at, column.has_odd_cell, column.mend)


def _serial_day(cell: str) -> str:
    found = _SERIAL.fullmatch(cell)
    days = int(re.sub("[.,]", "", found[1])) if found else 0
    return (DAY_ZERO + timedelta(days)).isoformat() if days in _SERIALS else ""


def _figures(cell: str) -> set[str]:
    """Return each way to write the cell as year, month and day, even if there is no such day."""
    if not (found := _DAY.fullmatch(cell)):
        return {cell}
    first, second, third = filter(None, found.groups())
    orders = (
        [(first, second, third)]
        if len(first) > 2
        else [(third, second, first), (third, first, second)]
    )
    return {f"{year:0>4}-{month:0>2}-{day:0>2}" for year, month, day in orders if len(year) > 2}


class _DateColumn:
    def __init__(self, field: str, has_serials: bool) -> None:
        self._field, self._has_serials = field, has_serials
        self._sound: set[str] = set()  # most cells repeat, and need no second look
        odd = {date[:4] for date in words_of("emptyDate") | words_of("defaultDate")}
        self._usual_years = {None, *map(str, range(1000, limits.LATEST_BIRTH + 1))} - odd

    def has_odd_cell(self, cells: Cells) -> bool:
        if not self._has_serials and _PAST_YEARS.fullmatch("\n".join(cells) + "\n"):
            return False
        for cell in set(cells) - self._sound:
            found = not self._has_serials and _WITH_YEARS.fullmatch(cell)
            is_usual = found and self._usual_years.issuperset(found.groups())
            if not is_usual and self.mend(cell, 0) != (cell, None):
                return True
            if len(self._sound) < limits.REMEMBERED_CELLS:
                self._sound.add(cell)
        return False

    def mend(self, cell: str, number: int) -> Mended:
        text = cell.strip()
        if not words_of("emptyDate").isdisjoint(_figures(text)):
            return "", review_flag("EmptyDate", text)
        if not words_of("defaultDate").isdisjoint(_figures(text)):
            return cell, review_flag("DefaultDate", text)
        day, year = _serial_day(text), plain_year(text)
        if self._is_future(day or year):
            return day or cell, review_flag("FutureYear", text)
        if day:
            return day, None if self._has_serials else review_flag("SerialDate", text, day)
        if self._has_serials and _SERIAL.fullmatch(text):
            return cell, review_flag("YearAmongSerials", text)
        if year.isdecimal() and len(year) < 3:
            return cell, review_flag("ShortYear", text)
        return cell, None

    def _is_future(self, text: str) -> bool:
        is_birth = self._field != "death" and not text.startswith("-")
        years = [int(year) for year in _YEAR.findall(text)]
        limit = limits.LATEST_BIRTH if is_birth else limits.LATEST_DEATH
        return bool(years) and (years[0] > limit or max(years) > limits.LATEST_DEATH)
