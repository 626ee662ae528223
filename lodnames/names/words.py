"""Text as words in their proper case."""

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import cache, lru_cache
from unicodedata import normalize

from msgspec import Struct
from msgspec.structs import replace

from lodnames.conventions import Convention
from lodnames.text import fold, unaccented

NUMERALS = frozenset(
    "x" * tens + units
    for tens in range(4)
    for units in ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
) - {""}

WORDS_REMEMBERED = 1 << 16
_AFTER_INNER_STOP = re.compile(r"(?<=[.ª])(?=[^\W\dªº])(?!(?<=[lL]\.)[lL]\w)")  # but not Marcel.la
_SPACED_HYPHEN = re.compile(r"(?<=\w)(?:- | -)(?=[^\W\d])")
_PIECES = re.compile(r"[^-'.]+(?:(?<=l)\.l[^-'.]+)?")


class Case(IntEnum):
    """What the typist's choice of case tells about a word."""

    LOWER = 1
    CAPITAL = 2
    UNKNOWN = 3  # it is all in capitals, or the whole name is in lower case


class Word(Struct, frozen=True, gc=False):
    text: str  # as it is written when it is a name
    key: str
    case: Case
    typed: str


def split_words(text: str, convention: Convention, whole: str = "") -> list[Word]:
    """`whole` is the name that the text is part of: it shows if case and accents were typed."""
    whole = whole or text
    cased = not whole.islower()
    words: list[Word] = []
    for token in (_SPACED_HYPHEN.sub("-", text) if "-" in text else text).split():
        words += _words(token, convention, cased)
    if words and words[-1].key.endswith(".") and _closes_sentence(words[-1], convention):
        words[-1:] = _words(words[-1].typed.rstrip("."), convention, cased)
    for index, word in enumerate(words):
        # With no stop, the last word is a name in its own right.
        if (full := convention.abbreviations.get(word.key)) and (
            index < len(words) - 1 or not (word.key.isascii() and word.key.isalpha())
        ):
            full = unaccented(full) if whole.isascii() and whole.isupper() else full
            words[index] = Word(full, fold(full), word.case, word.typed)
    return words


def _closes_sentence(word: Word, convention: Convention) -> bool:
    abbreviated = word.key in convention.abbreviations or word.key in convention.titles
    return not abbreviated and len(word.key.rpartition("-")[2]) > 2


@lru_cache(maxsize=WORDS_REMEMBERED)
def _words(token: str, convention: Convention, cased: bool) -> tuple[Word, ...]:
    key = fold(token)
    if not any(map(str.isalnum, token)):
        return ()
    compound = (not token.isalpha() or "ª" in token) and not is_numeral(key, convention)
    if compound and key not in convention.abbreviations:
        elided, apostrophe, rest = token.partition("'")
        if rest and fold(elided + apostrophe) in particle_words(convention):
            pieces = [elided + apostrophe, rest]
        else:
            pieces = _AFTER_INNER_STOP.split(token)
        if len(pieces) > 1:
            words = [word for piece in pieces for word in _words(piece, convention, cased)]
            unknown = token.isupper()  # D' alone could not tell D'ORS from D'Ors
            return tuple(replace(word, case=Case.UNKNOWN) if unknown else word for word in words)
    if token.islower():
        case = Case.LOWER if cased else Case.UNKNOWN
    else:
        case = Case.UNKNOWN if token.isupper() and not token.endswith("'") else Case.CAPITAL
    return (Word(_recased(token, key, convention), key, case, token),)


def _recased(token: str, key: str, convention: Convention) -> str:
    if not (token.isupper() or token.islower()) or not token[0].isalpha():
        return token
    if is_numeral(key, convention):
        numeral, stop, suffix = key.partition(".")
        return numeral.upper() + stop + suffix
    lower = token.lower()

    def capitalised(piece: re.Match[str]) -> str:
        inner = piece.start() > 0 and piece.end() < len(lower)
        glottal = re.search(r"\w\w'$", lower[: piece.start()])  # Ch'aska, but O'Higgins
        if glottal or (inner and piece[0] in particle_words(convention)):
            return piece[0]
        for prefix, form in convention.words("AttachedPrefix").items():
            if piece[0].startswith(prefix):
                return form + piece[0].removeprefix(prefix).capitalize()
        return piece[0].capitalize()

    # In small letters İ is an i and a combining dot.
    return normalize("NFC", _PIECES.sub(capitalised, lower)).replace("i\u0307", "i")


def is_numeral(key: str, convention: Convention) -> bool:
    numeral, stop, suffix = key.partition(".")
    ordinal = not stop or stop + suffix in convention.words("NumeralSuffix")
    return ordinal and numeral in NUMERALS


@cache
def particle_words(convention: Convention) -> frozenset[str]:
    return frozenset(word for form in convention.particles for word in form.split())


def join(texts: Sequence[str], convention: Convention) -> str:
    """With spaces, except after an elided particle."""
    elided = particle_words(convention)
    spaced = (
        text if text.endswith("'") and text.lower().split()[-1] in elided else text + " "
        for text in texts
    )
    return "".join(spaced).rstrip()
