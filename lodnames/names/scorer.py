"""Score each place where the surnames could begin.

A split is the number of parts that are forenames. Its score is a sum of terms: one for each word,
which is cached, and a few for the shape of the name. scripts/fit_scorer.py fits the weights.
"""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import exp, log, log1p

from msgspec import Struct

from lodnames.errors import ConventionError, InputError
from lodnames.files import ONTOLOGY
from lodnames.names.lexicon import FORENAME, Lexicon, spelling_odds
from lodnames.names.name import Link, NamePart
from lodnames.text import fold, memoize

WEIGHTS = ONTOLOGY / "lexicon/weights.json"

SHARE = "singleSurnameShare"
DEFAULT_SHARE = 0.2
# A style raises the convention's share to a power. That moves a small share far and a large one
# little, so a register still has single surnames in a country where they are usual.
_STYLE_POWERS = {"register": 2.5, "title-page": 0.5, "mixed": 1}
STYLES = tuple(_STYLE_POWERS)

_DECISIVE = 12.0  # log-odds: a user's decision outweighs any prior
_LONGEST_ENTRY = 6  # parts
_TIED = (Link.PREPOSITION, Link.CONJUNCTION)


class Prior(Struct, frozen=True, gc=False):
    """The prior says how likely a single surname is, before the words are considered."""

    single_surname_odds: float  # a logarithm


def prior_for(shares: Mapping[str, float], style: str = "") -> Prior:
    """Make the prior from a convention's shares, and from the style of the list if it has one."""
    share = shares.get(SHARE, DEFAULT_SHARE)
    if not 0 <= share <= 1:
        raise ConventionError(f"ln:{SHARE} must lie between 0 and 1, not {share}")
    if style and style not in STYLES:
        raise InputError(f"unknown style {style!r}: choose {', '.join(STYLES)}")
    share = min(max(share ** _STYLE_POWERS.get(style, 1), 0.002), 0.998)
    return Prior(log(share / (1 - share)))


class Weights(Struct, frozen=True):
    """The log-odds that one unit of each feature adds. Counts enter as logarithms."""

    # These say whether a word after the first is a forename.
    word: float
    known_forename: float
    forename_probability: float
    forename_count: float
    surname_count: float
    spelling: float
    compound_count: float  # bearers of this word after the one before it: José Luis
    other_sex: float  # Rosa after Juan, Martín after María
    # These say the same of a word with particles.
    phrase: float
    phrase_forename_count: float  # del Pino, de Paula
    phrase_surname_count: float
    phrase_compound_count: float
    # These judge the shape of the whole name.
    womans_second_forename: float
    third_forename: float
    third_surname: float
    third_untied_surname: float  # Ruiz de Gamboa Soto is likelier than Ruiz Gamboa Soto
    single_surname: float
    single_surname_prior: float
    single_rare_surname: float
    single_foreign_surname: float  # immigrants' surnames are seldom second surnames


class _WordTerms(Struct, frozen=True, gc=False):
    """A word adds these terms to a score, wherever it stands after the first forename."""

    as_forename: float  # log-odds
    may_end_compound: bool
    compound_weight: float
    sex: float  # as a later forename, from -1 (all women) to 1 (all men)


# The log-odds of a split, up to a constant, and the split.
Score = tuple[float, int]


def probability(score: float, scores: Sequence[Score]) -> float:
    """Turn one of a name's scores into a probability. The best score must be first."""
    best, total = scores[0][0], 0.0
    for other, _ in scores:
        total += exp(other - best)
    return exp(score - best) / total


class Scorer:
    """Scores are linear in the weights, so the fit can pass vectors in their place."""

    def __init__(self, lexicon: Lexicon, weights: Weights) -> None:
        self._lexicon = lexicon
        self._weights = weights
        self._word_terms = memoize(self._find_word_terms)
        self._as_single_surname = memoize(self._find_as_single_surname)

    def score(self, parts: Sequence[NamePart], prior: Prior) -> list[Score]:
        """Score each possible split, from left to right."""
        weights, lexicon, last = self._weights, self._lexicon, len(parts) - 1
        decided = self._decided_roles(parts) if lexicon.decided_roles else None
        sex = lexicon.bearers(parts[0].word).sex_as_first_forename / 100
        scores: list[Score] = []
        forenames = 0.0  # the log-odds that all the parts before the split are forenames
        for split in range(1, last + 1):
            part = parts[split]
            if part.particles and part.link is Link.CONJUNCTION:
                # The part before it is a surname, even if it is an initial.
                return scores if scores or split == 1 else [(0.0, split - 1)]
            if split == last:
                single = weights.single_surname_prior * prior.single_surname_odds
                scores.append((forenames + self._as_single_surname(part.word) + single, split))
                break
            # An initial stays with the forenames, even one that stands for a surname: L. Aranguren.
            if not part.is_initial:
                surplus = self._surplus_surnames(parts[split:]) if split < last - 1 else 0.0
                scores.append((forenames + surplus, split))
            odds = self._as_forename(part, parts[split - 1], sex)
            if split == 1 and sex < 0:
                odds = odds + weights.womans_second_forename
            if decided and split in decided:
                is_forename = decided[split] == FORENAME
                odds = max(odds, _DECISIVE) if is_forename else min(odds, -_DECISIVE)
            forenames = forenames + odds + (weights.third_forename if split > 1 else 0.0)
        return scores

    def _as_forename(self, part: NamePart, before: NamePart, sex: float) -> float:
        """Return the log-odds that a part is a forename. `sex` is that of the first forename."""
        terms = self._word_terms((part.key, part.word) if part.particles else part.word)
        if terms.may_end_compound and (pair := self._lexicon.compounds(before.word).get(part.word)):
            return terms.as_forename + terms.compound_weight * _size(pair)
        if sex * terms.sex < 0:
            return terms.as_forename - self._weights.other_sex * sex * terms.sex
        return terms.as_forename

    def _surplus_surnames(self, surnames: Sequence[NamePart]) -> float:
        """Return the log-odds that a name has these three or more surnames, and not two."""
        weights, untied = self._weights, 0
        for part in surnames[1:]:
            if part.link not in _TIED:
                untied += 1
        odds = weights.third_surname * (len(surnames) - 2)
        return odds + weights.third_untied_surname * (untied - 1) if untied > 1 else odds

    def _decided_roles(self, parts: Sequence[NamePart]) -> dict[int, str]:
        """Return the roles that the user decided, by position. Longer entries overrule shorter."""
        words = [fold(part.text) for part in parts]
        roles: dict[int, str] = {}
        for size in range(1, _LONGEST_ENTRY + 1):
            for start in range(len(parts) - size + 1):
                if role := self._lexicon.decided_roles.get(" ".join(words[start : start + size])):
                    roles |= dict.fromkeys(range(start, start + size), role)
        return roles

    def _find_word_terms(self, part: str | tuple[str, str]) -> _WordTerms:
        """`part` is a word, or the key and the word of a part with particles."""
        weights = self._weights
        key, word = (part, part) if isinstance(part, str) else part
        if word.endswith("."):  # An initial is no evidence.
            return _WordTerms(0.0, False, 0.0, 0.0)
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
        return _WordTerms(as_forename, bearers.forename > 0, compound_weight, later_sex)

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


@lru_cache(maxsize=8)
def scorer_for(lexicon: Lexicon) -> Scorer:
    return Scorer(lexicon, Weights(**json.loads(WEIGHTS.read_text("utf-8"))))
