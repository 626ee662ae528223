"""Split text into tokens. One cached table gives each word its key, its case and its flags."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from enum import IntEnum
from functools import cache
from sys import intern
from unicodedata import normalize

from msgspec import Struct
from msgspec.structs import replace

from lodnames.conventions import Convention
from lodnames.names.name import NamePart
from lodnames.text import fold, letters, memoize, unaccented

NUMERALS = frozenset(
    "x" * tens + units
    for tens in range(4)
    for units in ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
) - {""}

CONSONANTS = re.compile("[b-df-hj-np-tv-xz]{1,3}")

_LATIN = "[A-Za-zÀ-ÖØ-öø-ž]+"
_UNMARKED = re.compile(rf"{_LATIN}(?:[-'.·]{_LATIN})*\.?,?")
_CAPITALS = re.compile(r"[A-ZÁÉÍÓÚ]{2,3}[.,]?")
_LETTERS = re.compile(r"[^\W\d_]+")
_SPACED_HYPHEN = re.compile(r"(?<=\w)(?:- | -)(?=[^\W\d])")
_INNER_HYPHEN = re.compile(r"(?<=\w)-(?=\w\w)")


class Has:
    """These flags choose the stages. They are plain integers, because `enum.Flag` is slow.

    A flag says only that a stage may have work to do. The stage itself decides.
    """

    ANYTHING = 1 << 0  # every name has this flag
    PARTICLE = 1 << 1
    TITLE = 1 << 2
    NUMERAL = 1 << 3
    INITIAL = 1 << 4  # one letter, or up to three consonants
    ABBREVIATION = 1 << 5
    SOBRIQUET = 1 << 6  # an article that can open a sobriquet
    ARTICLE = 1 << 7  # a word that begins with the letters of an article
    DECLINED = 1 << 8  # a word that ends with the letters of a case ending
    SUSPECT = 1 << 9  # a word that suggests a body, an unknown author or several people
    CENTURY = 1 << 10
    STOP = 1 << 11
    COMMA = 1 << 12
    MARK = 1 << 13  # a digit, a bracket, the mark of an alias, or any other unusual character
    HINT = 1 << 14  # the row has a column that says how to read the name
    DATES = 1 << 15  # the row has dates
    SURNAMES_FIRST = 1 << 16  # the row is from a list that puts the surnames first
    RUN_TOGETHER = 1 << 17  # perhaps initials with no stops (JA), or a hyphenated preposition
    WHOLE_NAME = 1 << 18  # a word that is usual in names with no surname


class Case(IntEnum):
    """The case in which a word was typed can show whether it is a particle."""

    LOWER = 1
    CAPITAL = 2
    UNKNOWN = 3  # the word is all in capitals, or the whole name is in lower case


class Token(Struct, frozen=True, gc=False):
    text: str  # as it is written when it is a name
    key: str  # folded
    case: Case
    typed: str
    flags: int
    part: NamePart  # what it becomes when no particle leads to it

    def with_text(self, text: str, key: str) -> "Token":
        return replace(self, text=text, key=key, part=bare_part(text, key))


def tokenize(text: str, convention: Convention, whole: str = "") -> tuple[list[Token], int]:
    """Return the tokens, and all their flags together.

    `whole` is the name that the text belongs to. It shows whether case and accents were typed.
    """
    look_up, whole = _token_table(convention).look_up, whole or text
    tokens: list[Token] = []
    flags = 0
    for word in (_SPACED_HYPHEN.sub("-", text) if "-" in text else text).split():
        word_tokens, word_flags = look_up(word)
        tokens += word_tokens
        flags |= word_flags
    if not tokens:
        return tokens, flags | Has.MARK
    if flags & Has.STOP and _closes_sentence(tokens[-1], convention):
        tokens[-1:] = look_up(tokens[-1].typed.rstrip("."))[0]
    if whole.islower():
        tokens = [replace(t, case=Case.UNKNOWN) if t.case is Case.LOWER else t for t in tokens]
    if flags & Has.ABBREVIATION:
        tokens = list(_expand_abbreviations(tokens, whole, convention))
    return tokens, flags


def read_tokens(text: str, convention: Convention, whole: str = "") -> list[Token]:
    return tokenize(text, convention, whole)[0]


def _closes_sentence(token: Token, convention: Convention) -> bool:
    abbreviated = token.key in convention.abbreviations or token.key in convention.titles
    return token.key.endswith(".") and not abbreviated and len(token.key.rpartition("-")[2]) > 2


def _expand_abbreviations(
    tokens: list[Token], whole: str, convention: Convention
) -> Iterator[Token]:
    for position, token in enumerate(tokens, 1):
        full = convention.abbreviations.get(token.key)
        # A last word with no stop is a name in its own right: Yo-Yo Ma.
        if not full or (position == len(tokens) and token.key.isascii() and token.key.isalpha()):
            yield token
        else:
            full = unaccented(full) if whole.isascii() and whole.isupper() else full
            yield token.with_text(full, fold(full))


class _Vocabulary(Struct, frozen=True):
    """A token table needs only this of a convention. Conventions that agree share a table."""

    listed: frozenset[tuple[str, int]]  # words and their flags
    particle_words: frozenset[str]
    abbreviations: frozenset[tuple[str, str]]
    articles: tuple[str, ...]
    case_endings: tuple[str, ...]
    numeral_suffixes: tuple[str, ...]
    attached_prefixes: tuple[tuple[str, str], ...]
    dotted_digraphs: tuple[str, ...]


class _TokenTable:
    """Look up the tokens and flags of a word, which is any text between two spaces."""

    def __init__(self, vocabulary: _Vocabulary) -> None:
        self.look_up = memoize(self._read)
        self._vocabulary = vocabulary
        self._listed = dict(vocabulary.listed)
        self._abbreviations = dict(vocabulary.abbreviations)
        for short, full in sorted(vocabulary.abbreviations):
            word = _first_word(short)
            flags = Has.ABBREVIATION | self._flags(full, fold(full))
            self._listed[word] = self._listed.get(word, 0) | flags
        # A stop ends a word, unless it stands inside a digraph: J.R. but Marcel.la.
        digraphs = [re.escape(form).partition(r"\.") for form in vocabulary.dotted_digraphs]
        inside = "|".join(rf"(?<={first}\.){second}" for first, _, second in digraphs) or "(?!)"
        self._after_stop = re.compile(rf"(?<=[.ª])(?=[^\W\dªº])(?!(?i:{inside})\w)")
        self._pieces = re.compile(rf"[^-'.]+(?:\.(?:{inside})[^-'.]+)?")

    def _read(self, typed: str) -> tuple[tuple[Token, ...], int]:
        key = intern(fold(typed))  # Other caches then find it by identity, which is faster.
        flags = self._flags(typed, key)
        if flags & Has.MARK and not any(map(str.isalnum, typed)):
            return (), flags
        if (not typed.isalpha() or "ª" in typed) and len(pieces := self._split(typed, key)) > 1:
            tokens = [token for piece in pieces for token in self.look_up(piece)[0]]
            for token in tokens:
                flags |= token.flags
            if typed.isupper():  # D' alone could not tell D'ORS from D'Ors
                tokens = [replace(token, case=Case.UNKNOWN) for token in tokens]
            return tuple(tokens), flags
        if typed.islower():
            text, case = self._capitalize(typed, key), Case.LOWER
        elif typed.isupper():
            text = self._capitalize(typed, key)
            case = Case.CAPITAL if typed.endswith("'") else Case.UNKNOWN
        else:
            text, case = typed, Case.CAPITAL
        return (Token(text, key, case, typed, flags, bare_part(text, key)),), flags

    def _flags(self, typed: str, key: str) -> int:
        flags = 0 if _UNMARKED.fullmatch(typed) else Has.MARK
        if "." in key:
            flags |= Has.STOP
        if "," in key:
            flags |= Has.COMMA
        if len(key) == 1 or CONSONANTS.fullmatch(key):
            flags |= Has.INITIAL
        if _CAPITALS.fullmatch(typed) or (
            "-" in key and key.partition("-")[0] in self._vocabulary.particle_words
        ):
            flags |= Has.RUN_TOGETHER
        for word in _LETTERS.findall(key):
            flags |= self._listed.get(word, 0)
            if word.startswith(self._vocabulary.articles):
                flags |= Has.ARTICLE
            if word.endswith(self._vocabulary.case_endings):
                flags |= Has.DECLINED
                for ending in self._vocabulary.case_endings:
                    flags |= self._listed.get(word.removesuffix(ending), 0)
        return flags

    def _split(self, typed: str, key: str) -> list[str]:
        """Split words that were typed with no space between them: d'Ors, J.R., MªTeresa."""
        if _is_numeral(key, self._vocabulary.numeral_suffixes) or key in self._abbreviations:
            return [typed]
        elided, apostrophe, rest = typed.partition("'")
        if rest and fold(elided + apostrophe) in self._vocabulary.particle_words:
            return [elided + apostrophe, rest]
        return self._after_stop.split(typed)

    def _capitalize(self, typed: str, key: str) -> str:
        if not typed[0].isalpha():
            return typed
        if _is_numeral(key, self._vocabulary.numeral_suffixes):
            numeral, stop, suffix = key.partition(".")
            return numeral.upper() + stop + suffix
        text = self._pieces.sub(self._capitalize_piece, typed.lower())
        # In lower case, İ is an i and a combining dot.
        return normalize("NFC", text).replace("i\u0307", "i")

    def _capitalize_piece(self, found: re.Match[str]) -> str:
        piece, word = found[0], found.string
        if start := found.start():
            glottal = re.search(r"\w\w'$", word[:start])  # Ch'aska, but O'Higgins
            if glottal or (found.end() < len(word) and piece in self._vocabulary.particle_words):
                return piece
        for prefix, form in self._vocabulary.attached_prefixes:
            if piece.startswith(prefix):
                return form + piece.removeprefix(prefix).capitalize()
        return piece.capitalize()


_shared_table = cache(_TokenTable)


@memoize
def _token_table(convention: Convention) -> _TokenTable:
    vocabulary = _Vocabulary(
        frozenset(_listed_flags(convention).items()),
        convention.particle_words,
        frozenset(convention.abbreviations.items()),
        convention.articles,
        convention.case_endings,
        tuple(convention.words("NumeralSuffix")),
        tuple(convention.words("AttachedPrefix").items()),
        tuple(convention.words("DottedDigraph")),
    )
    return _shared_table(vocabulary)


def _listed_flags(convention: Convention) -> dict[str, int]:
    """Return the flags of the convention's own words. One word stands for each phrase."""
    words, titles = convention.words, convention.titles
    phrases: dict[int, Iterable[str]] = {
        Has.PARTICLE: convention.particle_words,
        Has.TITLE: [
            *titles,
            *(title.heading_form for title in titles.values()),
            *words("InitialOrTitle"),
            *words("Honorific"),
            *words("DegreeLink"),
            *(mark for mark in words("GenerationMark") if mark not in NUMERALS),
            *words("RelatorWord"),
            *words("CreditWord"),
            *words("ContributionWord"),
        ],
        Has.WHOLE_NAME: [*words("WholeNameWord"), *words("PatronymicWord")],
        Has.NUMERAL: NUMERALS,
        Has.SOBRIQUET: words("SobriquetArticle"),
        Has.CENTURY: words("CenturyMark"),
        Has.MARK: [mark for mark in words("AliasMark") if mark[0].isalpha()],
        Has.SUSPECT: [
            *words("CorporateWord"),
            *words("BodyWord"),
            *words("NoName"),
            *map(letters, words("NoName")),
            *(phrase.split()[-1] for phrase in words("SeveralPeople")),
        ],
    }
    flags = defaultdict[str, int](int)
    for flag, listed in phrases.items():
        for word in map(_first_word, listed):
            flags[word] |= flag
    return flags


@cache  # the conventions share most of their words
def _first_word(phrase: str) -> str:
    found = _LETTERS.search(fold(phrase))
    return found[0] if found else ""


def bare_part(text: str, key: str) -> NamePart:
    """Make the part for a word without particles. A single letter is an initial."""
    if len(key) == 1 and key.isascii() and key.isalpha():
        text, key = text + ".", key + "."
    is_initial = key.endswith(".")
    offsets = () if is_initial else (0,)
    return NamePart(text, key, key, offsets + offsets_after_hyphens(text), is_initial)


def offsets_after_hyphens(text: str) -> tuple[int, ...]:
    return tuple(hyphen.end() for hyphen in _INNER_HYPHEN.finditer(text)) if "-" in text else ()


def is_numeral(key: str, convention: Convention) -> bool:
    return _is_numeral(key, convention.words("NumeralSuffix"))


def _is_numeral(key: str, suffixes: Container[str]) -> bool:
    numeral, stop, suffix = key.partition(".")
    return numeral in NUMERALS and (not stop or stop + suffix in suffixes)


def join_words(texts: Sequence[str], convention: Convention) -> str:
    """Join the texts with spaces, except after an elided particle."""
    elided = convention.particle_words
    spaced = [
        text if text.endswith("'") and text.lower().split()[-1] in elided else text + " "
        for text in texts
    ]
    return "".join(spaced).rstrip()
