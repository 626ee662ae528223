"""Units divided into forenames and surnames: as the row says, or as is likeliest."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.messages import review_flag
from lodnames.names.boundary import REVIEW_BELOW, possible_cuts, weigh_cuts
from lodnames.names.knowledge import Knowledge
from lodnames.names.name import Name
from lodnames.names.units import Link, Unit, text_of
from lodnames.text import letters

_WORTH_OFFERING = 0.02  # the probability of another reading
NEVER_A_SURNAME = 0.995  # the probability that a word is a forename
SURELY_LISTED = 0.9
_SELDOM_A_FORENAME = 0.1
_NEVER_A_FORENAME = 0.002


def divided(units: Sequence[Unit], cut: int, confidence: float = 1.0) -> Name:
    return Name(units[0].text if cut == 1 else text_of(units[:cut]), tuple(units[cut:]), confidence)


def likeliest_division(units: Sequence[Unit], known: Knowledge) -> Name:
    end = len(units)
    while end > 2 and units[end - 1].is_initial:  # Juan Pérez G.
        end -= 1
    weighed = units[:end]
    possible = [] if units[0].particles else possible_cuts(weighed)
    cuts = weigh_cuts(weighed, possible, known.prior, known.lexicon)
    if not cuts:
        return divided(units, 0).flagged(review_flag("NoForename"))
    confidence, cut = cuts[0]
    name = divided(units, cut, confidence)
    if confidence < REVIEW_BELOW and len(cuts) > 1:
        others = [cuts[1][1], *(other for chance, other in cuts[2:] if chance > _WORTH_OFFERING)]
        disputed = text_of(units[min(cut, others[0]) : max(cut, others[0])])
        name = replace(
            name,
            flags=(review_flag("UnclearBoundary", disputed),),
            readings=tuple(divided(units, other) for other in others),
        )
    # The boundary is weighed on the assumption that a name has forenames, and then surnames.
    chance, first, last = known.lexicon.forename_probability, units[0], units[end - 1]
    if (opening := chance(first.word)) < SURELY_LISTED and not first.is_initial:
        reversed_order = opening < _SELDOM_A_FORENAME and known.is_forename(last.word)
        if reversed_order or opening < _NEVER_A_FORENAME:
            return name.flagged(
                review_flag("SurnameFirst", first.text), _surnames_first(units, known)
            )
        if not (known.lexicon.forename_count(first.word) or known.is_known(last.word)):
            return name.flagged(review_flag("UnknownWords", first.text))
    if (
        cut == end - 1
        and not last.particles
        and (last.is_initial or chance(last.word) > NEVER_A_SURNAME)
    ):
        return name.flagged(review_flag("NoSurname", last.text), divided(units, len(units)))
    return name


def _surnames_first(units: Sequence[Unit], known: Knowledge) -> Name:
    """García López Juan, as registers print it; or García López, with no forename at all."""
    cut = len(units)
    while cut > 1 and (units[cut - 1].is_initial or known.is_forename(units[cut - 1].word)):
        cut -= 1
    return Name(text_of(units[cut:]), tuple(units[:cut]))


def stated_cut(units: Sequence[Unit], forenames: str, surnames: str) -> int | None:
    """Where the row's own columns put the boundary; None if they are not part of the name."""
    pieces = [letters(unit.text) for unit in units]
    if wanted := letters(surnames):
        for cut in reversed(range(len(units))):
            if "".join(pieces[cut:]).endswith(wanted):
                return cut - (cut > 0 and units[cut].link is Link.CONJUNCTION)
    if (wanted := letters(forenames)) and "".join(pieces).startswith(wanted):
        return max(cut for cut in range(len(units) + 1) if wanted.startswith("".join(pieces[:cut])))
    return None
