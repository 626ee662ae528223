"""The coded dates of authority records (EDTF and ISO 8601), in the forms of the dates column."""

import re

from lodnames.formats.tables.years import life_span

_YEAR = re.compile(r"(?P<one_of>\[)?(?P<year>\d{4})(?:-?[\dX]{2}){0,2}(?P<mark>[?~%]?)(?!\d)")
_CENTURY = re.compile(r"([01]\d|20)(?:XX|uu)?")
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


def life_dates(birth: str, death: str) -> str:
    """1495? and 1525-03-02 give 1495?-1525. Years before the common era give nothing."""
    if birth.startswith("-") or death.startswith("-"):
        return ""
    return life_span(_year(birth), _year(death))


def activity_dates(start: str, end: str) -> str:
    """1400 and 1470 give fl. 1400-1470; the century 15 gives s. XVI."""
    ends = list(dict.fromkeys(filter(None, (start, end))))
    if years := "-".join(filter(None, map(_year, ends))):
        return f"fl. {years}"
    centuries = [divmod(int(m[1]) + 1, 10) for m in map(_CENTURY.fullmatch, ends) if m]
    numerals = "-".join("X" * tens + _UNITS[units] for tens, units in centuries)
    return numerals and f"s. {numerals}"


def _year(coded: str) -> str:
    found = _YEAR.match(coded)
    if not found:
        return ""
    about = "ca. " if found["mark"] in ("~", "%") else ""
    doubt = "?" if found["mark"] in ("?", "%") or found["one_of"] else ""
    return f"{about}{int(found['year'])}{doubt}"
