"""Split the parts of a name into forenames and surnames: as the row states, or by their scores."""

from collections.abc import Callable, Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.messages import review_flag
from lodnames.model import Row
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.name import Link, Name, NamePart, join_parts
from lodnames.names.particles import group_parts, remove_endings
from lodnames.names.scorer import Chance, Prior
from lodnames.names.tokens import Case, read_tokens
from lodnames.text import fold, letters

_WORTH_OFFERING = 0.02  # the probability of a third split

# These are probabilities that a word is a forename.
_NEVER_A_SURNAME = 0.995
_SURELY_LISTED = 0.9
_SELDOM_A_FORENAME = 0.1
_NEVER_A_FORENAME = 0.002
_NOTABLE = 1 / 20  # bearers abroad in one role, as a share of those at home in the other

_Splitter = Callable[[Sequence[NamePart], int, float], Name]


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


def last_surname(parts: Sequence[NamePart], convention: Convention) -> int:
    """Return where the last surname begins: "Pérez G.", "Prado Júnior", "Castelo Branco"."""
    at, kinship = len(parts) - 1, convention.words("KinshipWord")
    while at > 0 and (parts[at].is_initial or parts[at].key in kinship):
        at -= 1
    if at > 0 and f"{parts[at - 1].word} {parts[at].key}" in convention.words("InseparableSurname"):
        return at - 1
    return at


def split_by_score(draft: Draft) -> Name:
    """Take the likeliest split, and flag the name if that split is doubtful."""
    parts, context = draft.parts, draft.context
    if len(parts) == 1:
        return _read_single_part(draft)
    scored = parts
    if parts[-1].is_initial or parts[-1].word in context.convention.closing_words:
        scored = parts[: _end_of_scored(parts, context)]
    is_plain = len(scored) == 2 or context.convention.split == "LastWordSplit"
    if parts[0].particles:
        chances = []
    elif is_plain and not (scored[-1].particles and scored[-1].link is Link.CONJUNCTION):
        chances = [(1.0, len(scored) - 1)]
    else:
        chances = context.scorer.chances(scored, context.prior)
    if not chances:
        return split_at(parts, 0).flagged(review_flag("NoForename"))
    name = name_of_best(parts, chances, split_at, context.prior)
    # The scorer assumes that a name has forenames and then surnames. Check both ends.
    first, last = parts[0], scored[-1]
    if context.lexicon.forename_probability(first.word) < _SURELY_LISTED and not first.is_initial:
        if _may_be_reversed(first, last, context):
            flag = review_flag("SurnameFirst", first.text)
            return name.flagged(flag, _with_surnames_first(parts, context))
        if _are_unknown(first, last, context):
            return name.flagged(
                review_flag("UnknownWords", first.text), split_at(parts, len(parts))
            )
    if name.surnames[0].prefix:
        return _flag_foreign_prefix(name, draft)
    if (
        name.surnames[0] is last
        and not last.particles
        and (last.is_initial or _is_never_a_surname(last.word, context))
    ):
        return name.flagged(review_flag("NoSurname", last.text), split_at(parts, len(parts)))
    return name


def _end_of_scored(parts: Sequence[NamePart], context: ParseContext) -> int:
    """Leave out what only trails the last surname. After a forename, Neto is the surname itself."""
    at = max(last_surname(parts, context.convention), 1)
    trails = at + 1 < len(parts) and context.lists("KinshipWord", parts[at + 1].key)
    return at + 2 if trails and context.is_surely_forename(parts[at].word) else at + 1


def name_of_best(
    parts: Sequence[NamePart], chances: list[Chance], name_at: _Splitter, prior: Prior
) -> Name:
    """Take the likeliest split, and offer the others if it is doubtful."""
    confidence, split = chances[0]
    name = name_at(parts, split, confidence)
    if confidence >= prior.review_below:
        return name
    _, (_, second), *rest = chances
    others = [second, *(at for chance, at in rest if chance > _WORTH_OFFERING)]
    disputed = join_parts(parts[min(split, second) : max(split, second)])
    return replace(
        name,
        flags=(review_flag("UnclearBoundary", disputed),),
        readings=tuple(name_at(parts, other, 1.0) for other in others),
    )


def _may_be_reversed(first: NamePart, last: NamePart, context: ParseContext) -> bool:
    lexicon = context.lexicon
    if lexicon.abroad(first.word).forename > lexicon.surname_count(first.word) * _NOTABLE:
        return False
    opening = lexicon.forename_probability(first.word)
    ends_in_forename = opening < _SELDOM_A_FORENAME and context.is_forename(last.word)
    return ends_in_forename or opening < _NEVER_A_FORENAME


def _are_unknown(first: NamePart, last: NamePart, context: ParseContext) -> bool:
    lexicon = context.lexicon
    is_forename = lexicon.forename_count(first.word) or lexicon.abroad(first.word).forename
    is_name = context.is_known(last.word) or lexicon.abroad(last.word).european_surname
    return not (is_forename or is_name or (lexicon.is_foreign and last.particles))


def _is_never_a_surname(word: str, context: ParseContext) -> bool:
    lexicon = context.lexicon
    if not lexicon.forename_count(word) or lexicon.forename_probability(word) <= _NEVER_A_SURNAME:
        return False
    return lexicon.abroad(word).european_surname < lexicon.forename_count(word) * _NOTABLE


def _flag_foreign_prefix(name: Name, draft: Draft) -> Name:
    """Offer "De Quincey, Thomas" or "La Bruyère, Jean de" if the whole name looks foreign."""
    surname, lexicon = name.surnames[0], draft.context.lexicon
    forename = next((part.word for part in draft.parts if not part.is_initial), "")
    if lexicon.is_foreign or draft.context.is_common_surname(surname.word):
        return name
    if lexicon.abroad(forename).european_forename * 2 <= lexicon.forename_count(forename):
        return name
    first, *others = surname.particles
    if any(t.key == fold(first) and t.case is Case.CAPITAL for t in draft.tokens):
        unmoved = replace(surname, text=surname.text[0].upper() + surname.text[1:], prefix="")
    elif others and fold(others[0]) in draft.context.convention.articles:
        unmoved = replace(surname, prefix=first)
    else:
        return name
    reading = replace(name, surnames=(unmoved, *name.surnames[1:]))
    return name.flagged(review_flag("MayBeForeign", unmoved.entry_form), reading)


def _with_surnames_first(parts: Sequence[NamePart], context: ParseContext) -> Name:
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
