"""The evidence for each cut of a name, as a score that is linear in a few fitted weights."""

from collections.abc import Sequence
from functools import lru_cache
from math import log1p
from typing import NamedTuple

from lodnames.names.lexicon import Lexicon
from lodnames.names.local_names import FORENAME
from lodnames.names.spelling import spelling_odds
from lodnames.names.units import Link, Unit
from lodnames.text import fold

_DECISIVE = 10.0  # log-odds: a user's decision outweighs any prior
_LONGEST_ENTRY = 6  # units
_TIED = (Link.PREPOSITION, Link.CONJUNCTION)


class Weights(NamedTuple):
    """Log-odds for one measure of each feature. Counts are taken by their logarithm."""

    # That a plain word, after the first, is a forename.
    word: float
    forename_count: float
    surname_count: float
    spelling: float
    compound_count: float  # bearers of this word after the one before it: José Luis
    other_sex: float  # Rosa after Juan, Martín after María
    initial: float
    # The same for a word with particles.
    phrase: float
    devotional: float  # the lexicon knows the phrase as a forename: del Pino, de Paula
    phrase_surname_count: float
    phrase_compound_count: float
    # The shape of the whole name.
    third_forename: float
    third_surname: float
    third_untied_surname: float  # Ruiz de Gamboa Soto is likelier than Ruiz Gamboa Soto
    single_surname: float
    single_surname_prior: float
    single_foreign_surname: float  # immigrants' surnames are seldom second surnames


class _Evidence(NamedTuple):
    """All that one unit says, wherever it stands."""

    as_forename: float
    as_only_surname: float
    may_end_compound: bool
    per_compound_count: float
    sex_as_first: float
    sex_as_later: float


class Scorer:
    def __init__(self, lexicon: Lexicon, weights: Weights) -> None:
        self._lexicon = lexicon
        self._weights = weights
        self._evidence = lru_cache(maxsize=1 << 15)(self._gather)

    def scores(self, units: Sequence[Unit], cuts: list[int], prior_odds: float) -> list[float]:
        """For each cut, the logarithm of its odds, up to a constant."""
        weights, last = self._weights, len(units) - 1
        as_forenames = self._as_forenames(units, cuts[-1])
        scores = []
        for cut in cuts:
            score = as_forenames[cut - 1]
            if cut > 2:
                score = score + weights.third_forename * (cut - 2)
            if cut == last:
                score = score + weights.single_surname_prior * prior_odds
                score = score + self._evidence(units[last].key, units[last].word).as_only_surname
            elif cut < last - 1:
                untied = [unit.link not in _TIED for unit in units[cut + 1 :]].count(True)
                score = score + weights.third_surname * (last - 1 - cut)
                score = score + weights.third_untied_surname * max(untied - 1, 0)
            scores.append(score)
        return scores

    def _as_forenames(self, units: Sequence[Unit], count: int) -> list[float]:
        """The running total of the odds that the first `count` units are forenames."""
        decided = self._decided(units) if self._lexicon.decided_roles else {}
        sex = self._evidence(units[0].key, units[0].word).sex_as_first
        totals = [0.0]
        for at in range(1, count):
            unit = units[at]
            odds, _, may_end_compound, per_count, _, later_sex = self._evidence(unit.key, unit.word)
            if may_end_compound:
                compound = self._lexicon.bearers(f"{units[at - 1].word} {unit.word}")
                odds = odds + per_count * _size(compound.forename)
            if sex * later_sex < 0:
                odds = odds - self._weights.other_sex * sex * later_sex
            if at in decided:
                odds = max(odds, _DECISIVE) if decided[at] == FORENAME else min(odds, -_DECISIVE)
            totals.append(totals[-1] + odds)
        return totals

    def _decided(self, units: Sequence[Unit]) -> dict[int, str]:
        """The roles that the user has decided, by position. A longer entry overrules a shorter."""
        words = [fold(unit.text) for unit in units]
        roles: dict[int, str] = {}
        for size in range(1, _LONGEST_ENTRY + 1):
            for start in range(len(units) - size + 1):
                if role := self._lexicon.decided_roles.get(" ".join(words[start : start + size])):
                    roles |= dict.fromkeys(range(start, start + size), role)
        return roles

    def _gather(self, key: str, word: str) -> _Evidence:
        weights, bearers = self._weights, self._lexicon.bearers(word)
        if word.endswith("."):
            return _Evidence(weights.initial, weights.single_surname, False, 0.0, 0.0, 0.0)
        if key == word:
            per_compound_count = weights.compound_count
            as_forename = (
                weights.word
                + weights.forename_count * _size(bearers.forename)
                + weights.surname_count * _size(bearers.surname)
                + weights.spelling * spelling_odds(word)
            )
        else:
            phrase = self._lexicon.bearers(key)
            # INE's María Prado stands for María del Prado, but its José Miguel is not de Miguel.
            trust = 1.0 if phrase.forename else 1 - self._lexicon.forename_probability(word)
            per_compound_count = weights.phrase_compound_count * trust
            as_forename = (
                weights.phrase
                + weights.devotional * _size(phrase.forename)
                + weights.phrase_surname_count * _size(phrase.surname)
            )
        foreign = _size(bearers.first_surname) - _size(bearers.second_surname)
        return _Evidence(
            as_forename=as_forename,
            as_only_surname=weights.single_surname + weights.single_foreign_surname * foreign,
            may_end_compound=bearers.forename > 0,
            per_compound_count=per_compound_count,
            sex_as_first=bearers.sex_as_first_forename / 100,
            sex_as_later=bearers.sex_as_later_forename / 100,
        )


def _size(count: int) -> float:
    return log1p(count / 10)
