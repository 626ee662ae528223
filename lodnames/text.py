"""Operations on text that every layer needs."""

import re
import unicodedata

_APOSTROPHES = re.compile("[’‘ʼ´`′]")
_HYPHENS = re.compile("[\u2010-\u2015\u2212]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
UNUSUAL = re.compile("[^ -_a-~À-ÿ]")
_ACCENTS = re.compile("[\u0300-\u036f]")
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10}
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def tidy(text: str) -> str:
    """Return composed Unicode with straight apostrophes, plain hyphens and single spaces."""
    if UNUSUAL.search(text):
        text = _HYPHENS.sub("-", _APOSTROPHES.sub("'", _INVISIBLE.sub("", text)))
        text = unicodedata.normalize("NFC", text)
    return " ".join(text.split())


def unaccented(text: str) -> str:
    """Remove the accents: Núñez gives Nunez."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", text)))


def fold(text: str) -> str:
    """Return the key under which a word is looked up, in lower case and without accents."""
    return unaccented(text.lower())


def letters(text: str) -> str:
    """Fold the text, and keep only its letters and digits."""
    return "".join(filter(str.isalnum, fold(text)))


def is_vowel(letter: str) -> bool:
    return fold(letter) in ("a", "e", "i", "o", "u")


def printable(text: str) -> str:
    """Escape control characters and lone surrogates, so that raw input is safe to show."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def roman_value(numeral: str) -> int:
    """Return the value of a numeral in I, V and X. Other characters are ignored."""
    values = [_ROMAN_VALUES[letter] for letter in numeral if letter in _ROMAN_VALUES]
    pairs = zip(values, [*values[1:], 0], strict=False)
    return sum(-value if value < following else value for value, following in pairs)
