"""Build regular expressions in the dialect that every SHACL engine understands.

That dialect has no lookahead, Unicode categories, non-capturing groups or inline flags.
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
    """Make the pattern accept any kind of space, spaces at either end, and MARC's full stop."""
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
    """Return each form as it is, without accents, and decomposed as in MARC records."""
    return {
        spelling
        for form in forms
        for spelling in (form, unaccented(form), unicodedata.normalize("NFD", form))
    }


def words(forms: Iterable[str], written: Callable[[str], str] = exactly) -> str:
    return either(map(written, spellings(forms)))


def prefixes(forms: Iterable[str], written: Callable[[str], str] = exactly) -> str:
    """Match any of the forms and the space after it. An elided form has no space."""
    return words((form if form.endswith("'") else form + " " for form in forms), written)


def folded_words(keys: Iterable[str]) -> str:
    """Match capitalised words with any accents, given their unaccented keys."""
    return either("".join(map(_any_accent, key.capitalize())) for key in keys)


@cache
def _any_accent(letter: str) -> str:
    forms = "".join(c for c in map(chr, range(0xC0, 0x100)) if unaccented(c) == letter)
    return f"[{letter}{forms}]" if forms else exactly(letter)


def reversed_years() -> list[Ban]:
    """Ban a second year that has a lower digit than the first, unless an earlier digit is higher.

    These are patterns because a query for each record would double the time of a validation.
    """

    def differing_digit(places: Iterable[int], *, second_is_lower: bool) -> str:
        pairs = [(f"{d}", f"[0-{d - 1}]") for d in range(1, 10)]
        spans = (
            r"\??-".join(
                "[0-9]" * place + digit + "[0-9]" * (3 - place)
                for digit in (pair if second_is_lower else reversed(pair))
            )
            for place in places
            for pair in pairs
        )
        return rf"(, | \(){either(spans)}\??\)?$"

    return [
        Ban(
            differing_digit([place], second_is_lower=True),
            differing_digit(range(place), second_is_lower=False),
        )
        for place in range(4)
    ]
