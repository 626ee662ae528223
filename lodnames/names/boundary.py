"""Where the forenames end and the surnames begin, and how sure that is."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import exp, log, tanh

from msgspec import Struct

from lodnames.errors import ConventionError, InputError
from lodnames.files import ONTOLOGY
from lodnames.names.evidence import Scorer, Weights
from lodnames.names.lexicon import Lexicon
from lodnames.names.units import Link, Unit

WEIGHTS = ONTOLOGY / "lexicon/weights.json"
REVIEW_BELOW = 0.98

SHARE = "singleSurnameShare"
DEFAULT_SHARE = 0.2
# A style raises the convention's share to a power. That moves a small share far and a large one
# little: a register gives two surnames in Spain, but still one in Argentina.
_STYLE_POWERS = {"register": 2.5, "title-page": 0.5, "mixed": 1}
STYLES = tuple(_STYLE_POWERS)


class Prior(Struct, frozen=True, gc=False):
    """What is expected of a name before its words are looked at."""

    single_surname_odds: float  # a logarithm


def prior_for(shares: Mapping[str, float], style: str = "") -> Prior:
    """The prior for a convention's shares, and for the kind of list if the user has said it."""
    share = shares.get(SHARE, DEFAULT_SHARE)
    if not 0 <= share <= 1:
        raise ConventionError(f"ln:{SHARE} must lie between 0 and 1, not {share}")
    if style and style not in STYLES:
        raise InputError(f"unknown style {style!r}: choose {', '.join(STYLES)}")
    share = min(max(share ** _STYLE_POWERS.get(style, 1), 0.002), 0.998)
    return Prior(log(share / (1 - share)))


def possible_cuts(units: Sequence[Unit]) -> list[int]:
    """Each number of leading units that could be the forenames."""
    cuts: list[int] = []
    for cut in range(1, len(units)):
        unit = units[cut]
        if unit.particles and unit.link is Link.CONJUNCTION:
            # The unit before it is a surname, even if it is an initial.
            return cuts if cuts or cut == 1 else [cut - 1]
        # An initial stays with the forenames, even one that stands for a surname: L. Aranguren.
        if unit.word[-1] != "." or cut == len(units) - 1:
            cuts.append(cut)
    return cuts


def weigh_cuts(
    units: Sequence[Unit], cuts: Sequence[int], prior: Prior, lexicon: Lexicon
) -> list[tuple[float, int]]:
    """Each cut with its probability, the best first."""
    if len(cuts) < 2:
        return [(1.0, cuts[0])] if cuts else []
    scorer, prior_odds = scorer_for(lexicon), prior.single_surname_odds
    if len(units) == 3:
        return _either(cuts, -scorer.middle_as_forename(units, prior_odds))
    scores = scorer.scores(units, cuts, prior_odds)
    if len(cuts) == 2:
        return _either(cuts, scores[0] - scores[1])
    best = max(scores)
    odds = [exp(score - best) for score in scores]
    total = sum(odds)
    return sorted([(odds[at] / total, cut) for at, cut in enumerate(cuts)], reverse=True)


def _either(cuts: Sequence[int], odds_of_first: float) -> list[tuple[float, int]]:
    chance = (1 + tanh(odds_of_first / 2)) / 2
    first, second = (chance, cuts[0]), (1 - chance, cuts[1])
    return [first, second] if chance > 0.5 else [second, first]


@lru_cache(maxsize=8)
def scorer_for(lexicon: Lexicon) -> Scorer:
    return Scorer(lexicon, Weights(**json.loads(WEIGHTS.read_text("utf-8"))))
