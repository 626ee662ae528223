"""The evidence for each cut of a name, as a score that is linear in a few fitted weights."""

from collections.abc import Sequence
from math import log1p

from msgspec import Struct

from lodnames.memo import memoize
from lodnames.names.lexicon import Lexicon
from lodnames.names.local_names import FORENAME
from lodnames.names.spelling import spelling_odds
from lodnames.names.units import Link, Unit
from lodnames.text import fold

_DECISIVE = 12.0  # log-odds: a user's decision outweighs any prior
_LONGEST_ENTRY = 6  # units
_TIED = (Link.PREPOSITION, Link.CONJUNCTION)


class Weights(Struct, frozen=True):
    """Log-odds for one measure of each feature. Counts are taken by their logarithm."""

    # That a plain word, after the first, is a forename.
    word: float
    known_forename: float
    forename_probability: float
    forename_count: float
    surname_count: float
    spelling: float
    compound_count: float  # bearers of this word after the one before it: José Luis
    other_sex: float  # Rosa after Juan, Martín after María
    # The same for a word with particles.
    phrase: float
    phrase_forename_count: float  # del Pino, de Paula
    phrase_surname_count: float
    phrase_compound_count: float
    # The shape of the whole name.
    womans_second_forename: float
    third_forename: float
    third_surname: float
    third_untied_surname: float  # Ruiz de Gamboa Soto is likelier than Ruiz Gamboa Soto
    single_surname: float
    single_surname_prior: float
    single_rare_surname: float
    single_foreign_surname: float  # immigrants' surnames are seldom second surnames


# What a unit says, wherever it stands: its log-odds as a forename, whether it may end a compound
# forename, the weight of that compound, and its sex as a later forename.
_Evidence = tuple[float, bool, float, float]


class Scorer:
    """Only adds weights and multiplies them by numbers, so that a fit can pass it vectors."""

    def __init__(self, lexicon: Lexicon, weights: Weights) -> None:
        self._lexicon = lexicon
        self._weights = weights
        self._evidence = memoize(self._find_evidence)
        self._opening = memoize(self._find_opening)
        self._as_single_surname = memoize(self._find_as_single_surname)

    def scores(self, units: Sequence[Unit], cuts: Sequence[int], prior_odds: float) -> list[float]:
        """For each cut, the logarithm of its odds, up to a constant."""
        weights, last = self._weights, len(units) - 1
        decided = self._decided(units) if self._lexicon.decided_roles else None
        sex, compounds = self._opening(units[0].word)
        scores, as_forenames, at = [], 0.0, 1
        for cut in cuts:
            while at < cut:  # the units before the cut are forenames
                if at > 1:
                    compounds = self._lexicon.compounds(units[at - 1].word)
                odds = self._as_forename(units[at], sex, compounds)
                if sex < 0 and at == 1:
                    odds = odds + weights.womans_second_forename
                if decided and at in decided:
                    is_forename = decided[at] == FORENAME
                    odds = max(odds, _DECISIVE) if is_forename else min(odds, -_DECISIVE)
                as_forenames, at = as_forenames + odds, at + 1
            score = as_forenames
            if cut > 2:
                score = score + weights.third_forename * (cut - 2)
            if cut == last:
                single = self._as_single_surname(units[last].word)
                score = score + single + weights.single_surname_prior * prior_odds
            elif cut < last - 1:
                untied = 0
                for unit in units[cut + 1 :]:
                    untied += unit.link not in _TIED
                score = score + weights.third_surname * (last - 1 - cut)
                if untied > 1:
                    score = score + weights.third_untied_surname * (untied - 1)
            scores.append(score)
        return scores

    def middle_as_forename(self, units: Sequence[Unit], prior_odds: float) -> float:
        """Of three units, as most names are: the second of their two scores, the first being 0."""
        if self._lexicon.decided_roles:
            return self.scores(units, (2,), prior_odds)[0]
        weights, (sex, compounds) = self._weights, self._opening(units[0].word)
        odds = self._as_forename(units[1], sex, compounds)
        if sex < 0:
            odds += weights.womans_second_forename
        single = self._as_single_surname(units[2].word)
        return odds + single + weights.single_surname_prior * prior_odds

    def of_four_words(self, units: Sequence[Unit], prior_odds: float) -> Sequence[float]:
        """For four units with no particles, the scores of one, two and three forenames."""
        if self._lexicon.decided_roles:
            return self.scores(units, (1, 2, 3), prior_odds)
        first, second, third, last = units
        weights, (sex, compounds) = self._weights, self._opening(first.word)
        one = weights.third_surname + weights.third_untied_surname
        two = self._as_forename(second, sex, compounds)
        if sex < 0:
            two += weights.womans_second_forename
        three = two + self._as_forename(third, sex, self._lexicon.compounds(second.word))
        three = three + weights.third_forename + self._as_single_surname(last.word)
        return one, two, three + weights.single_surname_prior * prior_odds

    def _as_forename(self, unit: Unit, sex: float, compounds: dict[str, int]) -> float:
        """The log-odds, after forenames of this sex whose last begins these compounds."""
        word = unit.word
        found = self._evidence((unit.key, word) if unit.particles else word)
        odds, may_end_compound, compound_weight, later_sex = found
        if may_end_compound and (pair := compounds.get(word)):
            return odds + compound_weight * _size(pair)
        return odds - self._weights.other_sex * sex * later_sex if sex * later_sex < 0 else odds

    def _decided(self, units: Sequence[Unit]) -> dict[int, str]:
        """The roles that the user has decided, by position. A longer entry overrules a shorter."""
        words = [fold(unit.text) for unit in units]
        roles: dict[int, str] = {}
        for size in range(1, _LONGEST_ENTRY + 1):
            for start in range(len(units) - size + 1):
                if role := self._lexicon.decided_roles.get(" ".join(words[start : start + size])):
                    roles |= dict.fromkeys(range(start, start + size), role)
        return roles

    def _find_opening(self, word: str) -> tuple[float, dict[str, int]]:
        """The sex that a first forename shows, and the compounds that it begins."""
        lexicon = self._lexicon
        return lexicon.bearers(word).sex_as_first_forename / 100, lexicon.compounds(word)

    def _find_evidence(self, unit: str | tuple[str, str]) -> _Evidence:
        """Of a plain word, or of a key with particles and its word."""
        weights = self._weights
        key, word = (unit, unit) if isinstance(unit, str) else unit
        if word.endswith("."):  # an initial says nothing
            return 0.0, False, 0.0, 0.0
        bearers = self._lexicon.bearers(word)
        spelling = spelling_odds(word)
        probability = bearers.forename_probability(spelling)
        if key == word:
            compound_weight = weights.compound_count
            as_forename = (
                weights.word
                + weights.known_forename * (bearers.forename > 0)
                + weights.forename_probability * probability
                + weights.forename_count * _size(bearers.forename)
                + weights.surname_count * _size(bearers.surname)
                + weights.spelling * spelling
            )
        else:
            phrase = self._lexicon.bearers(key)
            # INE's María Prado stands for María del Prado, but its José Miguel is not de Miguel.
            trust = 1.0 if phrase.forename else 1 - probability
            compound_weight = weights.phrase_compound_count * trust
            as_forename = (
                weights.phrase
                + weights.phrase_forename_count * _size(phrase.forename)
                + weights.phrase_surname_count * _size(phrase.surname)
            )
        later_sex = bearers.sex_as_later_forename / 100
        return as_forename, bearers.forename > 0, compound_weight, later_sex

    def _find_as_single_surname(self, word: str) -> float:
        weights, bearers = self._weights, self._lexicon.bearers(word)
        if word.endswith("."):
            return weights.single_surname
        foreignness = _size(bearers.first_surname) - _size(bearers.second_surname)
        return (
            weights.single_surname
            + weights.single_rare_surname / (1 + bearers.surname / 100)
            + weights.single_foreign_surname * foreignness
        )


def _size(count: int) -> float:
    return log1p(count / 10)
