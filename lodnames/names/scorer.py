"""Score each place where the surnames could begin.

A split is the number of parts that are forenames. Its score is a sum of terms: one for each word,
which is cached, and a few for the shape of the name. Two more sums give the odds that the name is
English or Portuguese, and so belongs under its last word.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import exp, log

from msgspec import Struct

from lodnames.errors import ConventionError, InputError
from lodnames.names.evidence import Evidence, Terms, Weights, load_weights, log_count
from lodnames.names.lexicon import FORENAME, Lexicon
from lodnames.names.name import Link, NamePart
from lodnames.text import fold

SHARE, PREFIXED_SHARE = "singleSurnameShare", "prefixedSurnameShare"
DEFAULT_SHARE = 0.2
USUAL = 0.5  # Where single surnames are this common, a register has them too.

_STYLE_POWERS = {"register": 2.5, "title-page": 0.5, "mixed": 1}  # of the convention's share
STYLES = tuple(_STYLE_POWERS)
# A less probable split is flagged. A register has few doubts, so it can afford a higher bar.
REVIEW_BELOW, _REGISTER_REVIEW_BELOW = 0.96, 0.985

_DECISIVE = 12.0  # log-odds: a user's decision outweighs any prior
_CLEARLY_LIKELIER = 5.0  # log-odds
_LONGEST_ENTRY = 6  # parts
_TIED = (Link.PREPOSITION, Link.CONJUNCTION)


class Prior(Struct, frozen=True, gc=False):
    """The log-odds of a single surname, before the words are considered."""

    single_surname_odds: float
    prefixed_surname_odds: float  # the same, if the last word has a prefix
    review_below: float = REVIEW_BELOW


def prior_for(shares: Mapping[str, float], style: str = "") -> Prior:
    """Make the prior from a convention's shares, and from the style of the list if it has one."""
    if style and style not in STYLES:
        raise InputError(f"unknown style {style!r}: choose {', '.join(STYLES)}")
    for name, share in shares.items():
        if not 0 <= share <= 1:
            raise ConventionError(f"ln:{name} must lie between 0 and 1, not {share}")
    single = shares.get(SHARE, DEFAULT_SHARE)
    styled = (share_in(style, share) for share in (single, shares.get(PREFIXED_SHARE, single)))
    single, prefixed = (log(share / (1 - share)) for share in styled)
    return Prior(single, prefixed, _REGISTER_REVIEW_BELOW if style == "register" else REVIEW_BELOW)


def share_in(style: str, share: float) -> float:
    """Return the share of single surnames that a list of this style has."""
    power = 1 if style == "register" and share > USUAL else _STYLE_POWERS.get(style, 1)
    return min(max(float(share**power), 0.002), 0.998)


def likeliest_style(names: Sequence[tuple[float, bool]]) -> str:
    """Choose a list's style. Each name gives its convention's share, and if it has one surname."""

    def likelihood(style: str) -> float:
        # Where one surname is usual anyway, it shows nothing of the list.
        shares = ((share_in(style, share), single) for share, single in names if share <= USUAL)
        total = sum(log(share if single else 1 - share) for share, single in shares)
        return total if style == "mixed" else total - _CLEARLY_LIKELIER

    return max(STYLES, key=likelihood)


Score = tuple[float, int]  # the log-odds of a split, up to a constant, and the split
Chance = tuple[float, int]  # the probability of a split, and the split


def rank(scores: Sequence[Score], foreign_odds: float = 0.0) -> list[Chance]:
    """Turn scores into probabilities, the best first. A foreign name would take the last split."""
    best, total = max(scores)[0], 0.0
    for score, _ in scores:
        total += exp(score - best)
    scale, chances = 1 / (total * (1 + foreign_odds)), []
    for score, split in scores:
        chances.append((exp(score - best) * scale, split))
    chances[-1] = (chances[-1][0] + foreign_odds / (1 + foreign_odds), split)
    chances.sort(reverse=True)
    return chances


class Scorer:
    def __init__(self, lexicon: Lexicon, weights: Weights) -> None:
        self._lexicon = lexicon
        self._weights = weights
        evidence = Evidence(lexicon, weights)
        self._first, self._middle, self._last = evidence.first, evidence.middle, evidence.last

    def chances(self, parts: Sequence[NamePart], prior: Prior) -> list[Chance]:
        """Return the probability of each possible split, the best first."""
        scores, english, portuguese = self.score(parts, prior)
        if not scores:
            return []
        lexicon = self._lexicon
        is_settled = lexicon.is_foreign or (lexicon.decided_roles and self._decided_roles(parts))
        if is_settled or scores[-1][1] < len(parts) - 1:
            return rank(scores)
        return rank(scores, exp(min(english, _DECISIVE)) + exp(min(portuguese, _DECISIVE)))

    def score(self, parts: Sequence[NamePart], prior: Prior) -> tuple[list[Score], float, float]:
        """Score each split from left to right, and the name as English and as Portuguese."""
        weights, last, first = self._weights, len(parts) - 1, self._first(parts[0].word)
        decided = self._decided_roles(parts) if self._lexicon.decided_roles else None
        scores: list[Score] = []
        forenames = 0.0  # the log-odds that all the parts before the split are forenames
        english = first.english + weights.english_prior * prior.single_surname_odds
        portuguese = first.portuguese + weights.portuguese_prior * prior.single_surname_odds
        for split in range(1, last + 1):
            part = parts[split]
            if part.particles and part.link is Link.CONJUNCTION:
                # The part before it is a surname, even if it is an initial.
                scores = scores if scores or split == 1 else [(0.0, split - 1)]
                break
            word = (part.key, part.word) if part.particles else part.word
            terms = self._last(word) if split == last else self._middle(word)
            english, portuguese = english + terms.english, portuguese + terms.portuguese
            if split == last:
                usual = prior.prefixed_surname_odds if part.particles else prior.single_surname_odds
                single = terms.split + weights.single_surname_prior * usual
                scores.append((forenames + single, split))
                break
            # An initial stays with the forenames, even one that stands for a surname: L. Aranguren.
            if not part.is_initial:
                surplus = self._surplus_surnames(parts[split:]) if split < last - 1 else 0.0
                scores.append((forenames + surplus, split))
            odds = self._as_forename(terms, part, parts[split - 1], first.sex)
            if decided and split in decided:
                is_forename = decided[split] == FORENAME
                odds = max(odds, _DECISIVE) if is_forename else min(odds, -_DECISIVE)
            forenames = forenames + odds + (weights.third_forename if split > 1 else first.split)
        return scores, english, portuguese

    def as_first_forename(self, part: NamePart) -> float:
        """Return the log-odds that a part opens the forenames, where it could be a surname."""
        return self._middle(part.word).split

    def _as_forename(self, terms: Terms, part: NamePart, before: NamePart, sex: float) -> float:
        """Return the log-odds that a part is a forename. `sex` is that of the first forename."""
        weight = terms.compound_weight
        if weight is not None and (pair := self._lexicon.compounds(before.word).get(part.word)):
            return terms.split + weight * log_count(pair)
        if sex * terms.sex < 0:
            return terms.split - self._weights.other_sex * sex * terms.sex
        return terms.split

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


@lru_cache(maxsize=8)
def scorer_for(lexicon: Lexicon) -> Scorer:
    return Scorer(lexicon, load_weights())
