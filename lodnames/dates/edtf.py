"""Whole dates in the Extended Date/Time Format, as MARC's 046 and RDF hold them."""

import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

_DATE = r"-?[0-9]{2}[0-9X]{2}(-(0[1-9]|1[0-2]|XX)(-(0[1-9]|[12][0-9]|3[01]|XX))?)?[?~%]?"
_RANGE = rf"(\.\.{_DATE}|{_DATE}(\.\.({_DATE})?)?)"
_EDTF = re.compile(rf"{_DATE}|\[{_RANGE}(,{_RANGE})*\]|({_DATE}|\.\.)?/{_DATE}|{_DATE}/(\.\.)?")
_WITHOUT_HYPHENS = re.compile(r"(-?[0-9]{4})([0-9]{2})([0-9]{2})?")
_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")

_CODED_DATE = re.compile(
    r"(?P<one_of>\[)?(?P<year>-?[0-9]{4})(?:-?[0-9X]{2}){0,2}(?![0-9])"
    r"(?:T[0-9:.]+)?(?:Z|[+-][0-9]{2}:[0-9]{2})?"  # the time and its zone
    r"(?P<mark>[?~%]?)(?P<more>.*[\w/])?"
)
_SOME_YEAR = re.compile(r"(?<![0-9X])-?[0-9]{2}[0-9X]{2}")


def full_edtf(coded: str) -> str:
    """Turn 19160226 into 1916-02-26, and the century 15 into 15XX. Return "" if it is no date."""
    text = coded.replace(" ", "").replace("u", "X").replace("x", "X")
    text = re.sub(r"(T[0-9:.]+)?(Z|[+-][0-9]{2}:[0-9]{2})?$", "", text)
    if basic := _WITHOUT_HYPHENS.fullmatch(text):
        text = "-".join(filter(None, basic.groups()))
    elif re.fullmatch("[0-9]{2}", text):
        text += "XX"
    if _DAY.fullmatch(text):
        with suppress(ValueError):
            return date.fromisoformat(text).isoformat()
        return ""
    return text if _EDTF.fullmatch(text) else ""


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


def year_range(coded: str, open_end: int) -> tuple[int, int] | None:
    """Return the first and the last year that a date may fall in, whatever its doubts.

    A limit such as [..1500] reaches `open_end` years from its date.
    """
    years = _SOME_YEAR.findall(coded)
    if not years:
        return None
    ends = [int(year.replace("X", digit)) for year in years for digit in "09"]
    return min(ends) - open_end * coded.startswith("[.."), max(ends) + open_end * coded.endswith(
        "..]"
    )


def with_days(coded: str, readings: list[str]) -> str:
    """Add a month and a day, such as "-09-13", to a year. Several readings give a set of dates."""
    if len(_SOME_YEAR.findall(coded)) != 1:
        return coded
    dates = [_SOME_YEAR.sub(rf"\g<0>{reading}", coded) for reading in readings]
    return dates[0] if len(dates) == 1 else f"[{','.join(d.strip('[]') for d in dates)}]"


def month_and_day(coded: str) -> list[str]:
    """Return the month and the day of a certain date, as far as it has them."""
    return coded.split("-")[1:] if re.fullmatch(r"[0-9]{4}(-[0-9]{2})+", coded) else []
