"""Make the keys of a heading: one to compare it with others, and one to file it."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from lodnames.conventions import Convention, terms
from lodnames.text import Memo, roman_value, unaccented

_SPELLED_OUT = {"Æ": "AE", "Œ": "OE", "Ø": "O", "Þ": "TH", "Đ": "D", "Ð": "D", "Ł": "L", "ℓ": "L"}
_DELETED = frozenset(["Cc", "Cf", "Co", "Cs", "Lm", "Mc", "Me", "Mn"])
_NON_SORTING = re.compile("\x98[^\x9c]*\x9c")
_DIGITS = re.compile("[0-9]+")


def _comparable_form(code: int) -> str:
    """Return what NACO makes of one character."""
    character = chr(code)
    decomposed = unicodedata.normalize("NFKD", character.upper()).upper()
    return "".join(map(_compare_as, _SPELLED_OUT.get(character, decomposed)))


def _compare_as(character: str) -> str:
    category = unicodedata.category(character)
    if category in _DELETED or character in "'’[]":
        return ""
    if category == "Nd":
        return str(unicodedata.decimal(character))
    if category[0] in "LN" or category == "Sc" or character in "#&@+♭♯,":
        return _SPELLED_OUT.get(character, character)
    return " "


_COMPARABLE = Memo(_comparable_form)


def naco_key(heading: str) -> str:
    """Return the NACO comparison form. Headings with the same key are the same heading.

    The heading counts as one subfield, so its first comma is kept wherever it stands.
    """
    text = _NON_SORTING.sub("", heading) if "\x98" in heading else heading
    entry, _, rest = text.translate(_COMPARABLE).partition(",")
    words = f"{entry.rstrip()}, {rest.replace(',', ' ')}".split()
    return " ".join(words).strip(", ") or heading.upper()


def filing_key(parts: Iterable[tuple[str, str, str]], convention: Convention) -> str:
    """Return a key that sorts word by word: "García, Zoe" before "García Márquez, Ana"."""
    key = ""
    for element, mark, text in parts:
        if mark:
            key += "-" if mark == " " else ","
        key += _filing_form(element, text, convention)
    return key


@lru_cache(maxsize=4096)
def _filing_form(element: str, text: str, convention: Convention) -> str:
    if element == terms.DATES and (years := _DIGITS.findall(text)):
        return "-".join([year.zfill(4) for year in years])
    if element == terms.NUMERAL:
        return f"{roman_value(text.partition('.')[0].upper()):02}"
    replacements = _filing_replacements(convention, element in (terms.SURNAME, terms.FULL_SURNAME))
    for written, filed in replacements:
        if written in text:
            text = text.replace(written, filed)
    return naco_key(text).lower().replace(" ", "-").replace("@", "~")


@cache
def _filing_replacements(convention: Convention, in_surnames: bool) -> list[tuple[str, str]]:
    ignored = (p.form for p in convention.particles.values() if p.ignored_in_filing and in_surnames)
    letters = convention.words("SeparateLetter").values()
    return [
        ("·", ""),
        (",", " "),
        *((f" {form} ", " ") for form in ignored),
        # @ survives the comparison form, and as ~ then sorts after every letter.
        *((cased, unaccented(cased) + "@") for one in letters for cased in (one, one.upper())),
    ]
