"""Normalise and fold text, and cache what is worked out about each word."""

import re
import unicodedata
from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_MOST_ENTRIES = 1 << 16  # in one cache
_APOSTROPHES = re.compile("[’‘ʼ´`′]")
_HYPHENS = re.compile("[\u2010-\u2015\u2212]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
UNUSUAL = re.compile(r"[^ -%'-\]_a-}À-ÿ]")  # & may open an entity; ^, ` and ~ may be accents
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


class Memo(dict[Key, Value]):
    """A cache that is emptied when full. It keeps no order, so it is faster than lru_cache."""

    def __init__(self, find: Callable[[Key], Value]) -> None:
        self._find = find

    def __missing__(self, key: Key) -> Value:
        if len(self) >= _MOST_ENTRIES:
            self.clear()
        value = self[key] = self._find(key)
        return value


def memoize(find: Callable[[Key], Value]) -> Callable[[Key], Value]:
    """Cache a function that is called for every word of millions of names."""
    return Memo(find).__getitem__
