"""Two to four bare words, divided in a few steps where there is no doubt, as in most names.

The names are those that `likeliest_division` gives, and a property test holds them to that.
The arithmetic follows `weigh_cuts` step by step, so that the confidences agree to the last bit.
"""

from collections.abc import Sequence
from math import exp, tanh

from lodnames.names.boundary import REVIEW_BELOW, Prior, scorer_for
from lodnames.names.division import NEVER_A_SURNAME, SURELY_LISTED
from lodnames.names.lexicon import Lexicon
from lodnames.names.name import Name
from lodnames.names.units import Unit


class SureDivision:
    def __init__(self, lexicon: Lexicon) -> None:
        self._scorer = scorer_for(lexicon)
        self._as_forename = lexicon.forename_probability

    def divided(self, units: Sequence[Unit], prior: Prior) -> Name | None:
        """None if the name might be doubted, or is not of a usual shape."""
        first, second, last, size = units[0], units[1], units[-1], len(units)
        if size > 4 or self._as_forename(first.word) < SURELY_LISTED:
            return None
        if size == 4:
            one, two, three = self._scorer.of_four_words(units, prior.single_surname_odds)
            if one > two or three > two:
                return None
            chance = 1 / sum((exp(one - two), 1.0, exp(three - two)))
            name = Name(f"{first.text} {second.text}", (units[2], last), chance)
            return name if chance >= REVIEW_BELOW else None
        if size == 2:
            name = Name(first.text, (last,))
        else:
            odds = self._scorer.middle_as_forename(units, prior.single_surname_odds)
            chance = (1 + tanh(-odds / 2)) / 2
            if chance >= REVIEW_BELOW:
                return Name(first.text, (second, last), chance)
            name = Name(f"{first.text} {second.text}", (last,), 1 - chance)
        return (
            None
            if name.confidence < REVIEW_BELOW or self._as_forename(last.word) > NEVER_A_SURNAME
            else name
        )
