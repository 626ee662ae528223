"""The commonest names, read from a table of their words: forenames and surnames, and no more.

The parser would read them in just the same way, and a property test holds it to that. Anything
with a title, an initial or a mark is left to it.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any
from unicodedata import is_normalized

from msgspec.structs import replace

from lodnames import limits
from lodnames.conventions import terms
from lodnames.memo import memoize
from lodnames.names.bynames import with_appellation
from lodnames.names.division import likeliest_division
from lodnames.names.endings import has_ending
from lodnames.names.grouping import CONSONANTS, units_of
from lodnames.names.inverted import INVERTED
from lodnames.names.name import Name
from lodnames.names.parser import Parser
from lodnames.names.reading import has_linked_article
from lodnames.names.screening import screen_units
from lodnames.names.sure_division import SureDivision
from lodnames.names.units import Link, Unit, text_of
from lodnames.names.words import particle_words, split_words
from lodnames.text import fold

_LETTERS = re.compile(rf"(?!{CONSONANTS.pattern}\Z)[a-z]{{2,}}").fullmatch
_STAND_IN = "Aaa"  # for any plain word


class PlainReader:
    """The parsers share a lexicon and one table, so a word is plain only if it is so for each."""

    def __init__(self, parsers: Sequence[Parser]) -> None:
        conventions = [parser.convention for parser in parsers]
        self._special = frozenset[str]().union(
            *(parser.notable for parser in parsers),
            *map(particle_words, conventions),
            *(convention.abbreviations for convention in conventions),
            *(convention.words("SobriquetArticle") for convention in conventions),
        )
        self._attached = tuple({key for c in conventions for key in c.words("AttachedPrefix")})
        self._declining = [parser for parser in parsers if parser.endings]
        self._unit = memoize(self._find_unit)
        self._sure = SureDivision(parsers[0].lexicon)
        self._lead = memoize(_find_lead)

    def read(self, text: str, parser: Parser) -> Name | None:
        """None if the name is not plain. Raises RefusedNameError where the parser would."""
        if len(text) > limits.NAME_LENGTH:
            return None
        first, comma, second = text.partition(", ")
        tokens = first.split(" ")
        units: list[Any] = list(map(self._unit, tokens))
        if not (bare := all(units)):
            units = [] if text.islower() else self._linked(tokens, parser)
        if comma:
            name = self._inverted(units, tokens[0], second, parser)
        elif bare and len(units) > 1:
            name = self._sure.divided(units, parser.prior) or likeliest_division(units, parser)
        else:
            name = _direct(units, parser)
        if name and has_linked_article(name.surnames[0], parser):
            return name.having(terms.LINKED_ARTICLE)
        return name

    def _inverted(self, surnames: list[Unit], first: str, rest: str, parser: Parser) -> Name | None:
        given: list[Any] = list(map(self._unit, rest.split(" ")))
        if not surnames or not all(given) or parser.is_forename(fold(first)):
            return None
        return Name(text_of(given), tuple(surnames), traits=INVERTED)

    def _find_unit(self, token: str) -> Unit | None:
        key = fold(token)
        if key in self._special or key.startswith(self._attached) or not _LETTERS(key):
            return None
        if not (token.isascii() or (token.lower().isalpha() and is_normalized("NFC", token))):
            return None
        for parser in self._declining:
            if has_ending(key, parser):
                return None
        if token.isupper() or token.islower():
            token = token.capitalize()
        return Unit(token, (), Link.NONE, key, key) if token[0].isupper() else None

    def _linked(self, tokens: list[str], parser: Parser) -> list[Unit]:
        """Each plain word with the particles before it; none if any other word is there."""
        units: list[Unit] = []
        start, deliberate = 0, any(map(str.islower, tokens))
        for at, unit in enumerate(map(self._unit, tokens)):
            if unit is None:
                continue
            if start < at:
                lead = self._lead((" ".join(tokens[start:at]), deliberate, parser))
                # So early in a name, a conjunction may be an initial.
                early = start < (1 if tokens[start].islower() else 2)
                if lead is None or (early and lead.link is Link.CONJUNCTION):
                    return []
                text, key = lead.text + unit.text, lead.key + unit.key
                unit = Unit(text, lead.particles, lead.link, key, unit.word, lead.prefix)
            units.append(unit)
            start = at + 1
        return units if start == len(tokens) else []


def _direct(units: list[Unit], parser: Parser) -> Name | None:
    if len(units) < 2 or units[0].particles:
        return None
    screen_units(units, parser)
    has_appellation = with_appellation(units, frozenset(), parser)
    return None if has_appellation else likeliest_division(units, parser)


def _find_lead(asked: tuple[str, bool, Parser]) -> Unit | None:
    """What the parser makes of these particles before a word: the unit, less that word."""
    particles, deliberate, parser = asked
    convention = parser.convention
    for token in particles.split(" "):
        key = token.lower()
        if not (token.isascii() and token.isalpha() and key in particle_words(convention)):
            return None
        if key in parser.notable or key in convention.abbreviations or has_ending(key, parser):
            return None
    opening = _STAND_IN.lower() if deliberate else _STAND_IN
    words = split_words(f"{opening} {_STAND_IN} {particles} {_STAND_IN}", convention)
    for before, word in pairwise(words):
        if parser.lists("SobriquetArticle", word.key) and not parser.is_preposition(before):
            return None
    _, _, unit, *more = units_of(words, convention)
    end = -len(_STAND_IN)
    return None if more else replace(unit, text=unit.text[:end], key=unit.key[:end])
