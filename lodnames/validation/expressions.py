"""Regular expressions in the dialect that every SHACL engine reads alike.

That leaves out lookahead, Unicode categories, groups that do not capture, and inline flags.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from lodnames.text import unaccented

NOTHING = r"[^\s\S]"
CAPITAL = "[A-ZÀ-ÖØ-Þ]"

_SPECIAL = re.compile(r"[\\.^$|?*+()\[\]{}]")
_TOKEN = re.compile(r"\\.|\[(?:\\.|[^\]])+\]|[ ^$]")  # an escape, a class, a space or an anchor
_LOOSE = {"^": r"^\s*", "$": r"\.?\s*$"}


class Ban(NamedTuple):
    """A heading may not match the pattern, unless it matches the exception too."""

    pattern: str
    unless: str = NOTHING


def loosely(pattern: str) -> str:
    """Also with any kind of space, with spaces at either end, and with MARC's final stop."""
    return _TOKEN.sub(lambda token: _LOOSE.get(token[0], token[0].replace(" ", r"\s")), pattern)


def either(patterns: Iterable[str]) -> str:
    return f"({'|'.join(sorted(set(patterns))) or NOTHING})"


@cache
def exactly(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", text).replace("'", "['’]")


@cache
def any_case(text: str) -> str:
    return "".join(
        f"[{c.upper()}{c.lower()}]" if c.swapcase() != c and len(c.upper()) == 1 else exactly(c)
        for c in text
    )


def spellings(forms: Iterable[str]) -> set[str]:
    """Each form as it is, without accents, and with its accents apart as MARC records have them."""
    return {
        spelling
        for form in forms
        for spelling in (form, unaccented(form), unicodedata.normalize("NFD", form))
    }


def words(forms: Iterable[str], written: Callable[[str], str] = exactly) -> str:
    return either(map(written, spellings(forms)))


def prefixes(forms: Iterable[str], written: Callable[[str], str] = exactly) -> str:
    """Each form with the space that parts it from the next word; an elided form needs none."""
    return words((form if form.endswith("'") else form + " " for form in forms), written)


def folded_words(keys: Iterable[str]) -> str:
    """Capitalised words that are known only without their accents."""
    return either("".join(map(_accented, key.capitalize())) for key in keys)


@cache
def _accented(letter: str) -> str:
    forms = "".join(c for c in map(chr, range(0xC0, 0x100)) if unaccented(c) == letter)
    return f"[{letter}{forms}]" if forms else exactly(letter)
