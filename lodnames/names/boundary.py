"""Where the forenames end and the surnames begin."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lodnames.names.lexicon import Lexicon
from lodnames.names.units import Link, Unit

REVIEW_BELOW = 0.9
STYLES = ("register", "title-page")


class Prior(NamedTuple):
    single_surname: float


def prior_for(shares: Mapping[str, float], style: str = "") -> Prior:
    return Prior(shares.get("singleSurnameShare", 0.2))


def weigh_cuts(units: Sequence[Unit], prior: Prior, lexicon: Lexicon) -> list[tuple[float, int]]:
    """(probability, number of leading units that are forenames) for each cut, best first."""
    cuts, odds = [], 1.0
    for cut in range(1, len(units)):
        unit = units[cut]
        if unit.link is not Link.CONJUNCTION:
            shape = {1: prior.single_surname, 2: 1 - prior.single_surname}
            cuts.append((odds * shape.get(len(units) - cut, 0.03), cut))
        forename = 0.99 if unit.is_initial else lexicon.forename_probability(unit.word)
        odds *= forename / (1 - forename) * (0.1 if unit.particles else 1)
    total = sum(weight for weight, _ in cuts)
    return sorted(((weight / total, cut) for weight, cut in cuts), reverse=True)
