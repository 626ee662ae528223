"""Read a name whose surnames come first, with no comma after them, and detect a list of those."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import terms
from lodnames.messages import review_flag
from lodnames.model import FORENAMES_FIRST, SURNAMES_FIRST
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.name import Link, Name, NamePart, Title, join_parts
from lodnames.names.particles import group_parts
from lodnames.names.scorer import Score, rank
from lodnames.names.spacing import INITIALS_LAST, separate_words
from lodnames.names.split import name_of_best, split_at
from lodnames.names.titles import split_leading_titles, suffix_of
from lodnames.names.tokens import Case, Has, Token, bare_part, is_numeral, read_tokens
from lodnames.text import fold

_MOST_SURNAMES = 6  # parts
_BY_INITIAL = 4.0  # log-odds
# These are differences between the two ends of a name, in the probability of a forename.
_TELLING, _CLEAR = 0.3, 0.6
_FEWEST_VOTES = 3
_MAJORITY = 3  # to one
_NEARLY_ALL = 0.8


def read_surnames_first(draft: Draft, read_rest: Reader) -> Name:
    """Read "Cortés García A.", and "Quispe Mamani Rosa Elena" if its list has that order."""
    row, context = draft.row, draft.context
    is_stated = row.order in (SURNAMES_FIRST, INITIALS_LAST)
    has_hint = row.forenames or row.surnames or row.place or row.entry not in ("", "surname")
    if has_hint or row.order == FORENAMES_FIRST or draft.byname or len(draft.tokens) < 2:
        return read_rest(draft)
    suffix = suffix_of(draft.tokens[-1], context, inner=True) if len(draft.tokens) > 2 else None
    tokens = draft.tokens[:-1] if suffix else draft.tokens
    if not (is_stated or _is_cited(tokens, context)):
        return read_rest(draft)
    leading, tokens = _split_courtesies(tokens, context)
    if any(title.form.signals for title in leading) or _is_ruler(tokens, row.order, context):
        return read_rest(draft)
    parts = _group(tokens, context)
    scores = _score_splits(parts, context)
    if row.order == INITIALS_LAST:
        scores = [score for score in scores if parts[score[1]].is_initial][-1:] or scores
    if not scores:
        return read_rest(draft)
    name = name_of_best(parts, rank(scores), _split_before, context.prior)
    if not (is_stated or _opens_with_surname(parts, context)):
        return _flag_other_order(read_rest(draft), name, parts[0], context)
    if _lead_of_forenames(parts, context) > _CLEAR and not parts[-1].is_initial:
        direct = context.scorer.chances(parts, context.prior)
        readings = [split_at(parts, split) for _, split in direct[:1]]
        name = name.flagged(review_flag("MayBeForenamesFirst", parts[0].text), *readings)
    titles = (*leading, *filter(None, [suffix]), *draft.titles)
    return replace(name, titles=titles).having(terms.KNOWN_BY_SURNAME)


def _flag_other_order(direct: Name, cited: Name, first: NamePart, context: ParseContext) -> Name:
    """Flag "Santiago López R.", whose first word is usual in both roles."""
    word = first.word
    if direct.flags or context.is_surely_forename(word) or not context.is_common_surname(word):
        return direct
    return direct.flagged(review_flag("UnclearBoundary", first.text), cited)


def detect_order(drafts: Sequence[Draft]) -> str:
    """Tell whether clearly more names of a list end with forenames than begin with them.

    Return SURNAMES_FIRST if so, or INITIALS_LAST if nearly all those forenames are initials.
    """
    cited = [_group(_with_initials_apart(d), d.context) for d in drafts]
    leads = [_lead_of_forenames(parts, d.context) for parts, d in zip(cited, drafts, strict=True)]
    contrary = sum(lead > _TELLING for lead in leads)
    if sum(lead < -_TELLING for lead in leads) < max(_FEWEST_VOTES, _MAJORITY * contrary):
        return ""
    abbreviated = sum(len(parts) > 1 and parts[-1].is_initial for parts in cited)
    return INITIALS_LAST if abbreviated > _NEARLY_ALL * len(cited) else SURNAMES_FIRST


def _with_initials_apart(draft: Draft) -> Sequence[Token]:
    """Read closing capitals as a citation index would mean them, unless they spell a forename."""
    tokens, context = draft.tokens, draft.context
    if not draft.flags & Has.RUN_TOGETHER or context.is_surely_forename(tokens[-1].key):
        return tokens
    cited = replace(draft, row=draft.row._replace(order=INITIALS_LAST))
    return read_tokens(separate_words(cited), context.convention)


def _lead_of_forenames(parts: Sequence[NamePart], context: ParseContext) -> float:
    """Return how much likelier the first part is to be a forename than the last, from -1 to 1."""
    if len(parts) < 2:
        return 0.0
    first, last = (
        1.0 if part.is_initial else context.lexicon.forename_probability(part.word)
        for part in (parts[0], parts[-1])
    )
    return (0.0 if parts[0].particles else first) - last


def _is_cited(tokens: Sequence[Token], context: ParseContext) -> bool:
    """Tell whether initials close the name. After a particle, a letter is a surname: de la O."""
    count = _count_initials(tokens)
    return count > 0 and tokens[-count - 1].key not in context.convention.particle_words


def _count_initials(tokens: Sequence[Token]) -> int:
    """Count the tokens that close the name and are initials: J. A., or JM."""
    count = 0
    for token in reversed(tokens[1:]):
        is_letters = token.flags & Has.INITIAL and token.case is not Case.LOWER
        is_dotted = token.part.is_initial and max(map(len, token.key.split("."))) < 3
        if not (is_dotted or (is_letters and token.typed.isupper())):
            break
        count += 1
    return count


def _is_ruler(tokens: Sequence[Token], order: str, context: ParseContext) -> bool:
    """Tell whether a numeral follows nothing but forenames: Juan Carlos I."""
    for token in tokens:
        if not context.is_surely_forename(token.key):
            is_initial = order == INITIALS_LAST and len(token.key) == 1
            is_later = token is not tokens[0]
            return is_later and not is_initial and is_numeral(token.key, context.convention)
    return False


def _opens_with_surname(parts: Sequence[NamePart], context: ParseContext) -> bool:
    """Tell "Cortés García A." from "Juan Pérez G.", whose initial is that of a surname."""
    first = parts[0]
    if first.is_initial or not parts[-1].is_initial:
        return False
    is_forename = _is_forename_anywhere(first.word, context)
    return bool(first.particles) or not is_forename or not context.is_known(first.word)


def _is_forename_anywhere(word: str, context: ParseContext) -> bool:
    lexicon = context.lexicon
    return lexicon.abroad(word).forename > lexicon.surname_count(word) or context.is_forename(word)


def _split_courtesies(
    tokens: list[Token], context: ParseContext
) -> tuple[list[Title], list[Token]]:
    """Here a first word that is a title and also a surname, such as Duque, is the surname."""
    first = tokens[0]
    if first.key in context.convention.particle_words or context.lexicon.surname_count(first.key):
        return [], tokens
    return split_leading_titles(tokens, context)


def _group(tokens: Sequence[Token], context: ParseContext) -> list[NamePart]:
    """Spell out closing initials, and put a closing particle back in front: Toro Guillermo del."""
    end = len(tokens)
    while end > 2 and _is_closing_particle(tokens[:end], context):
        end -= 1
    moved = [replace(token, case=Case.LOWER, typed=token.key) for token in tokens[end:]]
    start = end - _count_initials(tokens[:end])
    parts = group_parts([*moved, *tokens[:start]], context.convention)
    for token in tokens[start:end]:
        is_run = token.key.isalpha()
        parts += [bare_part(c.upper(), fold(c)) for c in token.typed] if is_run else [token.part]
    return parts


def _is_closing_particle(tokens: Sequence[Token], context: ParseContext) -> bool:
    kinds = (terms.PREPOSITION, terms.ARTICLE)
    is_particle = any(context.is_particle(tokens[-1], kind) for kind in kinds)
    return is_particle and not _count_initials(tokens)


def _score_splits(parts: Sequence[NamePart], context: ParseContext) -> list[Score]:
    """Score each place where the forenames could begin, as the same name in direct order."""
    scores = []
    for split in range(1, min(len(parts), _MOST_SURNAMES + 1)):
        surnames, forenames = parts[:split], parts[split:]
        if _can_be_forenames(forenames, surnames[-1], context):
            direct, *_ = context.scorer.score([*forenames, *surnames], context.prior)
            opening = _opening_odds(forenames, surnames[-1], context)
            scores += [(score + opening, split) for score, at in direct if at == len(forenames)]
    return scores


def _can_be_forenames(parts: Sequence[NamePart], before: NamePart, context: ParseContext) -> bool:
    first = parts[0]
    if first.particles or (first.is_initial and before.is_initial):
        return False
    if context.lists("KinshipWord", first.key) and len(parts) > 1:
        return False
    return all(part.link is not Link.CONJUNCTION for part in parts)


def _opening_odds(forenames: Sequence[NamePart], before: NamePart, context: ParseContext) -> float:
    """An initial opens the forenames, unless a plain forename comes before it: Navarro Juan F."""
    if not forenames[0].is_initial:
        return context.scorer.as_first_forename(forenames[0])
    return -_BY_INITIAL if _is_forename_anywhere(before.word, context) else _BY_INITIAL


def _split_before(parts: Sequence[NamePart], split: int, confidence: float) -> Name:
    """Make a name whose first `split` parts are surnames."""
    return Name(join_parts(parts[split:]), tuple(parts[:split]), confidence)
