"""Weigh what each word of a name says about its split. scripts/fit_scorer.py fits the weights.

The terms are linear in the weights, so the fit can pass vectors in their place.
"""

import json
from math import log1p

from msgspec import Struct

from lodnames.files import ONTOLOGY
from lodnames.names.lexicon import Lexicon, spelling_odds
from lodnames.text import memoize

WEIGHTS = ONTOLOGY / "lexicon/weights.json"

_LONG_WORD = 12  # letters


class Weights(Struct, frozen=True):
    """The log-odds that one unit of each feature adds."""

    # These say whether a word after the first is a forename.
    word: float
    known_forename: float
    forename_probability: float
    forename_count: float
    surname_count: float
    spelling: float
    foreign_forename_count: float
    nowhere_a_forename: float
    length: float
    compound_count: float  # bearers of this word after the one before it: José Luis
    other_sex: float  # Rosa after Juan, Martín after María
    # These say the same of a word with particles.
    phrase: float
    phrase_forename_count: float  # del Pino, de Paula
    phrase_surname_count: float
    phrase_compound_count: float
    # These judge the shape of the whole name.
    womans_second_forename: float
    after_common_forename: float
    third_forename: float
    third_surname: float
    third_untied_surname: float  # Ruiz de Gamboa Soto is likelier than Ruiz Gamboa Soto
    single_surname: float
    single_surname_prior: float
    single_rare_surname: float
    single_foreign_surname: float  # immigrants' surnames are seldom second surnames
    single_prefixed_surname: float
    # These give the odds of an English name, with middle names: Richard Phillips Feynman.
    english: float
    english_prior: float
    english_forename: float
    english_middle: float
    english_surname: float
    english_rare_surname: float
    # These give the odds of a Portuguese name: João Capistrano de Abreu.
    portuguese: float
    portuguese_prior: float
    portuguese_forename: float
    portuguese_surname: float
    portuguese_surname_count: float
    portuguese_prefix: float


class Terms(Struct, frozen=True, gc=False):
    """A word adds these terms to a name's sums. They depend on whether it is first or last."""

    split: float  # first: for a second forename; last: for a single surname; else: as a forename
    english: float = 0.0
    portuguese: float = 0.0
    sex: float = 0.0  # as a forename in its place, from -1 (all women) to 1 (all men)
    compound_weight: float | None = None  # if it can end a compound forename


_NO_EVIDENCE = Terms(0.0)
_Word = str | tuple[str, str]  # a word, or the key and the word of a part with particles


def load_weights() -> Weights:
    return Weights(**json.loads(WEIGHTS.read_text("utf-8")))


class Evidence:
    """Cache the terms of each word as the first of a name, as the last, and in between."""

    def __init__(self, lexicon: Lexicon, weights: Weights) -> None:
        self._lexicon, self._weights = lexicon, weights
        self.first = memoize(self._terms_of_first)
        self.middle = memoize(self._terms_of_middle)
        self.last = memoize(self._terms_of_last)

    def _terms_of_first(self, word: str) -> Terms:
        weights = self._weights
        if word.endswith("."):  # An initial is no evidence.
            return Terms(0.0, weights.english, weights.portuguese)
        bearers, abroad = self._lexicon.bearers(word), self._lexicon.abroad(word)
        at_home, sex = log_count(bearers.forename), bearers.sex_as_first_forename / 100
        european = log_count(abroad.european_forename) - at_home
        portuguese = log_count(abroad.portuguese_forename) - at_home
        second_forename = (
            weights.womans_second_forename * (sex < 0) + weights.after_common_forename * at_home
        )
        return Terms(
            second_forename,
            weights.english + weights.english_forename * european,
            weights.portuguese + weights.portuguese_forename * portuguese,
            sex,
        )

    def _terms_of_middle(self, part: _Word) -> Terms:
        weights = self._weights
        key, word = (part, part) if isinstance(part, str) else part
        if word.endswith("."):
            return _NO_EVIDENCE
        bearers, abroad = self._lexicon.bearers(word), self._lexicon.abroad(word)
        spelling = spelling_odds(word)
        probability = bearers.forename_probability(spelling)
        if key == word:
            compound_weight = weights.compound_count
            as_forename = (
                weights.word
                + weights.known_forename * (bearers.forename > 0)
                + weights.forename_probability * probability
                + weights.forename_count * log_count(bearers.forename)
                + weights.surname_count * log_count(bearers.surname)
                + weights.spelling * spelling
                + weights.foreign_forename_count * log_count(abroad.forename)
                + weights.nowhere_a_forename * (not (bearers.forename or abroad.forename))
                + weights.length * min(len(word), _LONG_WORD)
            )
        else:
            phrase = self._lexicon.bearers(key)
            # INE's María Prado stands for María del Prado, but its José Miguel is not de Miguel.
            trust = 1.0 if phrase.forename else 1 - probability
            compound_weight = weights.phrase_compound_count * trust
            as_forename = (
                weights.phrase
                + weights.phrase_forename_count * log_count(phrase.forename)
                + weights.phrase_surname_count * log_count(phrase.surname)
            )
        at_home = log_count(bearers.surname // 2)
        return Terms(
            as_forename,
            weights.english_middle * (log_count(abroad.european_surname) - at_home),
            self._as_portuguese_surname(key, word, abroad.portuguese_surname, at_home),
            bearers.sex_as_later_forename / 100,
            compound_weight if bearers.forename else None,
        )

    def _terms_of_last(self, part: _Word) -> Terms:
        weights = self._weights
        key, word = (part, part) if isinstance(part, str) else part
        if word.endswith("."):
            return Terms(weights.single_surname)
        bearers, abroad = self._lexicon.bearers(word), self._lexicon.abroad(word)
        at_home = log_count(bearers.surname // 2)
        european = log_count(abroad.european_surname) - at_home
        foreignness = log_count(bearers.first_surname) - log_count(bearers.second_surname)
        rarity = 1 / (1 + bearers.surname / 100)
        single = (
            weights.single_surname
            + weights.single_rare_surname * rarity
            + weights.single_foreign_surname * foreignness
            + weights.single_prefixed_surname * (key != word)
        )
        portuguese = self._as_portuguese_surname(key, word, abroad.portuguese_surname, at_home)
        english = weights.english_surname * european + weights.english_rare_surname * rarity
        return Terms(single, english, portuguese)

    def _as_portuguese_surname(self, key: str, word: str, bearers: int, at_home: float) -> float:
        weights, odds = self._weights, 0.0
        if key != word and self._lexicon.abroad(key.partition(" ")[0]).portuguese_surname:
            odds = weights.portuguese_prefix
        if not bearers:
            return odds
        excess = log_count(bearers) - at_home
        return odds + weights.portuguese_surname + weights.portuguese_surname_count * excess


def log_count(count: int) -> float:
    """Counts enter the scores as logarithms."""
    return log1p(count / 10)
