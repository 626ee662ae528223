"""Units divided into forenames and surnames: as the row says, or as is likeliest."""

from collections.abc import Sequence

from lodnames.doubts import doubt
from lodnames.names.boundary import REVIEW_BELOW, Prior, weigh_cuts
from lodnames.names.bynames import text_of
from lodnames.names.lexicon import Lexicon
from lodnames.names.name import Name
from lodnames.names.titles import is_plain_surname
from lodnames.names.units import Link, Unit
from lodnames.text import letters

_WORTH_OFFERING = 0.02  # the probability of another reading


def divided(units: Sequence[Unit], cut: int) -> Name:
    return Name(text_of(units[:cut]), tuple(units[cut:]))


def likeliest_division(units: Sequence[Unit], prior: Prior, lexicon: Lexicon) -> Name:
    end = len(units)
    while end > 2 and units[end - 1].is_initial:  # Juan Pérez G.
        end -= 1
    cuts = weigh_cuts(units[:end], prior, lexicon) if not units[0].particles else []
    if not cuts:
        return divided(units, 0).doubted(doubt("NoForename"))
    confidence, cut = cuts[0]
    name = Name(text_of(units[:cut]), tuple(units[cut:]), confidence=confidence)
    if confidence < REVIEW_BELOW and len(cuts) > 1:
        others = [cuts[1][1], *(other for chance, other in cuts[2:] if chance > _WORTH_OFFERING)]
        disputed = text_of(units[min(cut, others[0]) : max(cut, others[0])])
        name = name._replace(
            doubts=(doubt("UnclearBoundary", disputed),),
            readings=tuple(divided(units, other) for other in others),
        )
    if is_plain_surname(units[0].word, lexicon):
        return _perhaps_surnames_first(name, units, lexicon)
    if units[end - 1].is_initial or lexicon.forename_probability(units[end - 1].word) > 0.995:
        return name.doubted(doubt("NoSurname", units[end - 1].text), divided(units, len(units)))
    return name


def _perhaps_surnames_first(name: Name, units: Sequence[Unit], lexicon: Lexicon) -> Name:
    """García López Juan, as registers print it; or García López, with no forename at all."""
    cut = len(units)
    while cut > 1 and (
        units[cut - 1].is_initial or lexicon.forename_probability(units[cut - 1].word) > 0.5
    ):
        cut -= 1
    if cut == len(units) and lexicon.surname_count(units[0].word) < 5000:
        return name  # rarer surnames do serve as forenames
    reading = Name(text_of(units[cut:]), tuple(units[:cut]))
    return name.doubted(doubt("SurnameFirst", units[0].text), reading)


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
