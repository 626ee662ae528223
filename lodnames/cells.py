"""Keeps a CSV cell that starts like a formula as text in a spreadsheet, and reads it back."""

import re

# Apostrophes already in front are guarded too, so that no two texts share a guarded form.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guard(text: str) -> str:
    return "'" + text if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
