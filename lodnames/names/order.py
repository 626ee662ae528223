"""Read names that are not in direct order: inverted, entered under a title, or a phrase."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.messages import review_flag
from lodnames.model import Row
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.endings import remove_endings
from lodnames.names.name import Name, Title, join_parts
from lodnames.names.particles import group_parts, write_tokens
from lodnames.names.titles import split_leading_titles
from lodnames.names.tokens import Case, Has, Token, join_words
from lodnames.text import fold

_INVERTED = frozenset([terms.KNOWN_BY_SURNAME])


def read_phrase(draft: Draft, read_rest: Reader) -> Name:
    """Keep the words in their order if the row says that the name is a phrase."""
    if draft.row.entry != "phrase":
        return read_rest(draft)
    segments = (draft.tokens, draft.forenames, draft.byname)
    texts = (write_tokens(tokens, draft.context.convention) for tokens in segments)
    return Name(phrase=", ".join(filter(None, texts)), titles=draft.titles)


def read_under_title(draft: Draft, read_rest: Reader) -> Name:
    """Read "Rivas, Ángel Saavedra, Duque de", whose first words complete its title."""
    convention = draft.context.convention
    if not any(_lacks_designation(title, convention) for title in draft.titles):
        return read_rest(draft)
    designation = write_tokens(draft.tokens, convention)
    titles = tuple(
        replace(title, complement=join_words([title.complement, designation], convention))
        if _lacks_designation(title, convention)
        else title
        for title in draft.titles
    )
    tokens = [*draft.forenames, *draft.byname]
    direct = replace(draft, tokens=tokens, forenames=(), byname=(), titles=titles, screened=False)
    return read_rest(direct).having(terms.KNOWN_BY_TITLE)


def _lacks_designation(title: Title, convention: Convention) -> bool:
    return title.form.element == terms.NOBILITY and title.complement.lower() in convention.particles


def read_inverted(draft: Draft, read_rest: Reader) -> Name:
    """Read "Toro, Guillermo del" or "del Toro, Guillermo". The comma gives the split."""
    if not draft.forenames:
        return read_rest(draft)
    context, convention, forenames = draft.context, draft.context.convention, draft.forenames
    leading: list[Title] = []
    if forenames[0].flags & Has.TITLE and not context.lists("AlsoForename", forenames[0].key):
        leading, forenames = split_leading_titles(list(forenames), context)  # Pérez, Dr. Juan
    surnames, forenames = _restore_particles(draft.tokens, forenames, context)
    if len(surnames) > len(draft.tokens) and context.is_particle(surnames[0], terms.CONJUNCTION):
        # In "Gasset, José Ortega y" the comma does not show where the surnames begin.
        tokens = [*forenames, *surnames]
        name = read_rest(Draft(Row(), context, False, draft.flags, draft.text, tokens))
    else:
        given = group_parts(remove_endings(forenames, context), convention, in_forenames=True)
        family = group_parts(remove_endings(surnames, context), convention)
        name = Name(join_parts(given), tuple(family), traits=_INVERTED)
    if leading or draft.titles:
        name = replace(name, titles=(*leading, *name.titles, *draft.titles))
    if _may_be_direct(draft.tokens, name, context):
        name = name.flagged(review_flag("MayBeDirect", name.full_surname))
    return name.having(terms.TYPED_IN_HEADING) if draft.titles else name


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
    return token.case is Case.LOWER or not may_be_name


def _may_be_direct(before_comma: list[Token], name: Name, context: ParseContext) -> bool:
    """Tell whether a forename opens the text and no forename closes it: Juan Pérez, Madrid."""
    if len(before_comma) < 2 or not context.is_forename(before_comma[0].key):
        return False
    last = fold(name.forenames).rpartition(" ")[2]
    return len(last.rstrip(".")) > 1 and not context.is_forename(last)
