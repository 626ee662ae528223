"""Plain operations on text that every layer needs."""

import re
import unicodedata

_APOSTROPHES = re.compile("[’‘ʼ´`′]")
_HYPHENS = re.compile("[\u2010-\u2015\u2212]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
UNUSUAL = re.compile("[^ -_a-~À-ÿ]")
_ACCENTS = re.compile("[\u0300-\u036f]")
_LATIN_UNACCENTED = bytes(ord(unicodedata.normalize("NFD", chr(code))[0]) for code in range(256))
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10}
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def tidy(text: str) -> str:
    """Composed Unicode with straight apostrophes, plain hyphens and single spaces."""
    if UNUSUAL.search(text):
        text = _HYPHENS.sub("-", _APOSTROPHES.sub("'", _INVISIBLE.sub("", text)))
        text = unicodedata.normalize("NFC", text)
    return " ".join(text.split())


def unaccented(text: str) -> str:
    """The text as typed on a keyboard without accents: Núñez gives Nunez."""
    if text.isascii():
        return text
    try:
        return text.encode("latin-1").translate(_LATIN_UNACCENTED).decode("latin-1")
    except UnicodeEncodeError:
        return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", text)))


def fold(text: str) -> str:
    """The key under which a word is looked up: no case and no accents."""
    return unaccented(text.lower())


def letters(text: str) -> str:
    """What is left to compare once case, accents, spaces and punctuation are gone."""
    return "".join(filter(str.isalnum, fold(text)))


def is_vowel(letter: str) -> bool:
    return fold(letter) in ("a", "e", "i", "o", "u")


def printable(text: str) -> str:
    """Raw input made safe to show: control characters and lone surrogates are spelled out."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def roman_value(numeral: str) -> int:
    """Of a numeral in I, V and X. Any other character is passed over."""
    values = [_ROMAN_VALUES[letter] for letter in numeral if letter in _ROMAN_VALUES]
    pairs = zip(values, [*values[1:], 0], strict=False)
    return sum(-value if value < following else value for value, following in pairs)
