"""Split the parts of a name into forenames and surnames: as the row states, or by their scores."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import terms
from lodnames.messages import review_flag
from lodnames.model import Row
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.name import Link, Name, NamePart, join_parts
from lodnames.names.particles import group_parts, remove_endings
from lodnames.names.scorer import Score, probability
from lodnames.names.tokens import read_tokens
from lodnames.text import letters

REVIEW_BELOW = 0.98  # the probability of the best split
_WORTH_OFFERING = 0.02  # the probability of a third split

# These are probabilities that a word is a forename.
_NEVER_A_SURNAME = 0.995
_SURELY_LISTED = 0.9
_SELDOM_A_FORENAME = 0.1
_NEVER_A_FORENAME = 0.002


def split_at(parts: Sequence[NamePart], split: int, confidence: float = 1.0) -> Name:
    """Make a name whose first `split` parts are forenames."""
    return Name(join_parts(parts[:split]), tuple(parts[split:]), confidence)


def group_words(draft: Draft, read_rest: Reader) -> Name:
    """Join each particle to its word, so that no split can separate them."""
    tokens, context = draft.tokens, draft.context
    parts = group_parts(tokens, context.convention)
    if parts[0].particles and len(parts) > 1 and context.lists("AlsoForename", tokens[0].key):
        parts = [tokens[0].part, *group_parts(tokens[1:], context.convention)]  # Santa Pérez Gil
    return read_rest(replace(draft, parts=parts))


def split_as_stated(draft: Draft, read_rest: Reader) -> Name:
    """Follow the row's `forenames` and `surnames` columns."""
    row, parts, context = draft.row, draft.parts, draft.context
    if not (row.forenames or row.surnames):
        return read_rest(draft)
    split = _stated_split(parts, _letters(row.forenames, context), _letters(row.surnames, context))
    if split is None:
        name = read_rest(replace(draft, row=Row(), screened=False))
        return name.flagged(review_flag("PartNotInName", row.surnames or row.forenames))
    name = split_at(parts, split)
    if not row.name and 1 < split < len(parts):
        # A form with one box for the surname pushes the first surname into the forenames.
        last = parts[split - 1]
        if context.is_plain_surname(last.key) and context.is_common_surname(last.key):
            flag = review_flag("SurnameAsForename", last.text)
            return name.flagged(flag, split_at(parts, split - 1))
    return name


def _letters(cell: str, context: ParseContext) -> str:
    tokens = remove_endings(read_tokens(cell, context.convention), context)
    return letters(" ".join([token.text for token in tokens]))


def _stated_split(parts: Sequence[NamePart], forenames: str, surnames: str) -> int | None:
    """Find the columns' letters in the name. Return None if they are not there."""
    pieces = [letters(part.text) for part in parts]
    if surnames:
        for split in reversed(range(len(parts))):
            if "".join(pieces[split:]).endswith(surnames):
                return split - 1 if split and parts[split].link is Link.CONJUNCTION else split
    if forenames and "".join(pieces).startswith(forenames):
        return max(at for at in range(len(parts) + 1) if forenames.startswith("".join(pieces[:at])))
    return None


def split_by_score(draft: Draft) -> Name:
    """Take the likeliest split, and flag the name if that split is doubtful."""
    parts, context = draft.parts, draft.context
    end = len(parts)
    if end == 1:
        return _read_single_part(draft)
    while end > 2 and parts[end - 1].is_initial:  # Juan Pérez G.
        end -= 1
    scores = [] if parts[0].particles else context.scorer.score(parts[:end], context.prior)
    if not scores:
        return split_at(parts, 0).flagged(review_flag("NoForename"))
    scores.sort(reverse=True)
    best, split = scores[0]
    name = split_at(parts, split, probability(best, scores))
    if name.confidence < REVIEW_BELOW:
        name = _add_other_splits(name, parts, scores)
    # The scorer assumes that a name has forenames and then surnames. Check both ends.
    as_forename, first, last = context.lexicon.forename_probability, parts[0], parts[end - 1]
    if (opening := as_forename(first.word)) < _SURELY_LISTED and not first.is_initial:
        is_reversed = opening < _SELDOM_A_FORENAME and context.is_forename(last.word)
        if is_reversed or opening < _NEVER_A_FORENAME:
            flag = review_flag("SurnameFirst", first.text)
            return name.flagged(flag, _read_surnames_first(parts, context))
        if not (context.lexicon.forename_count(first.word) or context.is_known(last.word)):
            return name.flagged(review_flag("UnknownWords", first.text))
    if (
        split == end - 1
        and not last.particles
        and (last.is_initial or as_forename(last.word) > _NEVER_A_SURNAME)
    ):
        return name.flagged(review_flag("NoSurname", last.text), split_at(parts, len(parts)))
    return name


def _add_other_splits(name: Name, parts: Sequence[NamePart], scores: list[Score]) -> Name:
    (_, best), (_, second), *rest = scores
    others = [second, *(at for score, at in rest if probability(score, scores) > _WORTH_OFFERING)]
    disputed = join_parts(parts[min(best, second) : max(best, second)])
    return replace(
        name,
        flags=(review_flag("UnclearBoundary", disputed),),
        readings=tuple(split_at(parts, split) for split in others),
    )


def _read_surnames_first(parts: Sequence[NamePart], context: ParseContext) -> Name:
    """Read "García López Juan", as registers print it, or "García López", with no forename."""
    end = len(parts)
    while end > 1 and (parts[end - 1].is_initial or context.is_forename(parts[end - 1].word)):
        end -= 1
    return Name(join_parts(parts[end:]), tuple(parts[:end]))


def _read_single_part(draft: Draft) -> Name:
    part, signals, context = draft.parts[0], draft.signals, draft.context
    if draft.is_under_surname or part.particles:
        is_surname = True
    elif terms.KNOWN_BY_FORENAME in signals:
        is_surname = False
    elif context.is_known(part.word):
        is_surname = not context.is_forename(part.word)
    else:
        is_surname = terms.SURNAME_ALONE in signals
    name = Name(surnames=(part,)) if is_surname else Name(part.text)
    if signals or draft.is_under_surname or context.is_known(part.word):
        return name
    return name.flagged(review_flag("UnknownWords", part.text))
