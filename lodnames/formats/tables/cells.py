"""A typed value from a workbook, from JSON or from Python, as the text that its user sees."""

import re
from datetime import datetime, time

_MISSING = ("nan", "NaT", "<NA>")  # how NumPy and pandas print an empty cell


def cell_text(value: object) -> str:
    """Always a plain `str`, never one of a caller's subclasses."""
    if type(value) is str and value.isascii():
        return value
    if isinstance(value, str):
        # JSON can spell half of a surrogate pair, which no output could hold.
        return value.encode(errors="surrogatepass").decode(errors="replace")
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and str(value) not in _MISSING and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None or str(value) in _MISSING else str(value)


# Apostrophes already in front are guarded too, so that no two texts share a guarded form.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guard(text: str) -> str:
    return "'" + text if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
