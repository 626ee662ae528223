"""Keys for headings: one to compare them by, and one to file them by."""

import re
import unicodedata
from functools import cache

from lodnames.conventions import Convention, terms
from lodnames.headings.heading import Heading
from lodnames.text import roman_value, unaccented

_SPELLED_OUT = {"Æ": "AE", "Œ": "OE", "Ø": "O", "Þ": "TH", "Đ": "D", "Ð": "D", "Ł": "L", "ℓ": "L"}
_DELETED = frozenset(["Cc", "Cf", "Co", "Cs", "Lm", "Mc", "Me", "Mn"])
_NON_SORTING = re.compile("\x98[^\x9c]*\x9c")
_DIGITS = re.compile("[0-9]+")


class _Comparable(dict[int, str]):
    """What NACO makes of each character, worked out when it is first met."""

    def __missing__(self, code: int) -> str:
        decomposed = unicodedata.normalize("NFKD", chr(code).upper()).upper()
        self[code] = "".join(map(self._of, _SPELLED_OUT.get(chr(code), decomposed)))
        return self[code]

    @staticmethod
    def _of(character: str) -> str:
        category = unicodedata.category(character)
        if category in _DELETED or character in "'’[]":
            return ""
        if category == "Nd":
            return str(unicodedata.decimal(character))
        if category[0] in "LN" or category == "Sc" or character in "#&@+♭♯,":
            return _SPELLED_OUT.get(character, character)
        return " "


_COMPARABLE = _Comparable()

# The same from Latin-1 to ASCII, which is ten times as fast. What it cannot do becomes a "?".
_LATIN_DELETED = bytes(code for code in range(256) if not _COMPARABLE[code] and code != 0x98)
_LATIN = bytes(
    ord(form)
    if len(form := _COMPARABLE[code]) == 1 and form.isascii() and chr(code) != "?"
    else ord("?")
    for code in range(256)
)


def naco_key(heading: str) -> str:
    """The NACO comparison form: headings with the same key are the same heading.

    The heading counts as one subfield, so its first comma is kept wherever it stands.
    """
    key = heading.encode("latin-1", "replace").translate(_LATIN, _LATIN_DELETED).decode()
    if "?" in key:
        key = _NON_SORTING.sub("", heading).translate(_COMPARABLE)
    entry, _, rest = key.partition(",")
    entry, rest = " ".join(entry.split()), " ".join(rest.replace(",", " ").split())
    return f"{entry}, {rest}" if entry and rest else entry or rest or heading.upper()


def filing_key(heading: Heading, convention: Convention) -> str:
    """Sorts by code point, word by word: García, Zoe comes before García Márquez, Ana."""
    key = ""
    for element, mark, text in heading.parts:
        if mark:
            key += "-" if mark == " " else ","
        key += _filing_form(element, text, convention)
    return key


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
