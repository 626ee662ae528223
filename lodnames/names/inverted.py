"""Read a name whose forenames follow a comma. Whoever inverted it has stated the split."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.messages import review_flag
from lodnames.model import Row
from lodnames.names.columns import flag_forename_in_surnames
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.credits import skip_preamble
from lodnames.names.name import Name, Title, join_parts
from lodnames.names.non_names import flag_body_and_place
from lodnames.names.particles import group_parts, remove_endings
from lodnames.names.sobriquets import distinguishing_epithet
from lodnames.names.split import last_surname
from lodnames.names.titles import may_be_forename, split_leading_titles, suffix_of
from lodnames.names.tokens import Case, Has, Token, read_tokens
from lodnames.text import fold

_INVERTED = frozenset([terms.KNOWN_BY_SURNAME])
_ADDITIONS = Has.TITLE | Has.NUMERAL | Has.SOBRIQUET


def read_inverted(draft: Draft, read_rest: Reader) -> Name:
    """Read "Toro, Guillermo del" or "del Toro, Guillermo". The comma gives the split."""
    if draft.row.surnames and not draft.forenames:
        draft = _with_columns_inverted(draft)
    if not draft.forenames:
        return read_rest(draft)
    if draft.flags & _ADDITIONS:
        name = _read_with_titles(draft, read_rest)
    else:
        name = _read_proper(draft.tokens, draft.forenames, draft, read_rest)
    if draft.titles:
        name = replace(name, titles=(*name.titles, *draft.titles)).having(terms.TYPED_IN_HEADING)
    if _may_be_direct(draft.tokens, name, draft.context):
        return name.flagged(review_flag("MayBeDirect", name.full_surname))
    if draft.screened and _moves_entry(name, draft.context.convention):
        return name.flagged(review_flag("EntryMoved", name.full_surname))
    return flag_body_and_place(name, draft) if draft.screened else name


def _with_columns_inverted(draft: Draft) -> Draft:
    """Two columns state as much as a comma, if the forenames may open with a title: San Fu."""
    row, context = draft.row, draft.context
    if row.name or row.entry or row.kind:
        return draft
    given = read_tokens(row.forenames, context.convention, draft.text)
    if not given or draft.tokens[: len(given)] != given:
        return draft
    first, surnames = given[0], draft.tokens[len(given) :]
    is_borne = may_be_forename(first, context) or context.lists("AlsoForename", first.key)
    if not (surnames and is_borne and first.key in context.convention.titles):
        return draft
    return replace(draft, tokens=surnames, forenames=given)


def _moves_entry(name: Name, convention: Convention) -> bool:
    """Tell whether the convention would enter the name under a later surname than was typed."""
    return convention.enters_under_last and last_surname(name.surnames, convention) > 0


def _read_with_titles(draft: Draft, read_rest: Reader) -> Name:
    """Read "Pérez, Dr. Juan" and "Costa Jr., Pablo". A title that may be a forename stays one."""
    context = draft.context
    before, surnames = _split_abbreviated_titles(draft.tokens, context)
    surnames, suffixes = _split_suffix(surnames, context)
    suffixes += before
    forenames, more = _split_suffix(skip_preamble(list(draft.forenames), context), context)
    first, leading, rest = forenames[0], list[Title](), forenames
    if first.flags & Has.TITLE and not context.lists("AlsoForename", first.key):
        leading, rest = split_leading_titles(forenames, context)
    name = _read_proper(surnames, rest, draft, read_rest)
    name = replace(name, titles=(*leading, *name.titles, *suffixes, *more))
    if not (leading and may_be_forename(first, context)):
        return name
    titled, name = name, _read_proper(surnames, forenames, draft, read_rest)
    name = replace(name, titles=(*name.titles, *suffixes, *more))
    if not (rest and context.is_forename(rest[0].key) and len(rest[0].key) > 2):
        return name  # Tuan, San Fu
    reading = titled.with_own_titles(*titled.titles, *draft.titles)
    return name.flagged(review_flag("ForenameOrTitle", first.text), reading)


def _split_abbreviated_titles(
    tokens: list[Token], context: ParseContext
) -> tuple[list[Title], list[Token]]:
    """Only an abbreviation is surely a title before the surnames: Ing. Paz Soto, Luis."""
    first = tokens[0]
    if first.key.endswith(".") and first.key not in context.convention.particles:
        titles, rest = split_leading_titles(tokens, context)
        if len(titles) == 1 and titles[0].form.element == terms.COURTESY:
            return titles, rest
    return [], tokens


def _split_suffix(tokens: list[Token], context: ParseContext) -> tuple[list[Token], list[Title]]:
    if len(tokens) > 1 and (suffix := suffix_of(tokens[-1], context)):
        return tokens[:-1], [suffix]
    is_apart = len(tokens) > 2 and tokens[-3].key not in context.convention.particle_words
    if is_apart and (epithet := distinguishing_epithet(tokens[-2:], context)):
        return tokens[:-2], [epithet]
    return tokens, []


def _read_proper(
    before: list[Token], after: Sequence[Token], draft: Draft, read_rest: Reader
) -> Name:
    context, convention = draft.context, draft.context.convention
    surnames, forenames = _restore_particles(before, after, context)
    is_restored = len(surnames) > len(before)
    direct = Draft(Row(), context, False, draft.flags, draft.text, [*forenames, *surnames])
    if is_restored and context.is_particle(surnames[0], terms.CONJUNCTION):
        # In "Gasset, José Ortega y" the comma does not show where the surnames begin.
        return read_rest(direct)
    given = group_parts(remove_endings(forenames, context), convention, in_forenames=True)
    family = group_parts(remove_endings(surnames, context), convention)
    name = Name(join_parts(given), tuple(family), traits=_INVERTED)
    if is_restored and draft.screened and context.is_surely_forename(family[0].word):
        return flag_forename_in_surnames(name, direct, read_rest)  # Carmen Robledo, María del
    return name


def _restore_particles(
    surnames: list[Token], forenames: Sequence[Token], context: ParseContext
) -> tuple[list[Token], Sequence[Token]]:
    """Move the particles that end the forenames back to the front of the surnames."""
    end = len(forenames)
    while end and _is_moved_particle(forenames[end - 1], end == 1, context):
        end -= 1
    if end == len(forenames):
        return surnames, forenames
    moved = [replace(token, case=Case.LOWER, typed=token.key) for token in forenames[end:]]
    first, *rest = surnames
    if first.key in context.convention.particle_words:  # La Mar, José de
        first = replace(first, case=Case.CAPITAL, typed=first.text)
    return [*moved, first, *rest], forenames[:end]


def _is_moved_particle(token: Token, is_first: bool, context: ParseContext) -> bool:
    if token.key not in context.convention.particle_words:
        return False
    may_be_name = is_first or len(token.key) == 1 or context.is_particle(token, terms.BOUND_PREFIX)
    return token.case is Case.LOWER or not (may_be_name or context.lists("NameOrPrefix", token.key))


def _may_be_direct(before_comma: list[Token], name: Name, context: ParseContext) -> bool:
    """Tell whether a forename opens the text and no forename closes it: Juan Pérez, Madrid."""
    if len(before_comma) < 2 or not context.is_forename(before_comma[0].key):
        return False
    last = fold(name.forenames).rpartition(" ")[2]
    if context.lexicon.forename_count(last) and not context.is_surely_forename(before_comma[0].key):
        return False  # Albert i Corp, Esteve
    return len(last.rstrip(".")) > 1 and not context.is_forename(last)
