"""Whole dates in the Extended Date/Time Format, as MARC's 046 and RDF hold them."""

import re
from contextlib import suppress
from datetime import date

_DATE = r"-?[0-9]{2}[0-9X]{2}(-(0[1-9]|1[0-2]|XX)(-(0[1-9]|[12][0-9]|3[01]|XX))?)?[?~%]?"
_RANGE = rf"(\.\.{_DATE}|{_DATE}(\.\.({_DATE})?)?)"
_EDTF = re.compile(rf"{_DATE}|\[{_RANGE}(,{_RANGE})*\]|({_DATE}|\.\.)?/{_DATE}|{_DATE}/(\.\.)?")
_WITHOUT_HYPHENS = re.compile(r"(-?[0-9]{4})([0-9]{2})([0-9]{2})?")
_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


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
