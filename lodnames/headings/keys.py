"""Keys for headings: one to compare them by, and one to file them by."""

import re
import unicodedata
from collections.abc import Sequence

from lodnames.conventions import Convention, terms
from lodnames.names.segments import Part
from lodnames.text import unaccented

_SPELLED_OUT = {"Æ": "AE", "Œ": "OE", "Ø": "O", "Þ": "TH", "Đ": "D", "Ð": "D", "Ł": "L", "ℓ": "L"}
_DELETED = frozenset(["Cc", "Cf", "Co", "Cs", "Lm", "Mc", "Me", "Mn"])
_NON_SORTING = re.compile("\x98[^\x9c]*\x9c")
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10}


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


def naco_key(heading: str) -> str:
    """The NACO comparison form: headings with the same key are the same heading.

    The heading counts as one subfield, so its first comma is kept wherever it stands.
    """
    if "\x98" in heading:
        heading = _NON_SORTING.sub("", heading)
    entry, _, rest = heading.translate(_COMPARABLE).partition(",")
    entry, rest = " ".join(entry.split()), " ".join(rest.replace(",", " ").split())
    return f"{entry}, {rest}" if entry and rest else entry or rest or heading.upper()


def filing_key(parts: Sequence[Part], convention: Convention) -> str:
    """Sorts by code point, word by word: García, Zoe comes before García Márquez, Ana."""
    key = ""
    for element, mark, text in parts:
        words = "-".join(_filing_words(element, text, convention))
        key += words if not key else ("-" if mark == " " else ",") + words
    return key


def _filing_words(element: str, text: str, convention: Convention) -> list[str]:
    if element == terms.DATES:
        return [year.zfill(4) for year in re.findall(r"\d+", text)] or [naco_key(text).lower()]
    if element == terms.NUMERAL:
        values = [_ROMAN_VALUES[letter] for letter in text if letter in _ROMAN_VALUES]
        following = [*values[1:], 0]
        total = sum(-v if v < after else v for v, after in zip(values, following, strict=False))
        return [f"{total:02}"]
    if element in (terms.SURNAME, terms.FULL_SURNAME):
        particles = convention.particles
        kept = (w for w in text.split() if w not in particles or not particles[w].ignored_in_filing)
        text = " ".join(kept)
    text = text.lower().replace("·", "")
    for letter in convention.words("SeparateLetter").values():
        # @ survives the comparison form; ~ then sorts after every letter.
        text = text.replace(letter, unaccented(letter) + "@")
    return naco_key(text).lower().replace("@", "~").replace(",", "").split()
